test_that("the accessors agree with the fields", {
  for (fit in list(tail_fit(burr(2000)), tail_fit(burr(2000), k = 100, level = 0.8))) {
    expect_identical(coef(fit), c(gamma = fit$gamma))
    expect_equal(vcov(fit)[["gamma", "gamma"]], fit$se^2)
    expect_identical(nobs(fit), 2000L)
    expect_equal(c(confint(fit)), fit$conf_int)
    expect_equal(c(confint(fit, "alpha")), rev(1 / fit$conf_int))
    expect_gt(confint(fit, 1, level = 0.99)[2], fit$conf_int[2])
    expect_equal(unlist(tidy(fit)[-1]), c(fit$gamma, fit$se, fit$conf_int), ignore_attr = TRUE)
    expect_identical(glance(fit)$k, fit$k)
    expect_identical(as.data.frame(fit)$conf_high, fit$conf_int[2])
  }
  expect_identical(colnames(confint(fit)), c("10 %", "90 %"))
  expect_refused(confint(fit, "beta"), "argument")
})

test_that("tidy() works inside summarise()", {
  skip_if_not_installed("dplyr")
  data <- data.frame(group = rep(1:2, each = 500), x = c(pareto(500, 1), pareto(500, 2)))
  table <- dplyr::summarise(dplyr::group_by(data, group), tidy(tail_fit(x, k = 100)))
  expect_equal(table$estimate, c(1, 2) * ref_hill(pareto(500), 100))
})
