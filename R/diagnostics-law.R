# The checks of a fit that has its own law. ?tail_diagnostics describes them.

diagnose_law <- function(fit, sample) {
  statistics <- fit$statistics
  likelihood <- !is.null(fit$loglik)
  new_diagnostics(
    law_fit = judge_law(fit),
    bounds = if (likelihood) judge_law_bounds(fit),
    tail_size = judge_size(fit),
    ties = judge_ties(fit, statistics),
    clustering = judge_clustering(fit),
    drift = judge_drift(fit),
    samples = judge_samples(sample$pool),
    saturation = if (!fit$saturation$searched) judge_saturation(sample, fit$trim),
    selector = if (!is.null(fit$selection)) judge_selector(fit$selection),
    convergence = if (likelihood) {
      verdict(
        !fit$details$converged, "The search did not converge. Use another k, or another law.",
        "The search converged."
      )
    },
    moments = note(describe_law_moments(fit))
  )
}

judge_law <- function(fit) {
  p_value <- fit$statistics$p_value
  verdict(p_value < 0.002, c(
    sprintf("These values do not follow %s (p = %.1g).", fit$law$label, max(p_value, 1e-300)),
    "Look at plot(fit), and try a smaller k or another of tail_laws()."
  ), if (is.na(p_value)) "The tail is too short to test its law." else "The law fits the tail.")
}

judge_law_bounds <- function(fit) {
  verdict(fit$details$boundary, c(
    sprintf("The fit is on a boundary: %s.", fit$law$bound),
    "Go by the interval, and compare the laws with tail_laws()."
  ), "The fit is not on a boundary.")
}

describe_law_moments <- function(fit) {
  index <- core_law_quantities(fit$law, cbind(fit$law$estimate$theta))$index
  if (index < fit$gamma) {
    "The fitted law ends or fades out, so it has every moment, and gamma holds only below there."
  } else {
    describe_moments(fit$gamma, fit$conf_int)
  }
}
