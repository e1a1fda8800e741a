x <- pareto(2000)

test_that("a power law's likelihood is its literal one", {
  for (data in list(x, signif(x, 2))) {
    fit <- tail_fit(data, "hill", 500, trim = 7)
    expect_equal(c(logLik(fit)), ref_loglik("pareto", data, 500, fit$gamma, 7))
  }
  expect_identical(attributes(logLik(fit))[c("df", "nobs")], list(df = 1, nobs = 493L))
  fit <- tail_fit(x, est_gamma_mle(NULL), 500)
  tail <- descending(x)[1:500]
  shape <- fit$details$shape
  literal <- sum(dloggamma(tail, fit$gamma, shape, log = TRUE)) -
    500 * ploggamma(fit$threshold, fit$gamma, shape, lower.tail = FALSE, log.p = TRUE)
  expect_equal(logLik(fit), structure(literal, df = 2, nobs = 500L, class = "logLik"))
  known <- tail_fit(x, est_gamma_mle(gain = 3), 500)
  above <- matrix(predict(known, rbind(tail, tail * (1 + 1e-7)))$estimate, 2)
  density <- -diff(above) / (1e-7 * tail)
  expect_equal(c(logLik(known)), sum(log(4 * density)), tolerance = 1e-6)
})

test_that("an estimate that is no likelihood's has none", {
  for (estimator in c("auto", "qq", "moment")) {
    expect_refused(logLik(tail_fit(x, estimator)), "method")
  }
})

test_that("criteria compare fits of the same cells, and warn of any others", {
  hill <- tail_fit(x, "hill", 500)
  gpd <- tail_fit(rev(x), "gpd", 500)
  table <- expect_silent(AIC(hill, gpd))
  expect_identical(rownames(table), c("hill", "gpd"))
  expect_equal(table$AIC, c(2, 4) - 2 * c(logLik(hill), logLik(gpd)))
  expect_equal(BIC(gpd), AIC(gpd, k = log(500)))
  others <- list(
    tail_fit(x, "gpd", 400), tail_fit(x, "gpd", 500, trim = 1), tail_fit(2 * x, "gpd", 500),
    tail_fit(x, "gpd", threshold = hill$threshold * (1 + 1e-9)), stats::lm(x ~ 1)
  )
  for (other in others) expect_warning(AIC(hill, other), "same cells", class = "roguetail_warning")
  whole <- floor(x)
  expect_warning(
    BIC(tail_fit(whole, "zeta", 500), tail_fit(whole, "hill", 500)),
    class = "roguetail_warning"
  )
})

test_that("so they do for the model", {
  x <- optical(3000)
  thermal <- scg_fit(x, "thermal")
  expect_silent(AIC(thermal, scg_fit(x, "bsv")))
  limited <- scg_fit(x, "thermal", list(limit = 1e6))
  for (other in list(limited, scg_fit(x, "thermal", threshold = 1e4))) {
    expect_warning(AIC(thermal, other), class = "roguetail_warning")
  }
})
