# The automatic tail length of a parametric law, as vignette("method") states it, from the first
# parameter's `estimate` and `variance` at each `k`. It leaves out the test of fit.
# bench/tune-laws.R tries other constants in it.
trial_constants <- c(rate = 0.8, drift = 0.3, step = 0.65, allowance = 2.8, from_zero = 5.6)

reference_trials <- function(k, estimate, variance, constants = trial_constants,
                             allowance = "allowance") {
  first <- pmax(1, seq_along(k)[-1] - 4)
  last <- pmax(2, seq_along(k)[-1] - 1)
  power <- pmax(1, log(variance[first] / variance[last]) / log(k[last] / k[first]))
  growth <- (k[-1] / k[-length(k)])^power - 1
  score <- diff(estimate) / sqrt(variance[-1] * growth)
  gain <- sqrt(k[-1] / growth)
  free <- stats::dcauchy(score, 0, sqrt(1 + (constants[["step"]] * gain)^2), log = TRUE)
  exact <- cumsum(c(0, stats::dnorm(score, log = TRUE) - free))

  bias <- constants[["drift"]] * (k / max(k))^constants[["rate"]]
  precision <- 1 + cumsum(c(0, (diff(bias) * gain)^2))
  size <- cumsum(c(0, diff(bias) * gain * score)) / precision
  evidence <- cbind(exact, exact + (size^2 * precision - log(precision)) / 2)
  weight <- exp(evidence - max(evidence)) / sum(exp(evidence - max(evidence)))
  unit <- bias * sqrt(variance * k)
  means <- cbind(estimate, estimate - size * unit)
  mean <- sum(weight * means)
  spread <- sum(weight * (cbind(variance, variance + unit^2 / precision) + (means - mean)^2))

  holds <- rev(cumsum(rev(weight[, 1] + weight[, 2])))
  used <- which.min((variance + (estimate - mean)^2 / 2)[holds >= 0.5])
  factor <- max(1, (spread + (estimate[used] - mean)^2) / variance[used])
  list(used = used, factor = constants[[allowance]] * factor, holds = holds)
}
