x <- optical(1e4, "bsv", limit = 1e6)
fit <- scg_fit(x, "bsv")

grouped_loglik <- function(fit, values) {
  model <- do.call(scg_model, c(fit$pump, as.list(values)))
  sum(fit$groups$count * log(-diff(pscg(c(fit$groups$lower, Inf), model, FALSE))))
}

test_that("the groups count the data, and the likelihood is pscg's at its maximum", {
  expect_equal(fit$groups$count, tabulate(findInterval(x, fit$groups$lower)))
  best <- grouped_loglik(fit, fit$maximum)
  expect_lt(abs(fit$loglik - best), 0.01)
  for (i in 1:5) {
    for (factor in c(0.98, 1.02)) {
      expect_lt(grouped_loglik(fit, replace(fit$maximum, i, fit$maximum[i] * factor)), best)
    }
  }
})

test_that("every parameter is recovered from a large sample", {
  models <- list(
    scg_model("thermal", 3, 500, 1.2, 100, Inf, 30), scg_model("bsv", 3, 2000, 0.8, 300, Inf, 100),
    scg_model("bsv", 2, 50, 0.7, 0, Inf, 0), scg_model("thermal", 2, 200, 1, 20, Inf, 0)
  )
  for (model in models) {
    found <- scg_fit(seeded(1, rscg(3e5, model)), model$pump)
    intervals <- confint(found, scg_parameters, 0.9999)
    truth <- unlist(model[scg_parameters])
    expect_true(all(intervals[, 1] <= truth * (1 + 1e-9) & truth <= intervals[, 2] * (1 + 1e-9)))
    expect_equal(found$gamma, model$gamma, tolerance = 0.03)
    expect_true(glance(found)$ok)
  }
})

test_that("with all else known, the fit is the closed form", {
  x <- optical(5000, pump_noise = 0, floor = 0, detector_noise = 0)
  known <- list(gain = 200, pump_noise = 0, floor = 0, detector_noise = 0)
  found <- scg_fit(x, "thermal", known)
  exact <- 2 * mean(asinh(sqrt(x / 200)))
  expect_equal(found$gamma, exact, tolerance = 0.004)
  expect_equal(found$se, exact / sqrt(5000), tolerance = 0.02)
  expect_identical(as.list(coef(found)[-1]), known)
  expect_identical(attr(logLik(found), "df"), 1)
})

test_that("the interval's ends are where the profile falls by the chi-squared value", {
  for (end in confint(fit, "gamma", level = 0.9)) {
    held <- scg_fit(x, "bsv", list(gamma = end))
    expect_equal(2 * (fit$loglik - held$loglik), qchisq(0.9, 1), tolerance = 0.06)
    expect_identical(held$conf_int, c(end, end))
  }
})

test_that("the fit follows the unit, and ignores the order", {
  for (unit in c(1.6e-19, 1e200)) {
    scaled <- scg_fit(rev(x) * unit, "bsv")
    expect_equal(coef(scaled) / c(1, unit, 1, unit, unit), coef(fit), tolerance = 1e-3)
    expect_equal(scaled$loglik, fit$loglik, tolerance = 1e-7)
  }
})

test_that("saturation is censored, however it is made known", {
  expect_gte(fit$trim, sum(x > 995000))
  whole <- optical(1e4, "bsv")
  others <- list(
    scg_fit(x, "bsv", saturation = 1e6), scg_fit(x, "bsv", list(limit = 1e6)),
    scg_fit(replace(whole, whole > 1e6, Inf), "bsv"), scg_fit(pmin(whole, 1e6), "bsv")
  )
  for (other in others) expect_equal(other$gamma, fit$gamma, tolerance = 0.01)
  expect_equal(fit$model$limit, 1e6, tolerance = 1e-3)
})

