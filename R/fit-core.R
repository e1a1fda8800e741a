# What R hands to the core for a fit: see src/core/fit/.

# The default takes a summary of more values than this, in place of a sort.
most_sorted <- 1e6

# Calls `binding`, which is core_fit() for one `series` or core_fit_many() for a list of them.
fit_in_core <- function(binding, series, settings, progress) {
  plan <- settings$plan
  options <- list(
    saturation = settings$saturation, trim = settings$trim, level = settings$level,
    z = normal_score(settings$level), strict = order_bounds_check$limits$strict,
    format = fit_format, most_sorted = most_sorted
  )
  core(binding(
    series, bound_plan(plan), if (plan$averaged) signed_default(), options,
    fit_resources(plan, settings$threads, progress)
  ))
}

# Where the tail lies below zero, the default takes its gamma from a law that ignores an offset.
signed_default <- function() remembered("signed default", c(fit_plan("gpd"), default = TRUE))

# Of the core's list for a fit of this `plan`.
plan_used <- function(found, plan) {
  if (plan$averaged && found$kind == "parametric") signed_default() else plan
}

# With a user's methods in the form that the core calls.
bound_plan <- function(plan) {
  plan$own_estimator <- bind_method(plan$estimator)
  plan$own_selector <- bind_method(plan$selector)
  plan
}

# `progress` is a function of the share of the resamples that is done.
fit_resources <- function(plan, threads = 1L, progress = identity) {
  seed <- if (resamples_data(plan$selector)) floor(stats::runif(2) * 2^32) else c(0, 0)
  list(threads = threads, seed = seed, progress = progress)
}

# The `k`, `gamma`, `se`, `conf_int` and `selection` of a fit of an open sample.
estimate_tail <- function(sample, plan, trim, level, threads = 1L) {
  resources <- fit_resources(plan, threads, resampling_progress(environment()))
  core(core_estimate(sample$handle, bound_plan(plan), trim, normal_score(level), resources))
}

# What the checks know of a sample: the core's `findings`, and the data.
checked_sample <- function(findings, series) {
  c(findings, list(data = series$data, pool = pool_of(series)))
}
