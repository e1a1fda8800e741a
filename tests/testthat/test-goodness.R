test_that("the statistic is the KS distance, and its p-value is near Lilliefors's", {
  x <- pareto(400, seed = 3)
  test <- seeded(1, tail_test(tail_fit(x, k = 200), resamples = 999))
  z <- log(descending(x)[1:200] / descending(x)[201])
  distance <- function(z) unname(ks.test(z, "pexp", 1 / mean(z))$statistic) * sqrt(200)
  expect_equal(unname(test$statistic), distance(z))
  literal <- mean(seeded(2, replicate(999, distance(rexp(200)))) >= distance(z))
  expect_lt(abs(test$p.value - literal), 0.07)
  expect_s3_class(test, "htest")
})

test_that("each resample chooses k again", {
  calls <- 0
  rule <- k_custom(function(x, trim) {
    calls <<- calls + 1
    100
  })
  seeded(1, tail_test(tail_fit(burr(500), k = rule), resamples = 9))
  expect_identical(calls, 10)
})

test_that("it keeps its size on power laws, and rejects another law", {
  p <- function(x, ...) seeded(1, tail_test(tail_fit(x, ...), resamples = 19))$p.value
  null <- vapply(1:40, function(seed) p(pmin(pareto(400, seed = seed), 50)), 0)
  expect_lte(sum(null <= 0.1), 9)
  expect_gt(mean(null), 0.35)
  expect_identical(p(seeded(1, rlnorm(3000)), k = 1500), 0.05)
  expect_gt(expect_silent(p(floor(pareto(3000)), k = 900)), 0.05)
})

test_that("the comparisons equal their literal likelihood ratios", {
  x <- seeded(4, rlnorm(400))
  fit <- tail_fit(x, k = 90)
  tail <- descending(x)[1:90]
  u <- fit$threshold
  power <- dparetotail(tail, fit$gamma, u, log = TRUE)
  gaps <- power - dexp(tail - u, 1 / mean(tail - u), log = TRUE)
  expect_equal(
    unname(tail_test(fit, "exponential")$statistic), sum(gaps) / sqrt(89 * var(gaps)),
    tolerance = 1e-5
  )
  loss <- function(p) {
    90 * plnorm(u, p[1], exp(p[2]), FALSE, TRUE) - sum(dlnorm(tail, p[1], exp(p[2]), TRUE))
  }
  best <- -optim(c(0, 0), loss, control = list(reltol = 1e-12))$value
  expect_equal(unname(tail_test(fit, "lognormal")$estimate), sum(power) - best, tolerance = 1e-4)
})

test_that("the comparisons point the right way, on long and on trimmed tails", {
  p <- function(x, against) tail_test(tail_fit(x, k = 3000, trim = 30), against)$p.value
  expect_lt(p(seeded(1, rlnorm(1e4)), "lognormal"), 1e-4)
  expect_lt(p(seeded(1, rexp(1e4)), "exponential"), 1e-4)
  expect_gt(p(pareto(1e4) * 1e290, "exponential"), 0.999)
  expect_gt(p(pareto(1e4), "lognormal"), 0.01)
  expect_refused(tail_test(tail_fit(1:20, k = 3)), "too_short")
  expect_refused(tail_test(pareto(10)), "argument")
})

test_that("nested laws have their null distributions", {
  fit <- tail_fit(tapered(1000, 300), k = 500)
  test <- function(law) unlist(tail_test(fit, law)[c("statistic", "p.value")], use.names = FALSE)
  expect_equal(test("gpd")[2], pchisq(test("gpd")[1], 1, lower.tail = FALSE))
  expect_equal(test("weibull")[2], pchisq(test("weibull")[1], 1, lower.tail = FALSE) / 2)
  expect_equal(log(test("truncated")[2]), -test("truncated")[1] / 2, tolerance = 0.15)
  expect_refused(tail_test(fit, "pareto"), "argument")
  expect_refused(tail_test(fit, "lognorm"), "argument", "Did you mean")
})

test_that("the test for a cut-off keeps its size where half a chi-squared would not", {
  skip_on_cran()
  tests <- vapply(1:300, function(seed) {
    fit <- tail_fit(pareto(41, 3, seed), k = 40, trim = 0)
    unlist(tail_test(fit, "cutoff")[c("statistic", "p.value")])
  }, c(0, 0))
  expect_equal(mean(tests[2, ] <= 0.1), 0.1, tolerance = 0.4)
  expect_gt(mean(tests[1, ] > qchisq(0.8, 1)), 0.18)
})

test_that("short tails have tests of the right size, no more and no less", {
  skip_on_cran()
  p <- vapply(1:100, function(seed) {
    fit <- tail_fit(pareto(26, 0.25, seed), k = 25, trim = 0)
    c(tail_test(fit, "gpd")$p.value, tail_test(fit, "weibull")$p.value)
  }, c(0, 0))
  expect_lt(max(abs(rowMeans(p <= 0.25) - 0.25)), 0.1)
})

test_that("a fit's own law is compared with a simpler one", {
  x <- gen_pareto(1000, 0.1)
  fit <- tail_fit(x, "gpd", threshold = 0)
  test <- tail_test(fit, "exponential")
  gain <- c(logLik(fit)) - sum(dexp(x, 1 / mean(x), log = TRUE))
  expect_equal(test$p.value, pchisq(2 * gain, 1, lower.tail = FALSE), tolerance = 1e-3)
  expect_match(test$method, "of an exponential tail against")
})

test_that("a chosen k that reaches past a splice is no evidence against the top", {
  skip_on_cran()
  p <- vapply(1:60, function(seed) {
    share <- seeded(seed, runif(2000))
    body <- qweibull(1 - pmax(share, 0.15), 1.5)
    seeded(1, tail_test(tail_fit(body * pmin(share / 0.15, 1)^-0.6), resamples = 39))$p.value
  }, 0)
  expect_lte(sum(p <= 0.05), 5)
  expect_lt(seeded(1, tail_test(tail_fit(tapered(5000, 200)), resamples = 19))$p.value, 0.01)
})
