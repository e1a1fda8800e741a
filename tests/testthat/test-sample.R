test_that("containers give the result of the plain vector", {
  x <- round(100 * pareto(300, 0.5))
  plain <- tail_fit(x)
  forms <- list(
    as.integer(x), ts(x), setNames(x, seq_along(x)), matrix(x), data.frame(x), array(x), I(x)
  )
  for (form in forms) expect_identical(tail_fit(form), plain)
  skip_if_not_installed("bit64")
  expect_identical(tail_fit(bit64::as.integer64(x)), plain)
  expect_refused(tail_fit(bit64::as.integer64(c(x, NA))), "missing")
})

test_that("zeros and negatives count in n and nowhere else", {
  x <- pareto(300)
  fit <- tail_fit(c(0, -0, -5, -Inf, x))
  expect_identical(fit$n, 304L)
  expect_identical(fit$gamma, tail_fit(x)$gamma)
  expect_refused(tail_fit(c(0, x), k = 300), "k", "must be positive")
})

test_that("missing values need na.rm, and are then counted", {
  x <- pareto(300)
  expect_refused(tail_fit(c(x, NA)), "missing", "na.rm")
  expect_refused(tail_path(c(x, NaN)), "missing")
  fit <- tail_fit(c(NA, x, NaN), na.rm = TRUE)
  expect_identical(fit[c("gamma", "n")], tail_fit(x)[c("gamma", "n")])
  expect_match(printed(fit), "Left out 2 missing values")
})

test_that("unusable data are refused with a remedy", {
  expect_refused(tail_fit(factor(1:50)), "data", "as.character")
  expect_refused(tail_fit(letters), "data", "as.numeric")
  expect_refused(tail_fit(data.frame(a = 1:50, b = 1:50)), "data", "tail_batch")
  expect_refused(tail_fit(matrix(1:100, 50)), "data", "2 columns")
  for (x in list(NULL, list(1, 2), c(TRUE, FALSE), 1i, Sys.Date(), mean)) {
    expect_refused(tail_fit(x), "data")
  }
  expect_refused(tail_fit(numeric()), "too_short", "empty")
  expect_refused(tail_fit(data.frame()), "too_short", "empty")
  expect_refused(tail_fit(-(1:50), "hill"), "too_short", "`-x`")
  expect_refused(tail_fit(rep(Inf, 50)), "too_short", "attenuate")
  expect_refused(tail_fit(rep(3, 50)), "constant")
  expect_refused(tail_fit(1:3e9), "limit")
})

test_that("the caller's vector and the random stream are left alone", {
  x <- pareto(5e4)
  copy <- x + 0
  withr::local_seed(1)
  before <- .Random.seed
  tail_fit(x)
  tail_path(x)
  expect_identical(x, copy)
  expect_identical(.Random.seed, before)
})

test_that("the sort agrees with sort(), in whole and in part", {
  samples <- seeded(1, list(
    rt(2e5, 1), 10^runif(1e5, -320, 308), round(pareto(1e5)), c(1 + runif(1e5) * 1e-12, 1e300),
    c(rep(Inf, 30000), rexp(1000)), as.double(1:70000)
  ))
  for (x in samples) {
    expected <- descending(x)
    over <- sum(x == Inf)
    expect_identical(tail_path(x, trim = 0)$threshold, expected[-seq_len(over + 1)])
    expect_identical(tail_path(x, k = over + 1:200, trim = 0)$threshold, expected[over + 2:201])
  }
})
