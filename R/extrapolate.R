#' High quantiles and exceedance probabilities
#'
#' Extrapolates a fit past the largest observation, and past the saturation limit: the results
#' describe what a detector with no limit would see. `quantile()` gives the value for a probability,
#' and `predict()` the probability of exceeding a value, and its return period.
#'
#' @details
#' **The default.** It averages over several shapes of tail, so it allows for a bend above the data:
#' see [tail_extrapolation].
#'
#' **A named estimator.** Above the threshold \eqn{u}, Weissman's formula gives
#' \eqn{P(X > x) = (k / n) (x / u)^{-1/\gamma}}. For `gamma_mle`, that estimator's gamma law takes
#' the place of the power. The interval combines, in quadrature on the log scale, the fit's own
#' interval for \eqn{\gamma} and the binomial error of \eqn{k / n}. So it allows for bias only if
#' the fit's does.
#'
#' **Below the threshold** the result is read from the order statistics that the fit keeps,
#' with a binomial interval. Where it keeps none, as below zero, the result is `NA`, with a warning.
#'
#' **A parametric fit.** For `gpd` and the other parametric laws, that law takes the place of the
#' power. The first part of the interval is then the result's range over the confidence region of
#' its parameters, which for a likelihood fit is its profile interval. Quantiles combine the two
#' parts on the scale of the data. A law of maxima has no threshold, and so only the first part.
#'
#' **Observations that are not exact.** With weights or censoring, \eqn{k / n} and the shares below
#' it are weighted, or Kaplan and Meier's. With an upper limit, they count the observations that the
#' fit puts above it. Where the fit read a grid, results are for the digitised readings: on whole
#' numbers, `predict(fit, 10)` is the chance of 11 or more, and a quantile is a whole number. A
#' named estimator other than `zeta` reads a grid only if [tail_data()] gave its `resolution`.
#'
#' **An `scg_fit`.** The fitted model is used, with its offset and its depletion, which is physics,
#' and without its limit, which is the detector's. The interval is the delta method's, on the
#' log-odds of the probability. For a free depletion, it is widened to include those at four other
#' points of the depletion's own interval.
#'
#' **Several pulses.** The largest of \eqn{N} independent pulses exceeds \eqn{x} with probability
#' \eqn{1 - (1 - P(X > x))^N}. If large observations cluster, they count as fewer: see
#' [tail_dependence].
#'
#' With `k = "auto"`, no interval leaves the bounds that the order statistics give by themselves:
#' see [tail_extrapolation]. No interval can allow for a change of physics beyond the data.
#'
#' @param x For `quantile()`, a `tail_fit` or an `scg_fit`. For `predict()`, a numeric vector of
#'   values, in the unit of the data.
#' @param object A `tail_fit` or an `scg_fit`.
#' @param newdata In place of `x`: a numeric vector, or a data frame with one column or a column
#'   `x`.
#' @param probs A numeric vector of probabilities, each between 0 and 1.
#' @param pulses A number, 1 or more: results are for the largest of this many observations in a
#'   row.
#' @param level A number between 0 and 1: the confidence level of the intervals.
#' @param lower.tail `TRUE` if `probs` are \eqn{P(X \le x)}, or `FALSE` if they are \eqn{P(X > x)}.
#' @param unit A string: the unit of a return period, for a fit that has [times][tail_time]. It is
#'   `"year"`, `"quarter"`, `"month"`, `"week"`, `"day"`, `"hour"`, `"minute"`, `"second"`,
#'   `"millisecond"`, `"microsecond"` or `"nanosecond"`.
#' @param per_period A positive number, in place of `unit`: the observations in one unit of a return
#'   period, such as 365.25 for daily observations and periods in years. For [tail_peaks()] it
#'   counts the observations of the whole series, and for [est_gev()] the maxima.
#' @param clusters `TRUE` or `FALSE`: should a cluster of large observations count as one event?
#' @param ... Must be empty.
#' @return A data frame with a row for each `prob` or `x`: `estimate`, `conf_low`, `conf_high`, and
#'   `source`, which is `"fit"` or, below the threshold, `"data"`. With `unit` or `per_period`,
#'   `predict()` adds each value's return `period`, from `period_low` to `period_high`.
#' @references The power law's extrapolation is that of Weissman (1978). The model is that of [Rácz
#'   and others (2020)][roguetail-package], section 4.1.
#' @aliases quantile.scg_fit predict.scg_fit
#' @seealso [return_level()], [expected_shortfall()], [simulate.tail_fit()]
#' @examples
#' set.seed(1)
#' fit <- tail_fit(rscg(1e4, scg_model("thermal", gamma = 2, limit = 1e6)))
#' quantile(fit, c(0.99, 0.9999))
#' predict(fit, c(1e5, 1e9))
#'
#' # The median of the largest of a million pulses, and its chance of passing 1e15.
#' quantile(fit, 0.5, pulses = 1e6)
#' predict(fit, 1e15, pulses = 1e6)
#' @export
quantile.tail_fit <- function(x, probs = c(0.99, 0.999, 0.9999), ..., pulses = 1, level = x$level,
                              lower.tail = TRUE) { # nolint: object_name_linter.
  check_no_dots(...)
  quantile_table(current_fit(x), probs, pulses, level, lower.tail)
}

