test_that("update() repeats a fit with other arguments", {
  x <- burr(1000)
  fit <- tail_fit(x, k = 100, level = 0.9)
  expect_identical(estimate(update(fit, k = 200)), estimate(tail_fit(x, k = 200, level = 0.9)))
  expect_identical(update(fit), fit)
  expect_identical(update(fit, threshold = 5)$k, sum(x > 5))
  expect_identical(estimate(update(fit, k = NULL, level = NULL)), estimate(tail_fit(x)))
  expect_identical(update(fit, x = x[1:500])$n, 500L)
  light <- optical(1000)
  expect_identical(update(scg_fit(light, "thermal"), pump = "bsv")$pump, "bsv")
  expect_refused(update(fit, "gpd"), "argument", "Name each")
  expect_refused(update(fit, levle = 0.5), "argument", "level")
  old <- readRDS(test_path("stored", "fits-1.rds"))[[1]]$fit
  expect_refused(update(old, k = 20), "method", "earlier version")
})

test_that("a call survives saving, and takes no part in comparisons", {
  x <- y <- pareto(500)
  fit <- unserialize(serialize(tail_fit(x, k = 50), NULL))
  expect_identical(getCall(fit), quote(tail_fit(x = x, k = 50)))
  expect_true(identical(fit, tail_fit(y, "auto", 50)))
  expect_true(all.equal(fit, tail_fit(y, "auto", 50)))
  expect_output(str(fit), "origin")
  expect_output(print(unclass(fit)), "origin")
})

test_that("a call does not keep the data", {
  x <- pareto(1e5)
  fit <- do.call(tail_fit, list(tail_data(x, upper = 1e9), k = 100))
  expect_lt(as.numeric(object.size(getCall(fit))), 2000)
  expect_refused(update(fit, k = 50), "argument", "`x`")
  expect_identical(update(fit, x = x)$gamma, tail_fit(x, k = 100)$gamma)
})
