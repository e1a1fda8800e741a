#' Observations, with how they were taken
#'
#' Says how a sample was measured: digitised, counted, binned, weighted, censored or cut off; and
#' when. The result goes wherever a vector of observations does. A `Surv` object, the result of
#' [hist()] and a time series need no call: they are converted by themselves.
#'
#' @section What each argument means:
#' Every observation becomes a *cell*: a range of values with a weight. Estimates, checks, tests,
#' extrapolation and plots all read the same cells.
#'
#' * **Counts** give the fit of `rep(x, counts)`. They are never expanded, so the cost follows the
#'   number of distinct values, and they may add up to \eqn{2^{53}}.
#' * **Bins.** A last break of `Inf` makes an overflow bin, whose observations are over range. A bin
#'   that reaches down to zero counts in `n`, but cannot be part of the tail. Logarithmic bins lose
#'   the least: ten a decade are nearly as good as the exact values.
#' * **A resolution** makes each observation stand for the range of one step. The default fit, the
#'   checks and the tests find such a grid without being told. Giving it makes `"hill"` use it too.
#'   Probabilities and quantiles are those of the digitised readings.
#' * **Weights** are sampling weights, in any unit: one over each observation's chance of being in
#'   the sample. `k` and `n` still count observations. For frequencies, use `counts`.
#' * **Censoring** must be independent of the value that it hides. For a limit that is the same for
#'   all observations, flags and `saturation` both serve.
#' * **An upper limit** is for observations that were *dropped*, so that their number is unknown.
#'   Results describe the law without the cut. If they were *clipped*, leave it out.
#'
#' An observation with a count or a weight of zero stands for nothing, and is not in `n`.
#'
#' @section Which methods take which data:
#' | method | takes |
#' |---|---|
#' | the default; `"hill"` with `k = "auto"`, a number or a `threshold` | all |
#' | `"gpd"` and the other laws that maximise a likelihood, likewise | all |
#' | `"gev"` and `"gumbel"` | all; with a `block`, a resolution and censoring |
#' | [tail_peaks()] | a resolution and censoring |
#' | `"hill"` with `k = "ks"` | counts |
#' | `"zeta"`, with any of those | counts, and a resolution of 1 |
#' | [scg_fit()] | counts, bins, a resolution and an upper limit |
#' | [rogue_stats()] | all but bins |
#' | [tail_etf()], [tail_qq()], [detect_saturation()] | all |
#' | [tail_histogram()], [tail_mean_excess()] | counts, weights, a resolution and an upper limit |
#'
#' The checks, [tail_test()], [tail_laws()], extrapolation and plots take any fit. Every other
#' method needs bare values, and refuses the rest. A [tail_pool()] goes as counts. Times bar no
#' method.
#'
#' @param x A numeric vector of observations, as for [tail_fit()]; or a right-censored `Surv`, a
#'   histogram or a `tail_data`, to which the other arguments add. Leave it out with `breaks`.
#' @param ... Must be empty. It makes a misspelt argument an error.
#' @param counts `NULL`, or a vector of whole numbers, 0 or more: how often each value of `x` was
#'   read, or how many observations lie between each two `breaks`.
#' @param breaks `NULL`, or an increasing numeric vector, one longer than `counts`: the edges of the
#'   bins. The first may be `-Inf`, and the last `Inf`.
#' @param resolution `NULL`, or a positive number: the digitiser's step, in the unit of `x`.
#' @param weights `NULL`, or a numeric vector of sampling weights, 0 or more, one for each of `x`.
#' @param censored `NULL`, or a logical vector, one for each of `x`: `TRUE` where the value is only
#'   known to be at least `x`. That is the opposite of the `event` of a `Surv`.
#' @param upper `NULL`, or a positive number: observations above it were not recorded. It cannot go
#'   with `censored`.
#' @param time `NULL`, or a vector of dates, date-times or numbers, one for each of `x`: see
#'   [tail_time]. It cannot go with `counts`.
#' @return A list of class `tail_data`, with a field for each argument. One that says nothing, such
#'   as equal weights, is `NULL`.
#' @references Hill's estimate under censoring is that of Beirlant and others (2007), and under an
#'   upper limit that of Aban and others (2006).
#' @seealso [tail_pool()], for more observations than memory holds;
#'   `vignette("readings", "roguetail")`
#' @examples
#' set.seed(1)
#' x <- runif(1e4)^-2
#' breaks <- c(10^seq(0, 5, by = 0.1), Inf)
#' binned <- tail_data(counts = table(cut(x, breaks)), breaks = breaks)
#' binned
#' tail_fit(binned)
#'
#' # Over-range shots were dropped.
#' tail_fit(tail_data(x[x <= 1e4], upper = 1e4))
#'
#' # Each observation has a limit of its own.
#' limit <- runif(1e4)^-4
#' tail_fit(tail_data(pmin(x, limit), censored = x > limit))
#' @export
tail_data <- function(x, ..., counts = NULL, breaks = NULL, resolution = NULL, weights = NULL,
                      censored = NULL, upper = NULL, time = NULL) {
  check_no_dots(...)
  given <- Filter(Negate(is.null), list(
    counts = counts, breaks = breaks, resolution = resolution, weights = weights,
    censored = censored, upper = upper, time = time
  ))
  if (missing(x) && is.null(breaks)) {
    fail("argument", "Give the observations as `x`, or their bins as `breaks` and `counts`.")
  }
  own <- if (!missing(x) && !is.null(x)) data_fields(x)
  # A series' own index gives way to real times, and says nothing of counted values.
  indexed <- !is.null(own) && !is_described(x)
  if (indexed && any(c("time", "counts") %in% names(given))) own$time <- NULL
  twice <- intersect(names(given), names(Filter(Negate(is.null), own)))
  if (length(twice)) fail_data(sprintf("`x` has its own `%s`. Leave that argument out.", twice[1]))
  new_tail_data(replace(as.list(own), names(given), given))
}

