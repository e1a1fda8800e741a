test_that("a return level is the quantile that is exceeded once in the period", {
  fit <- tail_fit(gen_pareto(3000, 0.2), "gpd", 500)
  levels <- return_level(fit, c(0.01, 100), per_period = 365)
  expect_equal(as.list(levels[-1]), as.list(quantile(fit, 1 - 1 / c(3.65, 36500))[-1]))
  expect_identical(levels$source, c("data", "fit"))
  expect_silent(ggplot2::ggplot_build(autoplot(levels)))
  for (period in list(1, NA, Inf, "a")) expect_refused(return_level(fit, period), "argument")
  expect_refused(return_level(fit, 10, per_period = 0), "argument")
})

test_that("its interval is the profile interval, where the share above the threshold is known", {
  x <- gen_pareto(300, 0.2)
  fit <- tail_fit(x, "gpd", threshold = 0)
  fall <- function(level) {
    loglik <- function(gamma) {
      ref_loglik("gpd", x, 300, c(gamma, level * gamma / (1e3^gamma - 1)), u = 0)
    }
    c(logLik(fit)) - max(vapply(seq(-0.1995, 0.6, 0.001), loglik, 0))
  }
  expect_equal(
    vapply(return_level(fit, 1e3)[3:4], fall, 0), rep(1.92, 2),
    tolerance = 0.01, ignore_attr = TRUE
  )
})

test_that("shortfalls have their closed forms", {
  shortfall <- function(fit, p = 0.999) expected_shortfall(fit, p)$estimate
  level <- function(fit) quantile(fit, 0.999)$estimate
  for (gamma in c(0.3, 0.9)) {
    fit <- tail_fit(pareto(5000, gamma), k = 2000)
    expect_equal(shortfall(fit), level(fit) / (1 - fit$gamma), tolerance = 1e-5)
  }
  fit <- tail_fit(gen_pareto(3000, -0.3) - 9, "gpd", 500)
  closed <- (level(fit) + coef(fit)[[2]] - fit$gamma * fit$threshold) / (1 - fit$gamma)
  expect_equal(shortfall(fit), closed, tolerance = 1e-5)
  x <- tapered(3000)^1.5
  for (law in c("cutoff", "truncated")) {
    fit <- tail_fit(x, law, 1000)
    above <- function(x) ref_tails[[law]](x, fit$threshold, coef(fit)) / 3
    top <- if (law == "cutoff") 40 * coef(fit)[[2]] else max(x)
    expect_equal(above(level(fit)), 1e-3, ignore_attr = TRUE)
    expect_equal(
      shortfall(fit), level(fit) + integrate(above, level(fit), top)$value / 1e-3,
      tolerance = 1e-4
    )
  }
})

test_that("below the threshold the data add their part", {
  x <- pareto(5000, 0.2)
  found <- expected_shortfall(tail_fit(x, k = 100), 0.5)
  expect_equal(found$estimate, mean(x[x > median(x)]), tolerance = 0.005)
  expect_identical(found$source, "data")
})

test_that("a mean that does not exist is Inf, with a message", {
  fit <- tail_fit(pareto(2000, 2))
  expect_message(
    found <- expected_shortfall(fit, 0.99), "does not exist",
    class = "roguetail_message"
  )
  expect_identical(found$estimate, Inf)
  near <- expect_silent(expected_shortfall(tail_fit(pareto(2000, 0.95), k = 300), 0.99))
  expect_identical(is.finite(unlist(near[2:4], use.names = FALSE)), c(TRUE, TRUE, FALSE))
})

test_that("a model fit has both", {
  fit <- scg_fit(optical(3000, gamma = 0.5, floor = 0, detector_noise = 0), "thermal")
  level <- return_level(fit, 100)
  above <- function(z) pscg(exp(z), fit$model, lower.tail = FALSE) * exp(z)
  excess <- integrate(above, log(level$estimate), 60)$value / 0.01
  expect_equal(expected_shortfall(fit, 0.99)$estimate, level$estimate + excess, tolerance = 1e-3)
  expect_silent(ggplot2::ggplot_build(autoplot(level)))
})
