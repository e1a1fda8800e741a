test_that("a fit at a given k is Hill's, with the classical interval", {
  x <- pareto(1000, 2)
  fit <- tail_fit(x, k = 100, level = 0.9)
  expect_equal(fit$gamma, ref_hill(x, 100))
  expect_equal(fit$alpha, 1 / fit$gamma)
  expect_equal(fit$conf_int, fit$gamma * (1 + qnorm(c(0.05, 0.95)) / 10))
  expect_identical(
    fit[c("k", "trim", "threshold", "n", "estimator", "selector")],
    list(
      k = 100L, trim = 0L, threshold = descending(x)[101], n = 1000L, estimator = "hill",
      selector = "fixed"
    )
  )
})

test_that("a threshold sets k", {
  x <- pareto(1000)
  expect_identical(tail_fit(x, threshold = 5)$gamma, tail_fit(x, k = sum(x > 5))$gamma)
  expect_identical(tail_fit(x, threshold = descending(x)[51])$k, 50L)
  expect_identical(tail_fit(x, threshold = 1)$k, 999L)
  expect_refused(tail_fit(x, threshold = 1e9), "k", "Choose one below")
  expect_refused(tail_fit(x, k = 10, threshold = 5), "k", "not both")
})

test_that("trim, a level and Inf all trim, and trim wins", {
  x <- pareto(1000)
  j <- sum(x >= 50)
  expected <- ref_hill(x, 300, j)
  expect_equal(tail_fit(x, k = 300, saturation = 50)$gamma, expected)
  expect_equal(tail_fit(x, k = 300, saturation = 5, trim = j)$gamma, expected)
  over <- replace(x, x >= 50, Inf)
  expect_equal(tail_fit(over, k = 300, saturation = "none")$gamma, expected)
  expect_identical(tail_fit(over, k = 300, trim = 1)$trim, j)
  expect_identical(tail_fit(over, k = 300, trim = j + 2)$trim, j + 2L)
})

test_that("gamma depends on neither the unit nor the order", {
  x <- burr(2000, 0.7)
  for (name in setdiff(estimator_names, "gamma_mle")) {
    gamma <- function(x) tail_fit(x, name, k = 300, trim = 3)$gamma
    for (unit in c(1e-300, 1.6e-19, 1e300)) {
      expect_equal(gamma(x * unit), gamma(x), tolerance = 1e-9)
    }
    expect_identical(gamma(rev(x)), gamma(x))
  }
  for (selector in quick_selectors()) {
    fit <- function(x) seeded(1, tail_fit(x, k = selector))[c("gamma", "k", "conf_int")]
    expect_equal(fit(rev(x) * 3e-200), fit(x), tolerance = 1e-9)
  }
})

test_that("impossible arguments are refused", {
  x <- pareto(100)
  for (k in list(0, -1, 100, 2.5, NA_real_, Inf, c(5, 6), 1e12)) {
    expect_refused(tail_fit(x, k = k), "k")
  }
  for (trim in list(-1, 99, 1.5, NA, "a", 1:2)) {
    expect_refused(tail_fit(x, trim = trim), "k", "trim")
  }
  expect_refused(tail_fit(x, k = 5, trim = 5), "k", "includes the 5 trimmed")
  expect_refused(tail_fit(x, level = 95), "argument", "between 0 and 1")
  expect_refused(tail_fit(x, threads = 0), "argument")
  expect_refused(tail_fit(x, saturation = -1), "argument")
  expect_refused(tail_fit(x, saturation = 0.5), "saturated")
  expect_refused(tail_fit(c(rep(9, 5), 1:5), k = 3), "estimate", "tied")
})

test_that("misspellings get a suggestion, and the user's call is blamed", {
  x <- pareto(100)
  expect_refused(tail_fit(x, treshold = 2), "argument", "Did you mean `threshold`")
  expect_refused(tail_fit(x, "hil"), "method", "Did you mean `hill`")
  expect_refused(tail_fit(x, k = "guillou"), "method", "guillou_hall")
  expect_refused(tail_fit(x, ""), "method")
  expect_refused(tail_fit(x, "gamma_mle", shape = 2), "argument", "est_gamma_mle")
  expect_refused(tail_fit(x, "hill", 10, 3), "argument", "no name")
  expect_identical(conditionCall(expect_error(tail_fit(x, k = 0))), quote(tail_fit(x, k = 0)))
})

test_that("a name, a constructor and its call are the same method", {
  x <- pareto(300)
  expect_identical(tail_fit(x, est_qq, k_ks), tail_fit(x, "qq", "ks"))
  expect_identical(tail_fit(x, est_qq(), k_ks()), tail_fit(x, "qq", "ks"))
})

test_that("a fit is small and survives saving", {
  fit <- tail_fit(pareto(3e5))
  file <- withr::local_tempfile()
  saveRDS(fit, file)
  expect_identical(readRDS(file), fit)
  expect_lt(file.size(file), 2e4)
})
