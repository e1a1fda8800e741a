# The steps of a tail_fit: its length, and its estimate where the law is a power law.

# A law that starts at the threshold `itself` needs no value kept back below its tail.
length_above <- function(sample, threshold, trim, itself = FALSE) {
  k <- min(core_count(sample$handle, threshold, TRUE), sample$ranked - !itself)
  if (k <= trim) {
    fail("k", sprintf(
      "No untrimmed value lies above `threshold` = %g. Choose one below %g.",
      threshold, sorted_values(sample, trim + 1L, trim + 1L)
    ))
  }
  k
}

# The tail length, the selector's evidence, and the estimator as it is tied to the sample.
choose_length <- function(sample, plan, trim, threads) {
  estimator <- bind_method(plan$estimator, sample)
  selection <- if (!is.null(plan$selector)) run_selector(sample, plan, estimator, trim, threads)
  k <- selection$k %||% given_length(sample, plan, estimator, trim)
  # The automatic method reads ties as ranges.
  exact <- has_trait(plan, "parametric") && !plan$bias_aware
  if (exact) k <- count_exceedances(sample, estimator, trim, k)
  list(k = k, selection = selection, estimator = estimator)
}

given_length <- function(sample, plan, estimator, trim) {
  if (has_trait(plan, "maxima")) {
    return(count_maxima(sample, trim))
  }
  k <- plan$k %||% length_above(sample, plan$threshold, trim, has_trait(plan, "any_sign"))
  if (!is.null(plan$k) || k < sample$ranked) check_lengths(k, sample, estimator, trim) else k
}

count_exceedances <- function(sample, estimator, trim, k) {
  count <- as_count(core(core_exceedances(sample$handle, estimator, trim, k)), sample)
  if (count <= trim) {
    tied <- core_count(sample$handle, sorted_values(sample, k, k), FALSE)
    fail("k", sprintf(
      "The top %s all equal the threshold, so none exceeds it. Use a `k` well over %.0f.",
      counted(k - trim, "usable value"), tied
    ))
  }
  count
}

# The estimate of a power law's gamma. That of a user's estimator may be of any sign.
estimate_power <- function(sample, plan, chosen, trim) {
  point <- estimate_path(sample, chosen$estimator, trim, chosen$k)
  any_sign <- !is.null(plan$estimator$fun) && !plan$bias_aware
  usable <- plan$averaged || (is.finite(point$gamma) && (point$gamma > 0 || any_sign))
  if (usable && plan$bias_aware) {
    point <- allow_for_bias(point, chosen$selection$details, plan$averaged)
    usable <- point$se < 50 * point$gamma # or the interval would overflow
  }
  if (!usable) fail_no_estimate(chosen$estimator, sprintf("k = %.0f", chosen$k))
  point
}

# The fields of a fit that depend on its kind of law. `chosen` is from choose_length().
law_fields <- function(sample, plan, chosen, trim, level) {
  fields <- if (has_trait(plan, "parametric")) parametric_fields else power_law_fields
  fields(sample, plan, chosen, trim, level)
}

allows_for_clusters <- function(plan) isTRUE(plan$bias_aware) || isTRUE(plan[["clusters"]])

power_law_fields <- function(sample, plan, chosen, trim, level) {
  point <- estimate_power(sample, plan, chosen, trim)
  if (point$gamma <= 0) {
    chosen$estimator <- new_estimator("given", "given", gamma = point$gamma, se = point$se)
    return(parametric_fields(sample, plan, chosen, trim, level))
  }
  skew <- interval_skew(plan, chosen)
  last_rank <- kept_rank(sample, plan, point$k)
  evidence <- gather_evidence(sample, chosen$estimator, trim, point$k, last_rank, plan$averaged)
  # The automatic method's error has its clusters already.
  if (isTRUE(plan[["clusters"]])) point$se <- point$se * sqrt(evidence$statistics$inflation)
  if (plan$estimator$name != "hill" && is.null(plan$estimator$fun)) {
    evidence$sketch <- with_path(evidence$sketch, sample, plan$estimator, trim)
  }
  c(evidence, list(
    gamma = point$gamma, se = point$se, lean = if (is.na(skew)) 0 else skew,
    interval = if (is.na(skew)) "classical" else "bias_aware",
    conf_int = power_interval(point, level, skew),
    threshold = point$threshold, details = point[-(1:4)],
    loglik = if (has_trait(plan, "maximises")) {
      power_loglik(sample, plan, trim, point, evidence$statistics)
    }
  ))
}

# Plots show some of the range below the threshold, but a given k forces no whole sort.
kept_rank <- function(sample, plan, k) {
  if (is.null(plan$selector) && !is.list(sample$data)) max(4 * k, 1e4) else sample$ranked
}

# Adds the estimator's own path to a sketch, for plots.
with_path <- function(sketch, sample, estimator, trim) {
  ranks <- sketch$rank
  ends <- usable_lengths(sample, estimator, trim)
  usable <- ranks[ranks >= ends[1] & ranks <= ends[2] & ranks < max(ranks)]
  if (length(usable) == 0) {
    return(sketch)
  }
  path <- estimate_path(sample, estimator, trim, usable)
  c(sketch, lapply(path[c("gamma", "se")], `[`, match(ranks, usable)))
}

# NA for a classical interval.
interval_skew <- function(plan, chosen) {
  if (plan$averaged) chosen$selection$details$lean else if (plan$bias_aware) 0 else NA
}

# The lower ends for each `gamma` and `se` of a path, and then the upper ends.
power_interval <- function(path, level, skew = NA) {
  unlist(core_power_interval(path$gamma, path$se, skew, normal_score(level)), use.names = FALSE)
}