# Whether `x` carries more than its values.
is_described <- function(x) inherits(x, c("tail_data", "Surv", "histogram"))

data_fields <- function(x) {
  time <- own_time(x)
  if (!is.null(dim(x)) && !is_described(x)) {
    x <- only_column(x)
    time <- time %||% own_time(x)
  }
  fields <- if (inherits(x, "Surv")) {
    surv_fields(x)
  } else if (!is_described(x)) {
    list(x = as_observations(x))
  } else if (!is.list(x)) {
    fail_data("`x` is damaged. Make it again with tail_data() or hist().")
  } else if (inherits(x, "histogram")) {
    list(counts = x$counts, breaks = x$breaks)
  } else {
    unclass(x)
  }
  if (!is.null(time)) fields$time <- time
  fields
}

surv_fields <- function(x) {
  if (!identical(attr(x, "type"), "right")) {
    fail_data(
      sprintf("`x` is a Surv object of type %s, and only", describe(attr(x, "type"))),
      "right censoring is supported. For values known to lie in ranges, use",
      "`tail_data(breaks = , counts = )`."
    )
  }
  columns <- unclass(x)
  list(x = as.double(columns[, 1]), censored = unname(columns[, 2] == 0))
}

time_fields <- c("time", "record")

# The names of the ways in which a sample's values are more than bare. A pool is counts.
data_kinds <- function(data) {
  if (is.list(data)) {
    setdiff(names(Filter(Negate(is.null), data)), c("x", "highest", "pool", time_fields))
  }
}

without_time <- function(data) {
  if (!is.list(data)) {
    return(data)
  }
  data[time_fields] <- NULL
  if (length(data_kinds(data))) data else data$x
}

# Some of the values of bare doubles or a tail_data that has no times.
data_rows <- function(data, rows) {
  if (!is.list(data)) {
    return(data[rows])
  }
  columns <- c("x", "counts", "weights", "censored")
  data[columns] <- lapply(data[columns], function(column) column[rows])
  data
}

# Bare doubles or a tail_data, as a list.
listed_data <- function(data) if (is.list(data)) data else list(x = data)

# The same, with each of a pool's cells standing at its middle.
data_values <- function(data) {
  data <- listed_data(data)
  if (!is.null(data[["highest"]])) data$x <- data$x / 2 + data$highest / 2
  data
}

#' @export
print.tail_data <- function(x, ...) {
  data <- new_tail_data(data_fields(x))
  counts <- data$counts %||% rep(1, length(data$x))
  if (!is.null(data$weights)) counts <- counts * (data$weights > 0)
  weights <- data$weights / max(data$weights, 0)
  rows <- if (!is.null(data$breaks)) "bin" else if (is.null(data$highest)) "value" else "cell"
  samples <- judge_one(samples_check, NULL, data["pool"])
  filled <- which(counts > 0)
  span <- c(data$breaks[c(filled, filled + 1)], stats::na.omit(data$x[filled]))
  writeLines(c(
    paste0(
      "Tail data: ", counted(sum(counts), "observation"),
      if (!is.null(data$counts)) paste(" in", counted(length(counts), rows)),
      if (length(span)) paste(" from", paste(figure(range(span)), collapse = " to "))
    ),
    bullets("i", c(
      if (inherits(x, "tail_peaks")) describe_peaks(x),
      describe_record(kept_record(as_series(data)$record, sum(counts))),
      if (!is.null(data$resolution)) sprintf("Digitised in steps of %g.", data$resolution),
      if (length(weights)) {
        effective <- sum(counts * weights)^2 / sum(counts * weights^2)
        sprintf("Weighted: the effective sample size is %s.", with_commas(effective))
      },
      if (!is.null(data$censored)) {
        sprintf("Censored: %s.", counted(sum(counts[which(data$censored)]), "observation"))
      },
      if (!is.null(data$upper)) sprintf("Values above %s were not recorded.", figure(data$upper)),
      if (isTRUE(data$pool$missing > 0)) describe_missing(data$pool$missing)
    )),
    if (!is.null(samples)) bullets(verdict_marks[[samples$says()[1]]], samples$says()[2])
  ))
  invisible(x)
}
