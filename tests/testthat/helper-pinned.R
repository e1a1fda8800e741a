# Every kind of fit on every kind of data, and all that follows from each. Under version 0.2.0,
# pinned_fits() and pinned_answers() gave stored/pinned-6.rds.

pinned_samples <- function() {
  echoes <- seeded(1, as.vector(stats::filter(stats::rcauchy(4000), 0.6, "recursive")))
  c(every_kind(1500), list(
    exact = burr(1500, 0.4), optical = optical(2000, limit = 1e6), clustered = echoes,
    light = gen_pareto(1500, -0.2) - 3, whole = zeta_sample(3000, 1.5),
    two_digits = signif(pareto(1500), 2), over_range = c(Inf, Inf, 0, -1, 2 * pareto(800, 0.5)),
    pool = tail_pool(lapply(1:3, function(seed) pareto(3e4, 0.5, seed)))
  ))
}

pinned_fits <- function() {
  samples <- pinned_samples()
  each <- function(data, estimator, k) {
    fits <- lapply(samples[data], tail_fit, estimator, k)
    stats::setNames(fits, paste(data, estimator, k))
  }
  all <- setdiff(names(samples), "light")
  bench <- optical(3000, offset = -300, depletion = 1e6)
  bare <- optical(3000, "bsv")
  c(
    each(all, "auto", "auto"), each(all, "hill", 400),
    each(names(samples), "gpd", "auto"),
    each(c("exact", "light", "counts", "clustered"), "gpd", 400),
    each(c("exact", "upper", "resolution"), "truncated", 400),
    each(c("exact", "bins", "weights"), "cutoff", 400), each(c("exact", "optical"), "moment", 400),
    each(c("exact", "optical"), "gamma_mle", 300), each(c("whole", "counts"), "zeta", "auto"),
    each("exact", "qq", "auto"), each("exact", "histogram", "stability"),
    list(
      # The release took the end of this light law for a pile of 5.
      custom = tail_fit(samples$light + 3, est_custom(pinned_estimator), 200, trim = 5),
      model = scg_fit(samples$optical, "thermal"),
      model_tail = scg_fit(bare, "bsv", list(gain = 200), threshold = 1e4),
      model_upper = scg_fit(
        tail_data(250 * round(bare[bare < 1e6] / 250), resolution = 250, upper = 1e6), "bsv"
      ),
      model_bench = scg_fit(
        bench, "thermal",
        free = "depletion", dark = seeded(2, stats::rnorm(500, -300, 1000))
      )
    )
  )
}

pinned_estimator <- local(function(x, k, trim) c(-0.2, 0.05), baseenv())

# `intervals` has a row for each estimate with its two ends, and `numbers` the rest.
pinned_answers <- function(fit) {
  asked <- function(table) as.matrix(table[c("estimate", "conf_low", "conf_high")])
  probs <- c(0.5, 0.9, 0.99, 0.999, 1 - 1e-6)
  levels <- suppressWarnings(quantile(fit, probs))
  x <- c(stats::na.omit(levels$estimate) * 1.01, 1e9)
  intervals <- suppressMessages(suppressWarnings(rbind(
    cbind(coef(fit), confint(fit, names(coef(fit)), 0.9)), c(fit$gamma, fit$conf_int),
    asked(levels), asked(quantile(fit, 0.5, pulses = 1e4, level = 0.8)), asked(predict(fit, x)),
    asked(predict(fit, x[3], pulses = 50)), asked(return_level(fit, c(10, 1e3), 20)),
    asked(expected_shortfall(fit, c(0.7, 0.999)))
  )))
  draws <- suppressWarnings(simulate(fit, seed = 1))$sim_1
  numbers <- c(
    unlist(fit[c("k", "trim", "threshold", "se", "loglik", "extremal_index")]), vcov(fit),
    draws[1:20], max(draws)
  )
  if (inherits(fit, "tail_fit")) {
    laws <- tail_laws(fit)
    numbers <- c(numbers, laws$AIC[order(laws$law)], tail_test(fit, "exponential")$p.value)
  }
  list(
    intervals = unname(intervals), numbers = unname(numbers), failed = glance(fit)$failed,
    verdict = summary(fit)$verdict
  )
}

# What is computed from samples without a fit.
pinned_tables <- function() {
  samples <- pinned_samples()
  runs <- lapply(1:5, function(seed) pareto(2e4, 0.5, seed) * (1 + 0.3 * (seed == 5)))
  pools <- list(tail_pool(runs), tail_pool(split(samples$clustered, rep(1:2, each = 2000))))
  batch <- tail_batch(lapply(runs, utils::head, 1000))
  released <- batch[!names(batch) %in% names(shape_phrases)]
  model <- scg_model("bsv", 2, limit = 1e6, modes = 2, offset = -300, depletion = 1e7)
  excess <- function(data) utils::head(tail_mean_excess(data), 50)
  numbers <- function(table) unname(unlist(Filter(Negate(is.character), as.list(table))))
  list(
    pools = lapply(pools, function(pool) {
      c(numbers(pool$pool$samples), pool$pool$scatter, numbers(pool$pool$order))
    }),
    rogue = lapply(samples[c("exact", "counts", "weights", "pool")], function(data) {
      numbers(rogue_stats(data))
    }),
    excess = lapply(samples[c("exact", "over_range", "weights")], function(x) numbers(excess(x))),
    batch = c(numbers(released), numbers(glance(batch))),
    draws = seeded(1, c(
      rscg(20, model), rparetotail(5, 1:2), rloggamma(5, 1, 2, 3), rharmonicgen(5, "bsv")
    )),
    asymptote = c(scg_asymptote(c(1e4, 1e6), model), scg_asymptote(1e6, scg_model("thermal", 2)))
  )
}

# These fits extrapolate by the shape model, which may get better: see ?tail_extrapolation.
is_modelled <- function(fit) {
  fit$interval == "bias_aware" && fit$estimator %in% c("auto", "gpd", "moment")
}

# The two columns of `ends`, moved out to those of `released` wherever they lie inside them.
widened <- function(ends, released) {
  cbind(pmin(ends[, 1], released[, 1]), pmax(ends[, 2], released[, 2]))
}

# The order statistics may shorten an automatic fit's interval. The shape model's must meet the
# saved one.
expect_as_saved <- function(fit, found, saved, ...) {
  if (is_modelled(fit)) {
    meets <- found$conf_low <= saved$conf_high & saved$conf_low <= found$conf_high
    return(testthat::expect_true(all(meets)))
  }
  ends <- c("conf_low", "conf_high")
  if (fit$interval == "bias_aware") found[ends] <- widened(found[ends], saved[ends])
  testthat::expect_equal(found, saved, ...)
}
