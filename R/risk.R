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
  fit <- current_fit(fit)
  period <- as.vector(check_numbers(period, "period"))
  per_period <- check_positive(per_period, "per_period")
  wrong <- !is.finite(period) | period * per_period <= 1
  if (any(wrong)) {
    fail_argument(
      "period", sprintf("finite, and longer than 1 / `per_period` = %g", 1 / per_period),
      period[wrong][1]
    )
  }
  counts <- pmin(period * per_period, .Machine$double.xmax)
  structure(answer_table(fit, level, list(period = period), "return_level", counts),
    about = list(fit = fit, per_period = per_period, level = level),
    class = c("tail_return_level", "data.frame")
  )
}

#' @rdname return_level
#' @export
expected_shortfall <- function(fit, probs = c(0.99, 0.999, 0.9999), ..., level = fit$level) {
  check_no_dots(...)
  fit <- current_fit(fit)
  probs <- check_probs(probs)
  table <- answer_table(fit, level, list(prob = probs), "mean_beyond", log1p(-probs))
  if (fit_distribution(fit)$index >= 1) {
    inform(
      sprintf("gamma = %s is 1 or more, so the mean does not exist", figure(fit$gamma)),
      "and the shortfall is infinite. Use a quantile, or a law that ends: see tail_laws()."
    )
  }
  table
}
