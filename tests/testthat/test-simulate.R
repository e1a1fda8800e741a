test_that("draws follow the law above the threshold, and the data below it", {
  x <- seeded(1, rt(5000, 3))
  for (estimator in c("auto", "qq", law_estimators)) {
    fit <- tail_fit(x, estimator, 300)
    draws <- unlist(simulate(fit, 10, seed = 1))
    expect_length(draws, 5e4)
    level <- quantile(fit, 0.99)$estimate
    expect_equal(mean(draws > level), 0.01, tolerance = 0.15)
    expect_lt(suppressWarnings(ks.test(draws, x))$statistic, 0.05)
  }
})

test_that("a body that the sketch does not reach is drawn too", {
  x <- pareto(5e4)
  draws <- simulate(tail_fit(x, k = 100), seed = 1)$sim_1
  expect_lt(suppressWarnings(ks.test(draws, x))$statistic, 0.05)
})

test_that("draws lie on the grid and below the limit, and refit to the same gamma", {
  kinds <- every_kind()
  for (data in kinds[c("counts", "bins", "weights", "censored")]) {
    fit <- tail_fit(data)
    expect_equal(tail_fit(simulate(fit, seed = 1)$sim_1)$gamma, fit$gamma, tolerance = 0.2)
  }
  whole <- simulate(tail_fit(kinds$counts), seed = 1)$sim_1
  expect_identical(whole, round(whole))
  expect_lte(max(simulate(tail_fit(kinds$upper), seed = 1)), 50)
})

test_that("a seed fixes the draws, and leaves the generator alone", {
  withr::local_seed(1)
  state <- .Random.seed
  fit <- tail_fit(pareto(200))
  expect_identical(simulate(fit, 2, seed = 5), simulate(fit, 2, seed = 5))
  expect_identical(.Random.seed, state)
  expect_refused(simulate(fit, 0), "argument")
})
