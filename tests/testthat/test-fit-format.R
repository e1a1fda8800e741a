test_that("whatever takes a fit refuses one of a later format", {
  withr::local_pdf(NULL)
  calls <- list(
    print, summary, plot, autoplot, tidy, glance, coef, confint, vcov, nobs, logLik, AIC, deviance,
    residuals, fitted, augment, simulate, update, getCall, plan_measurement, as.data.frame,
    function(fit) quantile(fit, 0.99), function(fit) predict(fit, 10),
    function(fit) return_level(fit, 100), function(fit) expected_shortfall(fit, 0.99)
  )
  x <- optical(1000)
  later <- function(fit) replace(fit, "format", 99)
  for (call in c(calls, tail_test, tail_laws)) {
    expect_refused(call(later(tail_fit(x, k = 100))), "data", "format 99.*Update the package")
  }
  model <- later(scg_fit(x, "thermal"))
  for (call in calls) expect_refused(call(model), "data", "format 99")
  expect_refused(print(replace(model, "format", NULL)), "data", "no `format`")
})

test_that("a stored fit is settled as the kind that a new one is", {
  stored <- lapply(readRDS(test_path("stored", "pinned-6.rds"))$fits, current_fit)
  kinds <- c(
    "exact auto auto" = "automatic", "bins hill 400" = "power", "light gpd auto" = "parametric",
    "exact gamma_mle 300" = "loggamma", custom = "parametric", model = "model"
  )
  expect_identical(vapply(stored[names(kinds)], `[[`, "", "kind"), kinds)
  new <- tail_fit(burr(1500, 0.4))
  settled <- c("kind", "parameters", "usage", "format")
  expect_equal(stored[["exact auto auto"]][settled], new[settled])
  expect_identical(current_fit(new), new)
})
