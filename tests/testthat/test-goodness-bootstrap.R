resample <- function(fit, seed = 1) seeded(seed, draw_resample(fit))$data
kinds <- every_kind(2e4)

test_that("resamples are taken as the data were", {
  drawn <- lapply(kinds, function(data) resample(tail_fit(data, k = 4000)))
  expect_identical(lapply(drawn, function(data) setdiff(data_kinds(data), "counts"))[-1],
    lapply(kinds, function(data) setdiff(data_kinds(data), "counts"))[-1]
  )
  expect_true(is_whole(drawn$counts$x))
  expect_identical(drawn$bins$breaks, kinds$bins$breaks)
  expect_true(all(drawn$resolution$x %in% c(3:254, Inf)))
  expect_lte(max(drawn$upper$x), 50)
  censored <- weighted.mean(drawn$censored$censored, drawn$censored$counts)
  expect_equal(censored, mean(kinds$censored$censored), tolerance = 0.05)
  slope <- coef(lm(log(weights) ~ log(x), drawn$weights[c("x", "weights")]))[[2]]
  expect_equal(slope, -0.5, tolerance = 0.05)

  for (name in names(kinds)) {
    fits <- lapply(list(kinds[[name]], drawn[[name]]), tail_fit, k = 4000)
    expect_equal(fits[[2]]$n, fits[[1]]$n, tolerance = 0.03, info = name)
    expect_equal(fits[[2]]$gamma, fits[[1]]$gamma, tolerance = 0.1, info = name)
  }
  bare <- resample(tail_fit(floor(pareto(2000)) / 4, k = "stability"))
  expect_true(is.double(bare) && is_whole(4 * bare))
})

test_that("the tests keep their size on every kind", {
  skip_on_cran()
  p_values <- vapply(1:25, function(seed) {
    samples <- c(every_kind(800, seed), list(zeta_sample(5000, 2, seed)))
    vapply(samples, function(data) {
      fit <- tail_fit(data)
      c(seeded(seed, tail_test(fit, resamples = 9))$p.value, tail_test(fit, "lognormal")$p.value)
    }, double(2))
  }, matrix(0, 2, 7))
  expect_gt(min(rowMeans(p_values, dims = 2)), 0.3)
  expect_lte(mean(p_values[2, , ] < 0.05), 0.12)
})

test_that("and they reject a log-normal law on every kind", {
  x <- seeded(1, rlnorm(6000, 2))
  limit <- seeded(2, rlnorm(6000, 4))
  samples <- list(
    round(x), as_bins(x, c(0, 2^(0:16 / 2), Inf)), tail_data(x, weights = limit^0.3),
    tail_data(pmin(x, limit), censored = x > limit), tail_data(x[x < 100], upper = 100)
  )
  for (data in samples) {
    fit <- tail_fit(data, threshold = 6)
    expect_identical(seeded(1, tail_test(fit, resamples = 19))$p.value, 0.05)
    expect_lt(tail_test(fit, "lognormal")$p.value, 1e-4)
  }
})

test_that("the comparison on bins is the literal one", {
  breaks <- c(2^(0:7 / 2), Inf)
  data <- as_bins(seeded(1, rlnorm(900)), breaks)
  loglik <- function(tail) sum(data$counts * log(-diff(tail(breaks)) / tail(1)))
  best <- function(law) optimize(law, c(0.05, 9), maximum = TRUE, tol = 1e-10)$objective
  ratio <- best(function(alpha) loglik(function(x) x^-alpha)) -
    best(function(rate) loglik(function(x) exp(-rate * x)))
  fit <- tail_fit(data, threshold = 1)
  expect_equal(unname(tail_test(fit, "exponential")$estimate), ratio, tolerance = 1e-6)
  expect_equal(fit$statistics$against_exponential, ratio, tolerance = 1e-4)
})