quantile_table <- function(fit, probs, pulses, level, lower_tail) {
  probs <- check_probs(probs)
  log_below <- if (check_flag(lower_tail, "lower.tail")) log(probs) else log1p(-probs)
  pulses <- check_pulses(pulses)
  answer_table(fit, level, list(prob = probs), "quantile_of_largest", log_below, pulses)
}

#' @rdname quantile.tail_fit
#' @export
predict.tail_fit <- function(object, x, ..., newdata = NULL, pulses = 1, level = object$level,
                             unit = NULL, per_period = NULL, clusters = TRUE) {
  check_no_dots(...)
  object <- with_clusters(current_fit(object), clusters)
  if (missing(x) == is.null(newdata)) {
    fail(
      "argument",
      "Give one of `x` and `newdata`: the values whose chance of being exceeded you want."
    )
  }
  x <- if (is.null(newdata)) check_values(x, "x") else check_values(newdata, "newdata")
  exceedance_table(object, list(x = x), pulses, level, unit, per_period)
}

exceedance_table <- function(fit, given, pulses, level, unit = NULL, per_period = NULL) {
  table <- answer_table(fit, level, given, "exceedance", given[[1]], check_pulses(pulses))
  if (!is.null(unit) || !is.null(per_period)) {
    scale <- period_scale(fit, per_period, unit)
    # Any warning has just been given.
    counts <- suppressWarnings(answers(fit, level, "return_period", given[[1]], scale$se))
    table[c("period", "period_low", "period_high")] <- lapply(counts[1:3], `/`, scale$count)
  }
  table
}

check_values <- function(values, arg) {
  if (is.list(values)) {
    if (length(values) != 1 && !"x" %in% names(values)) {
      fail(
        "argument",
        sprintf(
          "`%s` has %s. Name the one with the values `x`.", arg, counted(length(values), "column")
        )
      )
    }
    values <- values[[if (length(values) == 1) 1 else "x"]]
  }
  values <- as.vector(check_numbers(values, arg))
  if (anyNA(values)) fail("missing", sprintf("`%s` has missing values. Leave them out.", arg))
  values
}

check_probs <- function(probs) {
  probs <- as.vector(check_numbers(probs, "probs"))
  wrong <- is.na(probs) | probs <= 0 | probs >= 1
  if (any(wrong)) fail_argument("probs", "numbers between 0 and 1", probs[wrong][1])
  probs
}

check_pulses <- function(pulses) {
  if (!is_number(pulses) || pulses < 1 || pulses == Inf) {
    fail_argument("pulses", "a finite number, 1 or more", pulses)
  }
  pulses
}
