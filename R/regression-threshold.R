# A threshold that follows the covariates, and the choice of its height.

regression_selector <- function(fit, k) {
  given <- c(if (!identical(k, "auto")) "k", if (!is.null(fit[["threshold"]])) "threshold")
  if (fit$law == "gev" && length(given)) {
    fail(
      c("k", "method"), sprintf("A law of maxima uses them all, so it has no `%s`.", given[1]),
      "Leave it out, or use \"gpd\" for the values above a threshold."
    )
  }
  if (length(given) > 1) fail("k", "Give `k` or `threshold`, not both: each sets the other.")
  if (fit$law == "gev") "maxima" else sub("^k$", "fixed", c(given, "auto")[1])
}

# Adds the `curve`, each row's `threshold` on it, and for a chosen height, the `allowance` for
# a bias: see src/core/regression/fit.h.
follow_covariates <- function(fit, rows, k) {
  for (design in rows$designs) check_not_collinear(design)
  above <- fit$reading$above
  if (fit$selector == "fixed") k <- check_count(k, "k", 1, max(1, above - 1), "k")
  most <- max(1, above %/% 2)
  fit <- on_curve(fit, rows, if (fit$selector == "fixed") max(k, most) else most)
  if (fit$selector == "auto") {
    rows$thresholds <- fit$threshold
    check_determined(fit, rows)
    data <- standardised_data(fit, rows)
    pooled <- pooled_fit(fit, data, "auto")
    k <- min(most, max(pooled$k, fewest_exceedances(fit, rows, pooled$extremal_index)))
    fit$allowance <- bias_allowance(pooled, pooled_fit(fit, data, k))
  }
  if (k < most) on_curve(fit, rows, k) else fit
}

on_curve <- function(fit, rows, k) {
  fit$curve <- core(core_fit_curve(rows, k, fit[["curve"]]))
  fit$threshold <- curve_thresholds(fit, rows)
  fit
}

curve_thresholds <- function(fit, rows) core(core_thresholds(rows, fit$curve, fit$reading$floor))

# The values, as they would be if every row had the same law.
standardised_data <- function(fit, rows) {
  values <- core(core_standardised(rows, regress(NULL, rows)))
  censored <- is_censored(rows)
  replace(
    fit$response, c("x", "resolution", "censored"), list(values, NULL, if (any(censored)) censored)
  )
}

pooled_fit <- function(fit, data, k) {
  run_tail_fit(data, tail_settings(fit$methods$estimator, k, saturation = "none", clusters = TRUE))
}

# How much wider the intervals of an `automatic` fit are than those of a `plain` one at the
# height in use: for gamma, and on each side of the quantile that 1 sample in 3 exceeds.
bias_allowance <- function(automatic, plain) {
  far <- function(fit) {
    found <- ask(fit_distribution(fit, 0.95), "quantile_of_largest", log(2 / 3), fit$n)
    log(pmax(0, unlist(found[1:3]) - plain$threshold))
  }
  classical <- far(plain)
  ratios <- (far(automatic)[2:3] - classical[1]) / (classical[2:3] - classical[1])
  ratios <- pmin(pmax(1, ratios, na.rm = TRUE), most_widening)
  gamma <- min(max(1, automatic$se / plain$se, na.rm = TRUE), most_widening)
  unname(c(gamma^2, mean(ratios)^2, normal_score(0.95) * diff(ratios) / 2))
}

most_widening <- 10

# Estimates from fewer are far from normal.
exceedances_per_coefficient <- 15

# Enough clusters for all the coefficients, and for those that the rarest level of a factor has to
# itself.
fewest_exceedances <- function(fit, rows, extremal_index) {
  sizes <- unlist(lapply(Filter(function(x) is.factor(x) || is.logical(x), fit$frame), table))
  varying <- sum(vapply(rows$designs, function(design) ncol(design$columns) > 1, NA))
  needed <- max(count_coefficients(rows), varying * fit$n / min(sizes, fit$n))
  fit$trim + ceiling(exceedances_per_coefficient * needed / extremal_index)
}
