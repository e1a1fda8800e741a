holds <- function(fit, truth, level = 0.999) {
  intervals <- confint(fit, names(truth), level)
  all(intervals[, 1] <= truth & truth <= intervals[, 2])
}

test_that("the likelihood is pscg's, with every part of the bench", {
  for (depletion in c(1.5e4, 1e5, 1e9)) {
    x <- optical(1e4, "bsv", modes = 3, offset = 500, depletion = depletion)
    fit <- scg_fit(x, "bsv", list(modes = 3), free = c("offset", "depletion"))
    expect_identical(fit$trim, 0L)
    expect_equal(fit$groups$count, tabulate(findInterval(x, fit$groups$lower)))
    model <- do.call(scg_model, c("bsv", as.list(fit$maximum)))
    chances <- -diff(pscg(c(fit$groups$lower, Inf), model, FALSE))
    expect_lt(abs(fit$loglik - sum(fit$groups$count * log(chances))), 0.02)
    expect_true(holds(fit, c(gamma = 2, offset = 500, depletion = depletion)))
    expect_identical(attr(logLik(fit), "df"), 7)
  }
})

test_that("given modes remove the bias, and free ones widen the interval", {
  x <- optical(2e4, modes = 2)
  expect_gt(scg_fit(x, "thermal")$gamma, 2.2)
  given <- scg_fit(x, "thermal", list(modes = 2))
  expect_equal(given$gamma, 2, tolerance = 0.06)
  expect_equal(scg_fit(x, "bsv", list(modes = 4))$gamma, given$gamma)
  free <- scg_fit(x, "thermal", free = "modes")
  expect_true(holds(free, c(gamma = 2, modes = 2), 0.95))
  expect_gt(diff(free$conf_int), 2 * diff(given$conf_int))
  end <- confint(free, "modes", 0.9)[1]
  held <- scg_fit(x, "thermal", list(modes = end))
  expect_equal(2 * (free$loglik - held$loglik), qchisq(0.9, 1), tolerance = 0.1)
})

test_that("a fit reports the three only where they were set", {
  x <- optical(3000)
  expect_named(coef(scg_fit(x, "thermal")), scg_parameters)
  fit <- scg_fit(x, "thermal", list(modes = 1), free = "offset")
  expect_identical(tidy(fit)$term, c(scg_parameters, "modes", "offset"))
  expect_identical(fit$fixed, "modes")
  expect_equal(diff(confint(fit, "offset")[1, ])[[1]], 2 * qnorm(0.975) * sqrt(vcov(fit)[7, 7]))
  batch <- tail_batch(list(x), pump = "thermal", fixed = list(modes = 1), free = "offset")
  expect_identical(batch$offset, fit$model$offset)
})

test_that("a fit follows its readings through any shift and unit", {
  x <- optical(5000, limit = 1e6)
  dark <- seeded(2, rnorm(300, sd = 1e3))
  fits <- function(shift, unit) {
    move <- function(values) (values + shift) * unit
    list(
      scg_fit(move(x), "thermal", list(offset = move(0), limit = 1e6 * unit)),
      scg_fit(move(x), "thermal", free = "offset"), scg_fit(move(x), "thermal", dark = move(dark)),
      scg_fit(as_counts(move(round(x, -2))), "thermal", dark = move(dark))
    )
  }
  plain <- fits(0, 1)
  expect_equal(plain[[1]]$gamma, scg_fit(x, "thermal", list(limit = 1e6))$gamma)
  withr::local_pdf(NULL)
  for (shift in c(3e7, -5e6)) {
    Map(plain, fits(shift, 1e-6), f = function(fit, moved) {
      expect_equal(moved$gamma, fit$gamma, tolerance = 1e-3)
      expect_equal(moved$model$limit * 1e6, fit$model$limit, tolerance = 1e-3)
      expect_equal(moved$statistics$top * 1e6 - shift, fit$statistics$top)
      levels <- quantile(moved, 0.9)[2:4] * 1e6 - shift
      expect_equal(levels, quantile(fit, 0.9)[2:4], tolerance = 1e-2)
      used <- plan_measurement(moved)$used * 1e6 - shift
      expect_equal(used, plan_measurement(fit)$used, tolerance = 1e-2)
    })
  }
  expect_silent(plot(fits(-5e6, 1)[[3]]))
})

