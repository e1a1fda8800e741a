#' Return levels and expected shortfalls
#'
#' `return_level()` gives the level that is exceeded once in a period, on average: the hundred-year
#' flood, or the largest pulse to expect in an hour. `expected_shortfall()` gives the mean of the
#' readings above a quantile.
#'
#' @details
#' Both ask the fit's law, as [quantile.tail_fit()] does, and so describe what a detector with no
#' limit would see.
#'
#' A **return level** is the quantile that is exceeded with probability
#' `1 / (period * per_period)`. If large readings cluster, it is the level that one *cluster* in a
#' period exceeds, which is lower: see [tail_dependence].
#'
#' A **shortfall** is the mean of the quantiles above its own, and each end of its interval is the
#' mean of theirs. That errs a little on the wide side. If \eqn{\gamma \ge 1} and the law has no end
#' or cut-off, the mean does not exist: the shortfall is then `Inf`, with a message.
#'
#' @param fit A `tail_fit` or an `scg_fit`.
#' @param period A numeric vector of periods, each longer than the time between two readings.
#' @param per_period A positive number: the readings in one unit of `period`, such as 365.25 for
#'   daily readings and periods in years.
#' @inheritParams quantile.tail_fit
#' @return A data frame as from [quantile.tail_fit()], with a row for each `period` or `prob`. That
#'   of `return_level()` has the class `tail_return_level`, and [a plot][tail_plots].
#' @references Coles (2001), *An Introduction to Statistical Modeling of Extreme Values*, chapter 4.
#' @examples
#' set.seed(1)
#' rain <- 10 * rweibull(30 * 365, shape = 0.8) # thirty simulated years
#' fit <- tail_fit(rain, "gpd", threshold = 40)
#' floods <- return_level(fit, c(10, 100), per_period = 365)
#' floods
#' plot(floods)
#' expected_shortfall(fit, 0.999)
#' @export
return_level <- function(fit, period, per_period = 1, ..., level = fit$level) {
  check_no_dots(...)
  check_class(fit, "fit", c("tail_fit", "scg_fit"))
  period <- as.vector(check_numbers(period, "period"))
  per_period <- check_positive(per_period, "per_period")
  wrong <- !is.finite(period) | period * per_period <= 1
  if (any(wrong)) {
    fail_argument(
      "period", sprintf("finite, and longer than 1 / `per_period` = %g", 1 / per_period),
      period[wrong][1]
    )
  }
  readings <- pmin(period * per_period, .Machine$double.xmax)
  table <- levels_in_a_row(fit, list(period = period), readings, level, function(count) -log(count))
  structure(table,
    about = list(fit = fit, per_period = per_period, level = level),
    class = c("tail_return_level", "data.frame")
  )
}

#' @rdname return_level
#' @export
expected_shortfall <- function(fit, probs = c(0.99, 0.999, 0.9999), ..., level = fit$level) {
  check_no_dots(...)
  check_class(fit, "fit", c("tail_fit", "scg_fit"))
  probs <- check_probs(probs)
  law <- fitted_law(fit, check_between(level, "level"))
  log_p <- log1p(-probs)
  means <- t(vapply(log_p, mean_beyond, double(3), law))
  # The mean of true levels, less what the rounding takes off.
  if (reads_cells(fit)) means <- means - fit$frame$shift * fit$frame$step
  if (law$index[1] >= 1) {
    inform(
      sprintf("gamma = %s is 1 or more, so the mean does not exist", figure(fit$gamma)),
      "and the shortfall is infinite. Use a quantile, or a law that ends: see tail_laws()."
    )
  }
  extrapolation(list(prob = probs), means, log_p <= law$log_share)
}

# The integral of exp(-t) times the quantile at log_p - t, from `from` to `to`, by Simpson's rule.
quantile_integral <- function(law, log_p, from, to) {
  steps <- if (is.null(law$log_end)) 160 else 2 * ceiling(2 * (to - from))
  t <- seq(from, to, length.out = steps + 1)
  weights <- c(1, rep_len(c(4, 2), steps - 1), 1) * (to - from) / (3 * steps) * exp(-t)
  colSums(weights * law$smooth_quantile(log_p - t))
}

mean_beyond <- function(log_p, law) {
  start <- max(0, log_p - law$log_share)
  end <- if (is.null(law$log_end)) start + 16 else max(start, log_p - law$log_end) + 6
  # From there on the law is generalised Pareto, whose mean excess is its slope over 1 - gamma.
  far <- law$smooth_quantile(log_p - end + c(1e-3, 0, -1e-3))
  rest <- far[2, ] + (far[3, ] - far[1, ]) / 2e-3 / (1 - law$index)
  means <- quantile_integral(law, log_p, start, end) + exp(-end) * rest +
    if (start > 0) quantile_integral(law, log_p, 0, start) else 0
  replace(means, which(law$index >= 1 | far[3, ] == Inf), Inf)
}
