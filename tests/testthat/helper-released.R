# What every named method gives on plain vectors. stored/named-1.rds holds this function's value
# under version 0.1.0.
named_results <- function() {
  samples <- list(
    exact = burr(1500, 0.7), optical = optical(2000, limit = 1e6),
    whole = floor(pareto(3000, 0.8)), digitised = pmin(round(3 * pareto(3000)), 255),
    two_digits = signif(pareto(1500), 2), over_range = c(Inf, Inf, 0, -1, 2 * pareto(800, 0.5))
  )
  lengths <- c(quick_selectors()[-1], 300)
  one <- function(x, estimator, k) {
    fit <- tryCatch(seeded(1, tail_fit(x, estimator, k)), roguetail_error = function(error) NULL)
    if (!is.null(fit)) {
      levels <- suppressWarnings(quantile(fit, c(0.7, 0.9999)))
      chances <- suppressWarnings(predict(fit, c(0.9, 50) * fit$threshold))
      fields <- fit[c("gamma", "se", "conf_int", "k", "trim", "threshold")]
      unlist(c(fields, levels[2:4], chances[2:4]))
    }
  }
  each <- function(x) {
    lapply(stats::setNames(nm = estimator_names), function(name) {
      lapply(lengths, function(k) unname(one(x, name, k)))
    })
  }
  tests <- function(x, k) {
    fit <- tail_fit(x, k = k)
    p <- function(against) seeded(1, tail_test(fit, against, resamples = 49))$p.value
    vapply(c("any", "lognormal", "exponential"), p, 0)
  }
  list(
    fits = lapply(samples, each),
    tests = lapply(samples[c("exact", "optical")], function(x) c(tests(x, 300), tests(x, "ks"))),
    model = lapply(list(samples$optical, 250 * round(samples$optical / 250)), function(x) {
      coef(scg_fit(x, "thermal"))
    })
  )
}