test_that("the tail-only mode does not look below its threshold", {
  tail_only <- function(x) scg_fit(x, "bsv", threshold = 6e3)
  found <- tail_only(x)
  expect_equal(tail_only(ifelse(x < 6e3, x / 2, x))$gamma, found$gamma, tolerance = 1e-3)
  expect_identical(found$k, sum(x > 6e3))
  expect_match(printed(found), "floor 0.00 fixed|floor 0 fixed")
})

test_that("a wrong or weak model is flagged", {
  expect_false(check_ok(scg_fit(burr(1e4), "thermal"), "model_fit"))
  expect_false(check_ok(scg_fit(seeded(1, rlnorm(1e4, 0, 2.8)), "bsv"), "model_fit"))
  expect_false(check_ok(scg_fit(optical(1e4, "bsv", 1, pump_noise = 0), "bsv"), "identification"))
  expect_false(check_ok(scg_fit(optical(1e5, "bsv", 3), "thermal"), "pump"))
  expect_false(check_ok(scg_fit(x, "bsv", list(gain = 1e-60, pump_noise = 0)), "bounds"))
  expect_match(printed(scg_fit(optical(5000), "bsv")), "rests on your choice of pump")
})

test_that("it has the methods of a fit", {
  expect_identical(tidy(fit)$term, scg_parameters)
  expect_equal(sqrt(vcov(fit)[1, 1]), fit$se)
  expect_equal(unname(confint(fit)[1, ]), fit$conf_int)
  expect_equal(AIC(fit), 10 - 2 * fit$loglik)
  expect_equal(fit$rival$loglik, scg_fit(x, "thermal")$loglik, tolerance = 1e-6)
  expect_identical(c(nobs(fit), nrow(as.data.frame(fit))), c(10000L, 1L))
  expect_match(printed(summary(fit)), "The model fits the data")
  expect_identical(simulate(fit, 2, seed = 3)$sim_1, seeded(3, rscg(1e4, fit$model)))
})

test_that("bad arguments are refused", {
  expect_refused(scg_fit(x), "argument", "pump")
  expect_refused(scg_fit(x, "bsv", list(gian = 1)), "argument", "Did you mean `gain`")
  expect_refused(scg_fit(x, "bsv", list(gain = -1)), "argument", "gain")
  expect_refused(scg_fit(x, "bsv", list(200)), "argument", "names")
  expect_refused(scg_fit(x[1:30], "bsv"), "too_short")
  expect_refused(scg_fit(x, "bsv", threshold = 2e6), "too_short")
})

test_that("it takes counts, bins and an upper limit", {
  x <- optical(2e4, seed = 3)
  whole <- scg_fit(x, "thermal")
  codes <- 250 * round(pmin(x, 1e6) / 250)
  expect_equal(scg_fit(as_counts(codes), "thermal")[1:15], scg_fit(codes, "thermal")[1:15])
  for (breaks in list(c(-3000 + 0:36 * 250, 10^(38:60 / 10)), 10^(20:60 / 10))) {
    fit <- scg_fit(as_bins(x, c(-Inf, breaks, Inf)), "thermal")
    expect_lt(max(abs(coef(fit) / coef(whole) - 1)[c("gamma", "floor", "detector_noise")]), 0.06)
    expect_true(check_ok(fit, "model_fit"))
  }

  fit <- scg_fit(tail_data(x[x < 1e5], upper = 1e5), "thermal", list(gain = 200, pump_noise = 1))
  expect_lt(abs(fit$gamma - 2), min(0.12, 3 * fit$se))
  model <- do.call(scg_model, c("thermal", as.list(fit$maximum)))
  chances <- diff(pscg(c(-Inf, fit$groups$upper), model)) / pscg(1e5, model)
  expect_equal(fit$loglik, sum(fit$groups$count * log(chances)), tolerance = 1e-5)
  expect_lte(max(simulate(fit, seed = 1)), 1e5)
  expect_match(printed(fit), "above 100,000 were not recorded")
})
