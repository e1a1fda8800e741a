x <- c(8, 4, 4, 1, 0, -3, Inf, 2)

test_that("the survival function counts every observation", {
  etf <- tail_etf(x)
  expect_identical(etf$x, c(8, 4, 2, 1))
  expect_equal(etf$probability, sapply(etf$x, function(u) mean(x >= u)))
})

test_that("the QQ table has the paper's points", {
  qq <- tail_qq(x)
  expect_equal(qq$theoretical, -log(2:6 / 8))
  expect_equal(qq$log_x, log(c(8, 4, 4, 2, 1)))
})

test_that("the mean excess is the mean over each threshold", {
  y <- round(10 * pareto(200, 0.5))
  table <- tail_mean_excess(y)
  expect_equal(table$mean_excess, sapply(table$threshold, function(u) mean(y[y > u] - u)))
  expect_equal(tail_mean_excess(x)$mean_excess[1], (4 + 4) / 1)
  expect_true(all(is.finite(tail_mean_excess(c(1.7e308, 1.6e308, 1.5e308, 1))$mean_excess)))
})

test_that("histograms agree with hist(), and lose nothing", {
  y <- seeded(1, rt(500, 2))
  linear <- tail_histogram(y, 12, "linear")
  expected <- hist(y, seq(min(y), max(y), length.out = 13), right = FALSE, plot = FALSE)
  expect_equal(linear$density, expected$density)
  logged <- tail_histogram(y, 7)
  expect_equal(diff(log(logged$lower)), rep(diff(range(log(y[y > 0]))) / 7, 6))
  expect_identical(sum(logged$count), sum(y > 0))
  expect_refused(tail_histogram(y, 1e9), "limit")
  expect_refused(tail_histogram(y, scale = "logs"), "argument", "Did you mean")
})

test_that("a mean excess has the standard error of a mean", {
  x <- round(burr(300), 1) + 1
  table <- tail_mean_excess(x)
  literal <- vapply(table$threshold, function(u) sd(x[x > u]) / sqrt(sum(x > u)), 0)
  expect_equal(table$se, literal)
  expect_equal(tail_mean_excess(x * 1e300)$se, 1e300 * literal)
})
