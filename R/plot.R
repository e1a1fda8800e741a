#' Plots
#'
#' `autoplot()` returns a ggplot, which you can extend with `+` and save with [ggplot2::ggsave()].
#' Its `data` is a plain data frame. `plot()` draws it. For a fit, a study or pulses, the type
#' `"all"` is a page of several panels, and is what `plot()` draws unless told otherwise.
#'
#' A theme from [ggplot2::theme_set()] is used as it stands. With none, plots have a plain one that
#' suits a journal's column. Long tables are thinned to about a thousand points, and keep every one
#' at both ends.
#'
#' @section A `tail_fit`:
#' \describe{
#'   \item{`"etf"`}{The empirical survival function on log-log axes, with the fitted law and its
#'     interval. The noise (or body), the values used and the saturated ones are marked. The body
#'     is cut short so that the tail has most of the panel. A bin or a digitiser's code is drawn at
#'     its lower edge, where its share is known.}
#'   \item{`"hill"`, `"althill"`}{The estimate against \eqn{k}, with its classical band, and the
#'     fit's own \eqn{k} and interval. The upper axis gives the threshold. The altHill plot has
#'     \eqn{k} on a log axis, which is \eqn{\theta = \ln k / \ln n} under other labels. Trust a fit
#'     that lies on a flat stretch. Only a path that soars in the body leaves the frame. Below an
#'     upper limit, the path takes the fit's number of unrecorded observations as known.}
#'   \item{`"qq"`}{The Pareto QQ plot, in which a power law is a line of slope \eqn{\gamma}. If the
#'     fitted law is right, each point lies in the envelope with the fit's `level` as its chance.
#'     Neighbours stray together, so a short run outside is no alarm.}
#'   \item{`"selection"`}{The evidence for \eqn{k}: see [k_auto()] and [tail_selectors].}
#'   \item{`"shapes"`}{For the default: the quantiles that each shape of tail would give, over the
#'     data and past them, with its probability. The fit's own quantiles and their interval weigh
#'     them all. If the tail is no power law, the page has only this and `"etf"`.}
#'   \item{`"pp"`}{The fitted probability of each value used, against its share of them.}
#'   \item{`"density"`}{The fitted density over a histogram of the values used.}
#'   \item{`"return_level"`}{The return level against its period, which is a time if the fit has
#'     times.}
#' }
#'
#' For `gpd`, `moment`, the light laws and the laws of maxima, `"qq"` has the observations against
#' their fitted quantiles, and the page has that and the last three. A parametric fit shows its
#' estimator's path in place of Hill's. If its \eqn{\gamma} is 0.15 or less and it is not
#' log-normal, or its threshold is not positive, observations go on a linear axis. On that page they
#' also do if they span under a factor of 15.
#' @section An `scg_fit`:
#' `"etf"` and `"histogram"` show the model over the data, in the tail and in the body. The first
#' has any offset taken off. `"residuals"` has each group's count less the expected one, in standard
#' deviations. `"profile"` is the profile deviance of \eqn{\gamma}, with the estimate and the plain
#' maximum of the likelihood: [scg_fit()] says why they differ.
#' @section Pulses from [extract_pulses()]:
#' `"trace"` shows a dozen pulses around a large one, with their baseline and peaks. `"shape"` is
#' the mean pulse, with the windows for the baseline and the area; it needs a period. `"values"` and
#' `"baseline"` run over the whole trace.
#' @section Tables:
#' * A [tail_path()] has `"althill"` and `"hill"`. Give further paths to compare estimators.
#' * A [tail_study()] has `"error"`, with the \eqn{1 / \sqrt k} of an exact power law, and `"bias"`.
#'   A selector is a point at its mean \eqn{k}. Errors are relative if every \eqn{\gamma} is
#'   positive.
#' * [tail_laws()] gives each law over the tail, and [return_level()] the return level against the
#'   period, with the data and the periods that were asked for.
#' * [tail_compare()] gives a forest plot with the default method beside the ten procedures, and
#'   [tail_batch()] \eqn{\gamma} against `id`. So do a batch's [answers][tail_answers].
#' * [tail_peaks()] gives the series with its peaks.
#' * [tail_mean_excess()] has `"linear"` and `"log"` axes. Its band is the normal one, which is too
#'   narrow where the variance does not exist. The linear plot leaves out the top three thresholds.
#' * [tail_histogram()] has `"linear"`, the L-shaped counts of papers in optics, and the density on
#'   `"semilog"` or `"log"` axes. The default follows the bins.
#'
#' @param object,x A fit, a table or pulses from this package.
#' @param type A string: one of those below. `NULL` is the default for that object.
#' @param ... For a path, more results of `tail_path()`, whose names, if any, go in the key. For
#'   `plot()`, arguments for `autoplot()`. Otherwise it must be empty.
#' @param main,xlab,ylab `NULL`, or a string or an expression: the title and the axes' labels. A
#'   page takes only a title.
#' @param k `NULL`, a positive number or a `tail_fit`: a tail length to mark.
#' @param level A number between 0 and 1: the confidence level of the band.
#' @return `autoplot()` returns a ggplot. `plot()` returns `x`, invisibly.
#' @references [Rácz and others (2020)][roguetail-package], section 3.
#' @name tail_plots
#' @examples
#' set.seed(1)
#' x <- rscg(1e4, scg_model("thermal", gamma = 2, limit = 1e6))
#' fit <- tail_fit(x)
#' plot(fit)
#' autoplot(fit, "etf") + ggplot2::labs(x = "photons")
#' autoplot(tail_path(x), tail_path(x, "qq"), k = fit)
NULL

draw_one <- function(x, ..., main = NULL, xlab = NULL, ylab = NULL) {
  labels <- Filter(Negate(is.null), list(main = main, xlab = xlab, ylab = ylab))
  for (arg in names(labels)) {
    label <- labels[[arg]]
    if (!is_string(label) && !is.language(label)) {
      fail_argument(arg, "a string or an expression", label)
    }
  }
  names(labels) <- c(main = "title", xlab = "x", ylab = "y")[names(labels)]
  print(autoplot(x, ...) + labs(!!!labels))
  invisible(x)
}

draw_page <- function(x, type = NULL, ..., main = NULL, xlab = NULL, ylab = NULL) {
  type <- type %||% "all"
  if (identical(type, "all") && length(c(xlab, ylab))) {
    fail("argument", "A page has several pairs of axes. To label one, choose its `type`.")
  }
  draw_one(x, type, ..., main = main, xlab = xlab, ylab = ylab)
}

#' @rdname tail_plots
#' @export
plot.tail_fit <- draw_page

#' @rawNamespace S3method(plot, scg_fit, draw_page)
#' @rawNamespace S3method(plot, tail_study, draw_page)
#' @rawNamespace S3method(plot, tail_pulses, draw_page)
#' @rawNamespace S3method(plot, tail_path, draw_one)
#' @rawNamespace S3method(plot, tail_compare, draw_one)
#' @rawNamespace S3method(plot, tail_laws, draw_one)
#' @rawNamespace S3method(plot, tail_return_level, draw_one)
#' @rawNamespace S3method(plot, tail_batch, draw_one)
#' @rawNamespace S3method(plot, tail_answers, draw_one)
#' @rawNamespace S3method(plot, tail_peaks, draw_one)
#' @rawNamespace S3method(plot, tail_etf, draw_one)
#' @rawNamespace S3method(plot, tail_qq, draw_one)
#' @rawNamespace S3method(plot, tail_histogram, draw_one)
#' @rawNamespace S3method(plot, tail_mean_excess, draw_one)
NULL
