x <- pareto(2e4)
fit <- tail_fit(x, threshold = 10, saturation = 1000)

test_that("the factor is the paper's ratio of usable values", {
  plan <- plan_measurement(fit, range = c(20, 200))
  expect_equal(plan$factor, sum(x > 10 & x < 1000) / sum(x > 20 & x < 200), tolerance = 0.06)
  expect_identical(plan_measurement(fit)$factor, 1)
  expect_match(printed(plan), "Using 20.0 to 200 in place of")
})

test_that("the planned pulses give the wanted precision, and the limit the wanted share", {
  plan <- plan_measurement(fit, precision = 0.02, saturated = 0.003)
  again <- pareto(plan$pulses, seed = 2)
  next_fit <- tail_fit(again, threshold = 10, saturation = 1000)
  expect_equal(diff(next_fit$conf_int) / 2 / next_fit$gamma / 0.02, 1, tolerance = 0.05)
  expect_equal(mean(again > plan$limit) / 0.003, 1, tolerance = 0.25)
})

test_that("what cannot be planned is refused", {
  expect_refused(plan_measurement(x), "argument")
  expect_refused(plan_measurement(fit, range = c(5, 2)), "argument")
  expect_refused(plan_measurement(fit, range = c(0.1, 0.2)), "argument")
  expect_refused(plan_measurement(tail_fit(x, est_custom(function(...) 1), 50)), "estimate")
})
