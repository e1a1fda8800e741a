# Each shock is repeated in the next `size` - 1 readings, a little weaker each time.
echoed <- function(n, size = 4, seed = 1) {
  shocks <- stats::embed(1 / seeded(seed, rexp(n + size - 1)), size)
  do.call(pmax, lapply(seq_len(size), function(i) 0.95^(i - 1) * shocks[, i]))
}
echoed_index <- 1 / sum(0.95^(0:3))

autoregressive <- function(n, phi, seed = 1) {
  as.vector(stats::filter(seeded(seed, rcauchy(n)), phi, "recursive"))
}

test_that("the extremal index is that of the closed forms", {
  expect_equal(tail_fit(echoed(4e4))$extremal_index, echoed_index, tolerance = 0.1)
  for (phi in c(0.3, 0.6, 0.9)) {
    expect_equal(tail_fit(autoregressive(1e5, phi))$extremal_index, 1 - phi, tolerance = 0.15)
  }
  # An echo three readings later leaves no two neighbours large.
  shocks <- pareto(2e4)
  late <- pmax(shocks, c(1, 1, 1, 0.99 * utils::head(shocks, -3)))
  expect_equal(tail_fit(late)$extremal_index, 0.5, tolerance = 0.15)
})

test_that("readings that are each given four times are worth what they were", {
  x <- pareto(5000)
  fit <- tail_fit(rep(x, each = 4) * seeded(2, 1 + runif(2e4, 0, 1e-3)), k = 4000)
  expect_equal(fit$statistics$inflation, 4, tolerance = 0.25)
  expect_false(check_ok(fit, "clustering"))
})

test_that("the interval holds on clustered series, and would not without the order", {
  holds <- function(x) prod(tail_fit(x)$conf_int - 1) < 0
  runs <- vapply(1:80, function(seed) {
    x <- 1 / pnorm(as.vector(stats::filter(seeded(seed, rnorm(3000, 0, 0.436)), 0.9, "recursive")))
    c(holds(x), holds(sort(x)), holds(echoed(3000, seed = seed)))
  }, logical(3))
  expect_gte(min(rowMeans(runs)[-2]), 0.85)
  expect_lt(mean(runs[2, ]), 0.75)
  passes <- vapply(1:150, function(seed) glance(tail_fit(echoed(5000, seed = seed)))$ok, TRUE)
  expect_gte(mean(passes), 0.8)
  x <- echoed(5000)
  fit <- tail_fit(x)
  expect_match(printed(fit), "the extremal index is 0.2", fixed = TRUE)
  expect_gt(tail_fit(x, "gpd")$se, 1.5 * tail_fit(sort(x), "gpd")$se)
  width <- function(fit) diff(unlist(predict(fit, 20)[3:4]))
  expect_gt(width(fit), 1.5 * width(tail_fit(sort(x))))
})

test_that("pulses and return levels count clusters", {
  x <- echoed(5e4)
  # The largest of 1,000 readings is nearly that of 1,000 shocks.
  truth <- 1003 / log(2)
  for (fit in list(tail_fit(x), tail_fit(x, "gpd", 2000))) {
    found <- quantile(fit, 0.5, pulses = 1000)
    expect_equal(found$estimate, truth, tolerance = 0.35)
    expect_true(found$conf_low < truth && truth < found$conf_high)
    expect_equal(predict(fit, found$estimate, pulses = 1000)$estimate, 0.5)
    count <- 1 + 999 * fit$extremal_index
    expect_equal(return_level(fit, 10, 100)$estimate, quantile(fit, 1 - 1 / count)$estimate)
  }
  named <- function(x) quantile(tail_fit(x, k = 2000), 0.5, pulses = 1000)
  expect_identical(named(x), named(sort(x)))
})

test_that("independent readings give one fit in any order, in sorted groups and after zeros", {
  x <- burr(4000)
  fit <- tail_fit(x)
  grouped <- function(size, sign) x[order(seq_along(x) %/% size, sign * x)]
  orders <- list(
    seeded(2, sample(x)), sort(x), grouped(8, 1), grouped(50, -1), grouped(1000, 1),
    x[order(x > 1, seq_along(x))]
  )
  for (y in orders) {
    expect_equal(estimate(tail_fit(y)), estimate(fit))
    expect_identical(tail_fit(y)$extremal_index, 1)
  }
  for (y in orders[1:5]) expect_true(glance(tail_fit(y))$ok)
  padded <- tail_fit(c(double(3000), x))
  expect_equal(padded$conf_int, fit$conf_int)
  expect_true(glance(padded)$ok)
})

test_that("readings of no weight are not in the series", {
  x <- echoed(4000)
  weights <- seeded(1, runif(4000, 1, 2))
  padded <- tail_data(c(rep(1e9, 9000), x), weights = c(double(9000), weights))
  fields <- c("conf_int", "extremal_index", "diagnostics")
  expect_equal(tail_fit(padded)[fields], tail_fit(tail_data(x, weights = weights))[fields])
})

test_that("a series that decays after each shock is not taken for sorted", {
  x <- Reduce(function(last, shock) max(0.9 * last, shock), pareto(1e4), accumulate = TRUE)
  expect_equal(tail_fit(x)$extremal_index, 0.1, tolerance = 0.3)
})

test_that("a drifting pump is noticed, and clusters are not taken for a drift", {
  drifts <- function(x, fitter = tail_fit) !check_ok(fitter(x), "drift")
  run <- function(factors) {
    unlist(Map(function(f, seed) optical(200, gamma = 2 * f, seed = seed), factors, 1:50))
  }
  ramp <- run(seq(0.7, 1.3, length.out = 50))
  expect_true(drifts(ramp))
  expect_true(drifts(ramp, function(x) scg_fit(x, "thermal")))
  expect_true(drifts(ramp, function(x) tail_fit(x, "gpd", 500)))
  expect_true(drifts(run(1 + 0.3 * sin(1:50 / 4))))
  expect_false(drifts(run(rep(1, 50))))
  expect_lte(sum(vapply(1:40, function(seed) drifts(autoregressive(5000, 0.8, seed)), TRUE)), 1)
})

test_that("at a given k, the interval allows for clusters where asked", {
  # Each value comes four times, so the sample is worth a quarter of its size.
  once <- gen_pareto(3000, 0.3)
  x <- rep(once, each = 4) * seeded(1, runif(12000, 0.999, 1.001))
  width <- function(fit) diff(unlist(quantile(fit, 0.99)[3:4]))
  for (estimator in c("hill", "gpd")) {
    plain <- tail_fit(x, estimator, 1200, trim = 0)
    fit <- tail_fit(x, estimator, 1200, trim = 0, clusters = TRUE)
    single <- tail_fit(once, estimator, 300)
    expect_identical(fit$gamma, plain$gamma)
    expect_equal(c(fit$se / single$se, width(fit) / width(single)), c(1, 1), tolerance = 0.2,
      ignore_attr = TRUE
    )
    expect_match(printed(plain), "Use clusters = TRUE")
    expect_identical(c(check_ok(plain, "clustering"), check_ok(fit, "clustering")), c(FALSE, TRUE))
    expect_identical(tail_fit(once, estimator, 300, clusters = TRUE)$conf_int, single$conf_int)
  }
  folder <- withr::local_tempdir()
  batch <- function(...) tail_batch(list(x), k = 1200, ..., checkpoint = folder)$se
  expect_gt(batch(clusters = TRUE), 1.5 * batch())
})
