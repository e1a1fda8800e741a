x <- zeta_sample(3000, 1.2)
zeta <- function(...) unname(unlist(tail_fit(..., estimator = "zeta")[c("gamma", "se")]))

test_that("it is the zeta law's maximum likelihood", {
  expect_equal(zeta(x, threshold = 0.5), ref_zeta(x, 1), tolerance = 1e-5)
  expect_equal(zeta(x, threshold = 3), ref_zeta(x[x > 3], 4), tolerance = 1e-5)
  far <- round(1e4 * pareto(300))
  expect_equal(zeta(far, k = 200)[1], ref_hill(far, 200), tolerance = 1e-4)
  expected <- ref_zeta(x[x > 1 & x < 12], 2, sum(x >= 12), 12)
  expect_equal(zeta(pmin(x, 12), threshold = 1), expected, tolerance = 1e-5)
})

test_that("a k within a run of ties uses the whole run, along a path too", {
  k <- sum(x > 3) + c(0, 1, sum(x == 3))
  path <- tail_path(x, "zeta", k)
  expect_equal(path$gamma[1], ref_zeta(x[x > 3], 4)[1], tolerance = 1e-6)
  expect_equal(path$gamma[2:3], rep(ref_zeta(x[x >= 3], 3)[1], 2), tolerance = 1e-6)
  expect_match(printed(tail_fit(x, "zeta", k[2])), sprintf("Used %d values from 3.00", k[3]))
})

test_that("it extrapolates along the zeta law", {
  fit <- tail_fit(x, "zeta", threshold = 1)
  s <- 1 + fit$alpha
  at <- c(1, 2, 10, 1e4)
  expected <- mean(x > 1) * ref_hurwitz(s, at + 1) / ref_hurwitz(s, 2)
  expect_equal(predict(fit, at)$estimate / expected, rep(1, 4), tolerance = 1e-6)
})

test_that("the KS rule finds the least distance from the zeta law", {
  y <- round(2 * burr(600, 0.8))
  y <- y[y > 0]
  distance <- function(least) {
    tail <- y[y >= least]
    s <- 1 + 1 / ref_zeta(tail, least)[1]
    at <- least:(max(tail) + 1)
    law <- 1 - cumsum(c(0, head(at, -1)^-s)) / ref_hurwitz(s, least)
    max(abs(1 - ecdf(tail)(at - 1) - law))
  }
  candidates <- Filter(function(least) sum(y >= least) >= 10, sort(unique(y)))
  distances <- vapply(candidates, distance, 0)
  fit <- tail_fit(y, "zeta", "ks")
  expect_identical(fit$threshold, candidates[which.min(distances)])
  expect_equal(fit$selection$details$distance, min(distances), tolerance = 1e-5)
  expect_equal(tail_fit(as_counts(y), "zeta", "ks")[1:12], fit[1:12])
})

test_that("the words of Moby Dick give the published fit", {
  fit <- tail_fit(scan(shared_file("clauset", "words.txt"), quiet = TRUE), "zeta", k = "ks")
  expect_identical(fit$threshold, 7)
  expect_identical(fit$selection$details$n_tail, 2958)
  expect_equal(1 + fit$alpha, 1.952728, tolerance = 1e-6)
  expect_equal(fit$selection$details$clauset_exponent, 1 + fit$alpha)
})

test_that("readings that are not whole are refused", {
  for (k in list(50, "ks", "auto")) expect_refused(tail_fit(x + 0.5, "zeta", k), "method", "whole")
  expect_refused(tail_fit(tail_data(2 * x, resolution = 2), "zeta"), "method", "steps of 1")
})

test_that("its automatic k is one at which the zeta law holds", {
  expect_identical(tail_fit(x, "zeta")$k, 2999L)
  rounded_down <- floor(pareto(2e4))
  expect_gt(tail_fit(rounded_down)$k, 1e4)
  fit <- tail_fit(rounded_down, "zeta")
  expect_lt(fit$k, 7000)
  expect_equal(fit$gamma, 1, tolerance = 0.1)
})