test_that("a dark run measures the offset, with its own error", {
  x <- optical(1e4, "bsv", offset = -300)
  error <- function(count) {
    dark <- seeded(1, rnorm(count, -300, 1e3))
    fit <- scg_fit(x, "bsv", dark = dark)
    expect_true(holds(fit, c(gamma = 2, offset = -300, detector_noise = 1e3)))
    sqrt(vcov(fit)["offset", "offset"]) / (sd(dark) / sqrt(count))
  }
  expect_equal(c(error(100), error(1e4)), c(1, 1), tolerance = 0.05)
  codes <- seeded(1, round(rnorm(1e5, 3.3, 0.7)))
  found <- measure_dark(codes, TRUE, FALSE)
  expect_equal(unname(found[c("offset", "noise")]), c(3.3, 0.7), tolerance = 0.003)
})

test_that("quantiles respect depletion, and ignore the limit", {
  x <- optical(3e4, depletion = 1e6, limit = 4e5)
  fit <- scg_fit(x, "thermal", free = "depletion")
  expect_gt(fit$trim, 300)
  far <- quantile(fit, 1 - 1e-7)
  expect_equal(far$estimate, fit$model$depletion, tolerance = 0.01)
  expect_true(far$conf_low < 1e6 && 1e6 < far$conf_high)
  expect_equal(c(far$conf_low, far$conf_high), c(confint(fit, "depletion")), tolerance = 0.01)

  known <- scg_fit(optical(3000), "thermal", list(depletion = 1e25))
  truth <- integrate(
    function(t) exp(-t) * qscg(log(0.01) - t, known$model, FALSE, TRUE), 0, 60,
    subdivisions = 1000
  )
  expect_silent(shortfall <- expected_shortfall(known, 0.99))
  expect_equal(shortfall$estimate, truth$value, tolerance = 1e-3)
})

test_that("a free depletion does not widen the interval of a quantile far below it", {
  width <- function(fit) with(quantile(fit, 0.9), conf_high - conf_low)
  for (level in c(1e5, 1e6)) {
    for (seed in c(1, 3, 6)) {
      x <- optical(1e4, "bsv", depletion = level, seed = seed)
      held <- scg_fit(x, "bsv", list(depletion = level))
      expect_equal(width(scg_fit(x, "bsv", free = "depletion")), width(held), tolerance = 0.02)
    }
  }
})

test_that("a free depletion that the data do not show stays clear of them", {
  for (seed in 1:6) {
    x <- optical(5000, seed = seed)
    fit <- scg_fit(x, "thermal", free = "depletion")
    expect_gt(predict(fit, max(x))$estimate * 5000, 0.05)
    expect_identical(confint(fit, "depletion", 0.999)[2], Inf)
  }
})

test_that("settings that conflict are refused", {
  x <- optical(1000)
  fit <- function(...) scg_fit(x, "thermal", ...)
  dark <- seeded(1, rnorm(20))
  expect_refused(fit(free = "ofset"), "argument", "Did you mean `offset`")
  expect_refused(fit(free = TRUE), "argument", "names")
  expect_refused(fit(list(modes = 2), free = "modes"), "argument", "both")
  expect_refused(fit(list(offset = 0), dark = dark), "argument", "not both")
  expect_refused(fit(list(limit = 1e6), free = "offset"), "argument", "known offset")
  expect_refused(fit(list(depletion = 2e3)), "argument", "above the fixed `depletion`")
  expect_refused(fit(dark = "none"), "argument", "numeric")
  expect_refused(fit(dark = dark[1:5]), "too_short", "needs 10")
  expect_refused(fit(dark = rep(3, 20)), "constant", "offset")
  expect_refused(fit(dark = c(dark, NA)), "missing", "na.rm")
  expect_refused(fit(dark = c(dark, Inf)), "data", "finite")
})
