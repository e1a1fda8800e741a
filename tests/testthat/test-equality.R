test_that("two fits are compared by Wald's statistic", {
  first <- tail_fit(pareto(2000, 0.5), k = 400)
  second <- tail_fit(pareto(2000, 0.6, seed = 2), k = 900)
  z <- log(first$gamma / second$gamma) / sqrt(1 / 400 + 1 / 900)
  expect_equal(tail_test(first, second)$p.value, 2 * pnorm(-abs(z)))
  light <- tail_fit(gen_pareto(2000, -0.2), "gpd", 900)
  z <- (first$gamma - light$gamma) / sqrt(first$se^2 + light$se^2)
  expect_equal(unname(tail_test(first, light)$statistic), z^2)
  expect_match(printed(tail_test(first, light)), "first and light")
  no_error <- tail_fit(pareto(100), est_custom(function(x, k, trim) 1), 50)
  expect_refused(tail_test(first, no_error), "estimate")
})

test_that("it keeps its size when the bodies differ, and has power", {
  p <- function(seed, gamma) {
    other <- tail_fit(burr(3000, 0.5, -2, seed + 1e3))
    tail_test(tail_fit(pareto(3000, gamma, seed)), other)$p.value
  }
  expect_lte(mean(vapply(1:100, p, 0, 0.5) < 0.05), 0.08)
  expect_gte(mean(vapply(1:100, p, 0, 0.7) < 0.05), 0.8)
})

test_that("a second run on a narrower range agrees with a model fit of the first", {
  narrow <- tail_fit(optical(1e4, limit = 2e5, seed = 2))
  expect_gt(tail_test(scg_fit(optical(1e4, limit = 1e7), "thermal"), narrow)$p.value, 0.05)
})

test_that("a batch is tested as a whole, and says what it left out", {
  samples <- lapply(1:4, function(seed) pareto(500, seed = seed))
  batch <- tail_batch(samples, k = 200)
  test <- tail_test(batch)
  expect_equal(unname(c(test$statistic, test$parameter)), c(200 * 3 * var(log(batch$gamma)), 3))
  mixed <- tail_batch(c(samples, list(pareto(500, 2), 1)), k = 200)
  expect_warning(expect_lt(tail_test(mixed)$p.value, 1e-6), "1 sample", class = "roguetail_warning")
  expect_refused(tail_test(batch[1, ]), "too_short")
  expect_refused(tail_test(batch, "gpd"), "argument")
})
