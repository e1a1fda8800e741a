log_gamma <- function(shape, seed = 1) seeded(seed, exp(rgamma(1e4, shape)))

test_that("gamma_mle passes its checks on its own law, whatever the shape", {
  for (shape in c(0.5, 5, 20)) {
    ok <- function(seed) glance(tail_fit(log_gamma(shape, seed), est_gamma_mle(shape), 3000))$ok
    expect_gte(sum(vapply(1:10, ok, TRUE)), 9)
  }
  x <- log_gamma(5)
  # A free shape leaves gamma so uncertain that its quantiles' intervals are needlessly wide.
  expect_identical(glance(tail_fit(x, est_gamma_mle(NULL), 3000))$failed, "order_bounds")
  expect_true(glance(tail_fit(pmin(x, 2e4), est_gamma_mle(5), 3000))$ok)
  expect_false(check_ok(tail_fit(x, "hill", 3000), "plateau"))
})

test_that("it fails them with a wrong shape, or where readings were dropped", {
  x <- log_gamma(5)
  wrong <- tail_fit(x, est_gamma_mle(0.5), 5000)
  expect_false(check_ok(wrong, "plateau"))
  expect_match(printed(wrong), "does not follow the fitted law.*check its `shape`")
  expect_false(check_ok(tail_fit(x[x < 2e4], est_gamma_mle(5), 3000), "upper_end"))
})

test_that("the law's own scale is its cumulative hazard", {
  x <- sort(log_gamma(5), decreasing = TRUE)
  fit <- tail_fit(x, est_gamma_mle(5), 6000)
  hazard <- -pgamma(log(x[1:6001]), 5, 1 / fit$gamma, lower.tail = FALSE, log.p = TRUE)
  settings <- tail_settings(est_gamma_mle(5), 6000)
  found <- fit_in_core(core_fit, x, settings, identity)$findings$hazard
  literal <- tail_fit(exp(fit$gamma * hazard), "hill", 6000)$statistics
  taken <- c("upper", "lower", "unrounded", "qq", "shift_free")
  expect_equal(on_hazard_scale(fit, found)$statistics[taken], literal[taken], tolerance = 1e-4)
  close <- 1e300 * (1 + 1:200 * .Machine$double.eps)
  fit <- tail_fit(close, est_gamma_mle(scale = 9e299), 50, saturation = "none")
  expect_false(check_ok(fit, "heavy_tail"))
})
