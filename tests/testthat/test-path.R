test_that("a whole path has every usable k, and each row is that fit", {
  x <- c(-1, 0, 1 + burr(400))
  for (name in estimator_names) {
    path <- tail_path(x, name, trim = 3)
    expect_identical(names(path)[1:4], c("k", "threshold", "gamma", "se"))
    expect_identical(max(path$k), 399L)
    fit <- tail_fit(x, name, k = 200, trim = 3)
    expect_equal(unlist(path[path$k == 200, 2:4]), unlist(fit[names(path)[2:4]]), tolerance = 1e-6)
  }
  expect_identical(tail_path(x, trim = 3)$k, 4:399)
})

test_that("given lengths keep their order and their repeats", {
  x <- pareto(200)
  k <- c(50, 5, 50, 199)
  for (name in c("hill", "qq", "gamma_mle")) {
    whole <- tail_path(x, name)
    expect_equal(tail_path(x, name, k)$gamma, whole$gamma[match(k, whole$k)])
  }
})

test_that("a k with no estimate is NA, with a warning", {
  x <- c(rep(50, 4), 1:9)
  expect_warning(path <- tail_path(x, "etf", c(3, 10)), "k = 3", class = "roguetail_warning")
  expect_identical(is.na(path$gamma), c(TRUE, FALSE))
  expect_identical(tail_path(x, "etf")$k, 5:12)
})

test_that("running sums stay accurate over many points and extreme magnitudes", {
  n <- if (identical(Sys.getenv("NOT_CRAN"), "true")) 1e7 else 1e5
  # These logarithms lie on the QQ line, and their spacings have a closed-form mean.
  x <- 1e300 * (1:n)^-0.01
  k <- n - 1
  expect_equal(tail_path(x, "qq", k, trim = 0)$gamma, 0.01, tolerance = 1e-10)
  expect_equal(
    tail_path(x, k = k, trim = 0)$gamma, 0.01 * (log(n) - lgamma(n) / k), tolerance = 1e-10
  )
  expect_equal(tail_path(10^c(300, 100, -100, -300))$gamma, c(200, 300, 400) * log(10))
})
