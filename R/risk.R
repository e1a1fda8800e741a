#' Return levels and expected shortfalls
#'
#' `return_level()` gives the level that is exceeded once in a period, on average: the hundred-year
#' flood, or the largest pulse to expect in an hour. `expected_shortfall()` gives the mean of the
#' observations above a quantile.
#'
#' @details
#' Both ask the fit's law, as [quantile.tail_fit()] does, and so describe what a detector with no
#' limit would see.
#'
#' A **return level** is the quantile that one of a period's observations exceeds. Say how many
#' those are with `unit`, if the fit has [times][tail_time], or else with `per_period`. With
#' neither, `period` counts observations, and a fit that has times warns of that.
#' [predict()][predict.tail_fit()] goes the other way, from a value to its period.
#'
#' If large observations cluster, it is the level that one *cluster* in a period exceeds, which is
#' lower: see [tail_dependence]. `clusters = FALSE` counts every observation, as evd, extRemes and
#' ismev do.
#'
#' A **shortfall** is the mean of the quantiles above its own, and each end of its interval is the
#' mean of theirs. That errs a little on the wide side. If \eqn{\gamma \ge 1} and the law has no end
#' or cut-off, the mean does not exist: the shortfall is then `Inf`, with a message.
#'
#' @param fit A `tail_fit`, an `scg_fit`, a `tail_regression` or an `scg_sweep`; or a `tail_batch`,
#'   for which see [tail_answers].
#' @param newdata `NULL`, or a data frame of covariates for a regression or a sweep: see
#'   [quantile.tail_regression()].
#' @param period A numeric vector or a `difftime`: periods, each longer than the time between two
#'   observations.
#' @param level A number between 0 and 1: the confidence level of the intervals. `NULL` is the fit's
#'   own.
#' @inheritParams quantile.tail_fit
#' @return A data frame as from [quantile.tail_fit()], with a row for each `period` or `prob`. For a
#'   fit of one sample, that of `return_level()` has the class `tail_return_level`, and [a
#'   plot][tail_plots].
#' @references Coles (2001), *An Introduction to Statistical Modeling of Extreme Values*, chapter 4.
#' @examples
#' set.seed(1)
#' rain <- 10 * rweibull(30 * 365, shape = 0.8) # thirty simulated years
#' fit <- tail_fit(ts(rain, start = 1991, frequency = 365), "gpd", threshold = 40)
#' floods <- return_level(fit, c(10, 100), unit = "year")
#' floods
#' plot(floods)
#' expected_shortfall(fit, 0.999)
#' @export
return_level <- function(fit, period, per_period = 1, ..., unit = NULL, clusters = TRUE,
                         level = NULL, newdata = NULL) {
  check_no_dots(...)
  check_given(fit, "fit")
  check_given(period, "period")
  if (missing(per_period)) per_period <- NULL
  if (inherits(period, "difftime")) {
    if (!is.null(unit)) fail("argument", "`period` has its own unit. Leave `unit` out.")
    unit <- unit_of(period)
    period <- as.double(period)
  }
  if (!is.null(unit)) unit <- check_unit(unit, "unit")
  period <- as.vector(check_numbers(period, "period"))
  if (inherits(fit, "tail_batch")) {
    answer <- function(one) {
      return_level(
        one, period, per_period,
        unit = unit, clusters = clusters, level = level, newdata = newdata
      )
    }
    return(batch_answers(fit, list(period = period), answer, "return level", unit))
  }
  fit <- with_clusters(answering(fit, newdata), clusters)
  level <- level %||% fit$level
  scale <- period_scale(fit, per_period, unit)
  if (has_times(fit) && is.null(c(unit, per_period))) caution_no_unit(fit)
  wrong <- !is.finite(period) | period * scale$count <= 1
  if (any(wrong)) {
    fail_argument("period", sprintf(
      "finite, and longer than the %g between two of the fit's observations", 1 / scale$count
    ), period[wrong][1])
  }
  counts <- pmin(period * scale$count, .Machine$double.xmax)
  table <- answer_table(fit, level, list(period = period), "return_level", counts, scale$se)
  if (!is.null(fit[["asked"]])) {
    return(table)
  }
  about <- list(fit = fit, per_period = scale$count, se = scale$se, unit = unit, level = level)
  structure(table, about = about, class = c("tail_return_level", "data.frame"))
}

#' @rdname return_level
#' @export
expected_shortfall <- function(fit, probs = c(0.99, 0.999, 0.9999), ..., level = NULL,
                               newdata = NULL) {
  check_no_dots(...)
  check_given(fit, "fit")
  probs <- check_probs(probs)
  if (inherits(fit, "tail_batch")) {
    answer <- function(one) expected_shortfall(one, probs, level = level, newdata = newdata)
    return(batch_answers(fit, list(prob = probs), answer, "expected shortfall"))
  }
  fit <- answering(fit, newdata)
  table <- answer_table(fit, level %||% fit$level, list(prob = probs), "mean_beyond", log1p(-probs))
  if (any(table$estimate == Inf, na.rm = TRUE)) {
    inform(
      if (is.null(fit[["asked"]])) sprintf("gamma = %s is", figure(fit$gamma)) else "gamma reaches",
      "1 or more, so the mean does not exist",
      "and the shortfall is infinite. Use a quantile, or a law that ends: see tail_laws()."
    )
  }
  table
}
