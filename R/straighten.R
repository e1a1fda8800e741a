# A law that only nears a power law, as gamma_mle's does, is checked on its own scale. If it holds,
# exp(gamma * its cumulative hazard) has an exact power law, to which the usual checks apply.

is_bent <- function(plan) !is.null(plan$traits) && !plan$traits$own && plan$traits$law != "pareto"

shape_checks <- c("exponential", "plateau", "offset", "agreement", "outliers", "upper_end")

shape_statistics <- c(
  "upper", "lower", "drift_se", "unrounded", "qq", "qq_se", "shift_free", "below_outliers",
  "outliers", "outlier_gap", "ending"
)

straightened_values <- function(fit, values) {
  law <- excess_law(fit, 0, fit$threshold)
  finite <- values[values < Inf]
  # The hazard is smooth, and slow to compute.
  knots <- unique(finite[round(length(finite)^seq(0, 1, length.out = 2000))])
  hazard <- -core(core_law_values(law$law, law$theta, cbind(knots), FALSE))
  # Near 1e300, the logarithms of close values are all the same.
  place <- function(x) if (fit$threshold > finite[1] / 2) x / finite[1] else log(x)
  logs <- fit$gamma * stats::approx(place(knots), hazard, place(finite), ties = mean)$y
  c(values[values == Inf], exp(pmin(pmax(logs, -700), 700)))
}

# The statistics of the tail's shape on that scale, to stand in for those of the readings.
straight_statistics <- function(fit, sample) {
  estimator <- fit$methods$estimator
  depth <- min(usable_lengths(sample, estimator, fit$trim)[2], max(fit$k, fit$trim + 300)) + 1
  values <- straightened_values(fit, sorted_values(sample, 1L, depth))
  straight <- open_sample(values, FALSE)
  on.exit(close_sample(straight))
  found <- gather_evidence(straight, est_hill(), fit$trim, fit$k, depth)$statistics
  hill <- fit$statistics$hill
  plain <- core(core_loglik(sample$handle, est_hill(), list(), fit$trim, fit$k, hill))
  c(lapply(stats::setNames(nm = shape_statistics), function(name) found[[name]]), list(
    against_exponential = fit$statistics$against_exponential + fit$loglik - plain,
    log_span = log(values[fit$trim + 1])
  ))
}

# The fit as the checks of shape should see it.
straightened <- function(fit, sample) {
  if (is_bent(fit$methods)) {
    straight <- straight_statistics(fit, sample)
    fit$statistics[names(straight)] <- straight
  }
  fit
}

# Their messages speak of a power law.
on_own_scale <- function(diagnostics) {
  failed <- diagnostics$check %in% shape_checks & !diagnostics$ok
  diagnostics$message[failed] <- paste(
    diagnostics$message[failed],
    "This allows for the bend of the fit's own law, so check its `shape` and `scale` too."
  )
  diagnostics
}
