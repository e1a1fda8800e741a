skip_on_cran()

test_that("the textbook's panels show the law against the data", {
  x <- gev(60, 0.1)
  fit <- tail_fit(x, "gev")
  expect_identical(autoplot(fit, "all")$data$panel, c("pp", "qq", "return_level", "density"))
  p <- unname(coef(fit))
  pp <- autoplot(fit, "pp")$data
  expect_equal(pp$fitted, ref_gev_below(sort(x, TRUE), p))
  expect_equal(pp$empirical, 60:1 / 61)
  expect_equal(autoplot(fit, "qq")$data$fitted, ref_gev_quantile(60:1 / 61, p))
  bars <- autoplot(fit, "density")$data
  edges <- c(bars$lower, max(x))
  expect_equal(bars$density, hist(x, edges, plot = FALSE)$density)
  curve <- ggplot2::layer_data(autoplot(fit, "density"), 2)
  expect_equal(curve$y, exp(vapply(curve$x, ref_gev_loglik, 0, p)), tolerance = 1e-3)

  y <- gen_pareto(1000, 0.1)
  fit <- tail_fit(y, "gpd", k = 40)
  pp <- autoplot(fit, "pp")$data
  expect_equal(pp$fitted, 1 - unname(ref_tails$gpd(sort(y, TRUE)[1:40], fit$threshold, coef(fit))))
  expect_equal(pp$empirical, 40:1 / 41)
})

test_that("they are drawn for every kind of fit and of data", {
  withr::local_pdf(NULL)
  kinds <- c(every_kind(600), list(clipped = pmin(pareto(600), 30), below = gev(600) - 50))
  for (data in kinds) {
    fits <- lapply(list("auto", "gpd", "gev"), function(estimator) tail_fit(data, estimator))
    for (fit in fits) {
      for (type in c("pp", "qq", "density", "return_level", "etf")) {
        expect_silent(ggplot2::ggplot_build(autoplot(fit, type)))
      }
    }
  }
  days <- daily(10)
  fit <- tail_fit(tail_data(gen_pareto(length(days), 0.1), time = days), "exponential")
  expect_identical(autoplot(fit, "return_level")$labels$x, "return period (years)")
  expect_silent(plot(fit))
  expect_refused(autoplot(fit, "selection"), "argument", "no gamma")
})
