# Parametric fits: those that estimate a whole law, and not only the gamma of a power law.
#
# `fit$law` has the law's `name` and `label`; its `frame`, the origin and the top that give it a
# unit; the `estimate` of its working parameters; the `tail` of ranges that it was fitted to; and
# what it means if it ended on a `bound`. src/core/laws/ defines them all.

# The core is asked once for each name: every time would be a tenth of a small fit's time.
known_traits <- new.env()

# NULL for a user's estimator, which is taken to fit a power law.
estimator_traits <- function(estimator) {
  if (is.null(estimator$fun)) {
    name <- estimator$name
    known_traits[[name]] %||% assign(name, core(core_traits(estimator)), known_traits)
  }
}

has_trait <- function(plan, trait) any(plan$traits[[trait]])

parametric_fields <- function(sample, plan, chosen, trim, level) {
  k <- chosen$k
  threshold <- if (has_trait(plan, "any_sign")) plan$threshold
  variance_factor <- if (plan$bias_aware) chosen$selection$details$doubt
  found <- core(core_fit_law(
    sample$handle, chosen$estimator, trim, k, threshold %||% NaN, variance_factor %||% NaN,
    allows_for_clusters(plan), normal_score(level), kept_rank(sample, plan, k)
  ))
  evidence <- if (!is.null(found)) evidence_fields(found, sample)
  # A tail with no edge lies within the trimmed values' own run of ties.
  if (is.null(found) || anyNA(evidence$frame$edge)) {
    fail_no_estimate(plan$estimator, sprintf("k = %.0f", k))
  }
  point <- found$point
  details <- found$quantities[-(1:2)]
  if (has_trait(plan, "maximises")) {
    details <- c(details, boundary = nzchar(found$law$bound), converged = point$converged == 1)
  } else if (is.null(plan$estimator$fun)) {
    evidence$sketch <- with_path(evidence$sketch, sample, plan$estimator, trim)
  }
  plain <- if (is.null(point$loglik)) "classical" else "profile"
  c(evidence, list(
    gamma = found$quantities$gamma, se = found$quantities$se, conf_int = point$conf_int, lean = 0,
    interval = if (plan$bias_aware) "bias_aware" else plain,
    threshold = point$threshold, details = details, law = found$law, loglik = point$loglik
  ))
}
