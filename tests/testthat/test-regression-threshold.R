test_that("the threshold is the conditional quantile, under a shift, a factor or both", {
  set.seed(1)
  x <- runif(20000, -1, 1)
  for (effect in list(c(30, 0), c(0, 4), c(-3, 1))) {
    law <- function(p) effect[1] * x + exp(effect[2] * x) * (p^-0.4 - 1) / 0.4
    y <- law(runif(20000))
    fit <- tail_regression(y ~ x, k = 2000)
    expect_identical(fit$k, 2000L)
    scale <- exp(effect[2] * x) * 0.1^-0.4
    expect_lt(sqrt(mean(((fit$threshold - law(0.1)) / scale)^2)), 0.08)
    expect_lt(abs(coef(fit)[[2]] - effect[2]), 3 * sqrt(vcov(fit)[2, 2]))
  }
})

test_that("each level of a factor gets its share, whatever its gamma", {
  set.seed(2)
  data <- data.frame(site = gl(2, 4000), y = c(gpd_draws(4000, -0.2), gpd_draws(4000, 1.5)))
  fit <- tail_regression(y ~ site, data, gamma = ~site, k = 400)
  expect_equal(
    c(tapply(data$y > fit$threshold, data$site, sum)), c("1" = 200, "2" = 200), tolerance = 0.15
  )
  rare <- data.frame(site = rep(c("common", "rare"), c(9900, 100)), y = rnorm(10000))
  expect_gte(sum((rare$y > tail_regression(y ~ site, rare)$threshold)[9901:10000]), 10)
})

test_that("the threshold stays above an atom", {
  set.seed(3)
  x <- runif(6000)
  y <- rexp(6000) * (runif(6000) < 0.4 * x^3)
  fit <- tail_regression(y ~ x)
  expect_gte(min(fit$threshold), 0)
  expect_lt(abs(coef(fit)[[3]]), 0.2)
})

test_that("a coarse grid leaves the quantiles smooth and near the truth", {
  data <- transform(sloped(20000), y = round(y))
  x <- seq(0, 1, 0.02)
  fit <- tail_regression(y ~ x, data)
  found <- quantile(fit, 0.95, data.frame(x))$estimate
  expect_lt(max(abs(found / sloped_quantile(x, 0.05) - 1)), 0.06)
  expect_lt(max(abs(diff(found, differences = 2))), 0.01)
  expect_true(glance(fit)$ok)
})

test_that("rows that are censored below the threshold count by their chance of exceeding it", {
  data <- sloped(20000)
  limit <- withr::with_seed(2, 3 * gpd_draws(20000, 0.5))
  seen <- transform(data, lost = y > limit, y = pmin(y, limit))
  at <- data.frame(x = c(0.1, 0.9))
  fits <- list(
    tail_regression(y ~ x, seen, censored = lost, k = 1500),
    tail_regression(y ~ x, seen, censored = lost, threshold = 3)
  )
  for (fit in fits) {
    # Their errors are 4%. Taken as they stand, the values would put these a third too low.
    expect_lt(max(abs(log(quantile(fit, 0.95, at)$estimate / sloped_quantile(at$x, 0.05)))), 0.12)
  }
})

test_that("intervals cover with the automatic threshold, and allow for its error", {
  found <- sapply(1:60, function(seed) {
    fit <- tail_regression(y ~ x, sloped(1000, seed))
    far <- quantile(fit, 0.9999, data.frame(x = 0.9))
    c(confint(fit, 2) - 0.8, c(far$conf_low, far$conf_high) - sloped_quantile(0.9, 1e-4))
  })
  expect_gte(mean(found[1, ] < 0 & found[2, ] > 0), 0.88)
  expect_gte(mean(found[3, ] < 0 & found[4, ] > 0), 0.88)

  # The variance of ln(scale) gains gamma^2 (1 - rate) on its own 1 + 2 gamma.
  set.seed(4)
  data <- data.frame(x = runif(20000), y = gpd_draws(20000, 2))
  fit <- tail_regression(y ~ x, data, k = 2000)
  given <- tail_regression(y ~ x, data, threshold = fit$threshold)
  expect_equal(coef(given), coef(fit))
  expect_equal(vcov(fit)[2, 2] / vcov(given)[2, 2], 1 + 4 * 0.9 / 5, tolerance = 0.1)
})
