#' Plots
#'
#' `autoplot()` returns a ggplot, which you can extend with `+`. Its `data` is a plain data frame.
#' `plot()` draws it. For a fit, a study or pulses, `plot()` with no `type` draws a page of several.
#' Long tables are thinned to about a thousand points, and keep every one at both ends.
#'
#' @section A `tail_fit`:
#' \describe{
#'   \item{`"etf"`}{The empirical tail function on log-log axes, with the fitted law and its
#'     interval. The noise (or body), the values used and the saturated ones are marked. A bin
#'     or a digitiser's code is drawn at its lower edge, where its share is known.}
#'   \item{`"hill"`, `"althill"`}{The estimate against \eqn{k}, with its classical band, and the
#'     fit's own \eqn{k} and interval. The altHill plot has \eqn{k} on a log axis, which is
#'     \eqn{\theta = \ln k / \ln n} under other labels. Trust a fit that lies on a level stretch.
#'     Below an upper limit, the path takes the fit's number of unrecorded readings as known.}
#'   \item{`"qq"`}{The Pareto QQ plot, in which a power law is a line of slope \eqn{\gamma}.}
#'   \item{`"selection"`}{The evidence for \eqn{k}: see [k_auto()] and [tail_selectors].}
#' }
#'
#' A fit with a law of its own shows its own path in place of Hill's. If its \eqn{\gamma} is 0.15 or
#' less, or its threshold is not positive, readings go on a linear axis, and the QQ plot is the
#' exponential one.
#' @section An `scg_fit`:
#' `"etf"` and `"histogram"` show the model over the data, in the tail and in the body.
#' `"residuals"` has each group's count less the expected one, in standard deviations. `"profile"`
#' is the profile deviance of \eqn{\gamma}. The first has any offset taken off.
#' @section Pulses from [extract_pulses()]:
#' `"trace"` shows a dozen pulses around a large one, with their baseline and peaks. `"shape"` is
#' the mean pulse, with the windows for the baseline and the area; it needs a period. `"values"` and
#' `"baseline"` run over the whole trace.
#' @section Tables:
#' * A [tail_path()] has `"althill"` and `"hill"`. Give further paths to compare estimators.
#' * A [tail_study()] has `"error"`, with the \eqn{1 / \sqrt k} of an exact power law, and `"bias"`.
#'   A selector is a point at its mean \eqn{k}. Errors are relative if every \eqn{\gamma} is
#'   positive.
#' * [tail_laws()] gives each law over the tail, and [return_level()] the level against the period,
#'   with the data and the periods that were asked for.
#' * [tail_compare()] gives a forest plot, and [tail_batch()] \eqn{\gamma} against `id`.
#' * Each of [tail_tables] has its own picture.
#'
#' @param object,x A fit, a table or pulses from this package.
#' @param type A string: one of those below. For `plot()`, `NULL` draws the default or the page.
#' @param ... For a path, more results of `tail_path()`, whose names, if any, go in the legend. For
#'   `plot()`, arguments for `autoplot()`. Otherwise it must be empty.
#' @param k `NULL`, a positive number or a `tail_fit`: a tail length to mark.
#' @param level A number between 0 and 1: the level of the band.
#' @return `autoplot()` returns a ggplot. `plot()` returns `x`, invisibly.
#' @references The paper (see [roguetail-package]), section 3.
#' @name tail_plots
#' @examples
#' set.seed(1)
#' x <- rscg(1e4, scg_model("thermal", gamma = 2, limit = 1e6))
#' fit <- tail_fit(x)
#' plot(fit)
#' autoplot(fit, "etf") + ggplot2::labs(x = "photons")
#' autoplot(tail_path(x), tail_path(x, "qq"), k = fit)
NULL

draw_one <- function(x, ...) {
  print(autoplot(x, ...))
  invisible(x)
}

# Panels in two columns, between lines of text.
draw_page <- function(panels, title = NULL, notes = NULL) {
  grid::grid.newpage()
  inches <- grid::convertWidth(grid::unit(1, "npc"), "inches", TRUE)
  title <- strwrap(title, max(20, inches * 11))
  notes <- unlist(lapply(notes, strwrap, width = max(20, inches * 14.5), exdent = 3))
  rows <- ceiling(length(panels) / 2)
  heights <- c(0.22 * length(title) + 0.1, rep(1, rows), 0.16 * length(notes) + 0.1)
  layout <- grid::grid.layout(
    rows + 2, 2,
    heights = grid::unit(heights, c("inches", rep("null", rows), "inches"))
  )
  grid::pushViewport(grid::viewport(layout = layout))
  on.exit(grid::upViewport())
  cell <- function(row, column) grid::viewport(layout.pos.row = row, layout.pos.col = column)
  write <- function(lines, row, ...) {
    grid::grid.text(
      paste(lines, collapse = "\n"), grid::unit(0.1, "inches"),
      just = "left", gp = grid::gpar(lineheight = 1.05, ...), vp = cell(row, 1:2)
    )
  }
  write(title, 1, fontsize = 11, fontface = "bold")
  write(notes, rows + 2, fontsize = 9)
  for (i in seq_along(panels)) {
    print(panels[[i]] + compact_theme(), vp = cell(1 + (i + 1) %/% 2, 2 - i %% 2))
  }
}

draw_fit <- function(fit, type, types, method, ...) {
  if (!is.null(type)) {
    return(draw_one(fit, type, ...))
  }
  check_no_dots(...)
  text <- interval_figures(c(fit$gamma, fit$conf_int))
  failed <- fit$diagnostics$message[!fit$diagnostics$ok]
  draw_page(
    lapply(types, autoplot, object = fit),
    sprintf(
      "gamma = %s (%g%% interval %s to %s), %s", text[1], 100 * fit$level, text[2], text[3], method
    ),
    # The first sentence is the finding. The printed fit has the remedy.
    c(lead_sentence(fit), sprintf("Failed: %s", sub("[.] [A-Z].*", ".", failed)))
  )
  invisible(fit)
}

#' @rdname tail_plots
#' @export
plot.tail_fit <- function(x, type = NULL, ...) {
  last <- if (is.null(x$selection$curve)) "hill" else "selection"
  draw_fit(x, type, c("etf", "qq", "althill", last), describe_method(x), ...)
}

#' @rdname tail_plots
#' @export
plot.scg_fit <- function(x, type = NULL, ...) {
  draw_fit(x, type, model_plots, paste(pump_labels[[x$pump]], "pump"), ...)
}

#' @rdname tail_plots
#' @export
plot.tail_study <- function(x, type = NULL, ...) {
  if (!is.null(type)) {
    return(draw_one(x, type, ...))
  }
  check_no_dots(...)
  draw_page(lapply(c("error", "bias"), autoplot, object = x))
  invisible(x)
}

#' @rdname tail_plots
#' @export
plot.tail_path <- draw_one

#' @export
plot.tail_compare <- draw_one

#' @export
plot.tail_laws <- draw_one

#' @export
plot.tail_return_level <- draw_one

#' @export
plot.tail_batch <- draw_one

#' @export
plot.tail_etf <- draw_one

#' @export
plot.tail_qq <- draw_one

#' @export
plot.tail_histogram <- draw_one

#' @export
plot.tail_mean_excess <- draw_one
