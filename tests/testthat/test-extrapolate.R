x <- pareto(5000, 0.5)
fit <- tail_fit(x, k = 500)

test_that("quantiles and probabilities are Weissman's, and invert each other", {
  p <- c(0.05, 1e-3, 1e-20)
  found <- quantile(fit, p, lower.tail = FALSE)
  expect_equal(found$estimate, descending(x)[501] * (0.1 / p)^ref_hill(x, 500))
  expect_equal(log(predict(fit, found$estimate)$estimate), log(p))
  error <- fit$gamma * sqrt((log(0.1 / p)^2 + 0.9) / 500)
  expect_equal(log(found$conf_high / found$estimate), qnorm(0.975) * error)
  expect_identical(predict(fit, Inf)$conf_high, 0)
})

test_that("the largest of N pulses has the Nth power of the distribution", {
  expect_equal(quantile(fit, 0.5, pulses = 1e4)$estimate, quantile(fit, 0.5^1e-4)$estimate)
  expect_equal(predict(fit, 100, pulses = 50)[2:4], 1 - (1 - predict(fit, 100)[2:4])^50)
})

test_that("below the threshold the data answer, and below the data nothing does", {
  low <- quantile(fit, c(0.3, 0.8))
  expect_equal(low$estimate, unname(quantile(x, c(0.3, 0.8))), tolerance = 0.005)
  expect_identical(low$source, c("data", "data"))
  peer <- prop.test(sum(x > 2), 5000, correct = FALSE)$conf.int
  expect_equal(unlist(predict(fit, 2)[3:4]), peer, tolerance = 0.01, ignore_attr = TRUE)
  expect_warning(expect_true(is.na(predict(fit, -1)$estimate)), class = "roguetail_warning")
})

test_that("gamma_mle extrapolates along its own law", {
  x <- seeded(1, rloggamma(5000, 2, 0.5))
  fit <- tail_fit(x, "gamma_mle", 4000)
  tail <- function(x) ploggamma(x, fit$gamma, 0.5, lower.tail = FALSE)
  expect_equal(predict(fit, 1e9)$estimate / (0.8 * tail(1e9) / tail(fit$threshold)), 1)
  known <- tail_fit(x, est_gamma_mle(gain = 3), 500)
  expect_equal(predict(known, quantile(known, 0.9999)$estimate)$estimate, 1e-4)
})

test_that("intervals past the saturation hold the truth", {
  truth <- qscg(0.9999, scg_model("thermal", 2))
  holds <- function(seed, fitter) {
    found <- quantile(fitter(optical(4000, limit = 1e6, seed = seed)), 0.9999)
    found$conf_low < truth && truth < found$conf_high
  }
  expect_gte(mean(vapply(1:60, holds, TRUE, tail_fit)), 0.85)
  expect_gte(mean(vapply(1:20, holds, TRUE, function(x) scg_fit(x, "thermal"))), 0.8)
})

test_that("a model fit extrapolates without its limit", {
  fit <- scg_fit(optical(5000, limit = 1e6), "thermal")
  unlimited <- do.call(scg_model, c("thermal", as.list(coef(fit))))
  expect_equal(predict(fit, c(0, 1e9))$estimate, pscg(c(0, 1e9), unlimited, FALSE))
  expect_equal(quantile(fit, c(0.1, 0.999))$estimate, qscg(c(0.1, 0.999), unlimited))
})

test_that("bad requests are refused", {
  for (probs in list(0, 1, NA, "a", 99)) expect_refused(quantile(fit, probs), "argument")
  expect_refused(quantile(fit, pulses = 0), "argument")
  expect_refused(predict(fit), "argument")
  expect_refused(predict(fit, levels = 1), "argument")
  expect_refused(predict(fit, NA), "missing")
})
