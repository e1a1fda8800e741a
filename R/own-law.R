# Fits by an estimator that has a law of its own, and not only the gamma of a power law.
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

owns_law <- function(fit) !is.null(fit[["law"]])

# As power_law_fields(). `chosen` is from choose_length().
own_law_fields <- function(sample, plan, chosen, trim, level) {
  k <- chosen$k
  threshold <- if (has_trait(plan, "any_sign")) plan$threshold
  doubt <- if (plan$bias_aware) chosen$selection$details$doubt
  found <- core(core_fit_law(
    sample$handle, chosen$estimator, trim, k, threshold %||% NaN, doubt %||% NaN,
    stats::qnorm((1 + level) / 2), kept_depth(sample, plan, k)
  ))
  evidence <- if (!is.null(found)) evidence_fields(found$evidence, sample)
  # A tail with no edge lies within the trimmed values' own run of ties.
  if (is.null(found) || anyNA(evidence$frame$edge)) {
    fail_no_estimate(plan$estimator, sprintf("k = %.0f", k))
  }
  point <- found$point
  details <- found$quantities[-1]
  if (has_trait(plan, "maximises")) {
    details <- c(details, boundary = nzchar(found$law$bound), converged = point$converged == 1)
  } else if (is.null(plan$estimator$fun)) {
    evidence$sketch <- with_path(evidence$sketch, sample, plan$estimator, trim)
  }
  plain <- if (is.null(point$loglik)) "classical" else "profile"
  c(evidence, list(
    gamma = found$quantities$gamma, se = point$se, conf_int = point$conf_int, lean = 0,
    interval = if (plan$bias_aware) "bias_aware" else plain,
    threshold = point$threshold, details = details, law = found$law, loglik = point$loglik
  ))
}

# The working parameters: the estimate, and then points around its confidence region.
law_region <- function(fit, level) core(core_law_region(fit$law, stats::qnorm((1 + level) / 2)))

# A row for each of the law's quantities but gamma, with the ends of its interval.
law_intervals <- function(fit, level) {
  values <- core(core_law_quantities(fit$law, law_region(fit, level)))
  t(vapply(values[law_quantities(fit)], range, c(0, 0)))
}

law_quantities <- function(fit) {
  if (owns_law(fit)) setdiff(names(fit$details), c("boundary", "converged"))
}

law_covariance <- function(fit) {
  estimates <- coef(fit)
  slopes <- c(1, estimates[[2]])
  covariance <- matrix(core(core_law_covariance(fit$law)), 2) * outer(slopes, slopes)
  structure(covariance, dimnames = list(names(estimates), names(estimates)))
}
