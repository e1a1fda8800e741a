data <- sloped()
fit <- tail_regression(y ~ x + site, data, threshold = 2)

test_that("the usual methods agree with each other", {
  table <- tidy(fit, conf.level = 0.9)
  expect_equal(table$std.error, unname(sqrt(diag(vcov(fit)))))
  expect_equal(table$conf.high[1:4], unname(confint.default(fit, level = 0.9)[1:4, 2]))
  with(table[5, ], {
    expect_equal(log1p(conf.high) - log1p(estimate), qnorm(0.95) * std.error / (1 + estimate))
  })
  expect_equal(table$p.value, 2 * pnorm(-abs(table$estimate / table$std.error)))
  expect_equal(glance(fit)$AIC, deviance(fit) + 10)
  expect_equal(BIC(fit), deviance(fit) + 5 * log(sum(data$y > 2)))
  expect_identical(nobs(fit), 3000L)
  expect_refused(confint(fit, "x"), "argument")
  expect_output(print(summary(fit)), "p-value.*do not depend on the covariates")
  expect_output(
    print(tail_regression(y ~ x, data, "pareto")), "gamma runs from.*quantile at each row"
  )
})

test_that("update() changes the formula or an argument", {
  expect_equal(coef(update(fit, . ~ . - site)), coef(tail_regression(y ~ x, data, threshold = 2)))
  expect_named(coef(update(fit, gamma = ~z))[6], "gamma:z")
  expect_identical(update(fit, k = 300)$k, 300L)
  expect_identical(update(fit, threshold = NULL)$selector, "auto")
  expect_length(coef(update(tail_regression(y ~ ., data, threshold = 2), . ~ . - z)), 5)
  expect_refused(update(fit, treshold = 1), "argument", "threshold")
})

test_that("anova() gives likelihood ratio tests above one threshold", {
  smaller <- list(update(fit, . ~ 1), update(fit, . ~ x))
  logliks <- sapply(c(smaller, list(fit)), logLik)
  table <- anova(fit)
  expect_identical(rownames(table), c("constant", "scale: x", "scale: site"))
  expect_equal(table$logLik, logliks)
  expect_equal(
    table[["Pr(>Chisq)"]][-1], pchisq(2 * diff(logliks), 1:2, lower.tail = FALSE), tolerance = 1e-6
  )
  expect_equal(anova(fit, smaller[[2]])[2, ], table[3, ], ignore_attr = TRUE, tolerance = 1e-6)

  automatic <- update(fit, threshold = NULL)
  constant <- update(automatic, . ~ 1)
  same <- update(constant, threshold = automatic$threshold)
  expect_equal(anova(constant, automatic)$logLik[1], c(logLik(same)))
  expect_warning(AIC(constant, automatic), "anova", class = "roguetail_warning")
  expect_no_warning(AIC(same, automatic))
  expect_refused(anova(smaller[[2]], update(fit, . ~ site)), "argument", "more terms")
  expect_refused(anova(fit, update(fit, subset = z > 0)), "argument", "their rows")
})

test_that("anova() allows for clusters", {
  set.seed(1)
  slow <- data.frame(
    x = seq(0, 1, length.out = 8000), y = sloped_quantile(0, echoing_chances(8000))
  )
  expect_equal(anova(tail_regression(y ~ x, slow, threshold = 1))$Inflation[2], 4, tolerance = 0.35)
})

test_that("residuals are the fitted hazards, and augment() has them for any rows", {
  fit <- update(fit, . ~ x)
  hazards <- ifelse(data$y > 2, -log(ref_gpd_above(data$y - 2, data$x, coef(fit))), NA)
  expect_equal(residuals(fit), hazards)
  expect_equal(unname(ref_gpd_above(fitted(fit) - 2, data$x, coef(fit))), rep(0.5, 3000))
  expect_named(augment(fit), c("y", "x", ".threshold", ".fitted", ".resid"))
  expect_equal(augment(fit, data[11:40, ])$.resid, hazards[11:40])
  expect_named(augment(fit, newdata = data.frame(x = 0.5)), c("x", ".threshold", ".fitted"))
  expect_identical(sum(augment(update(fit, trim = 7))$.censored), 7L)
})

test_that("simulated responses follow the fit", {
  drawn <- simulate(fit, 20, seed = 1)
  expect_identical(drawn, simulate(fit, 20, seed = 1))
  stacked <- transform(data[rep(1:3000, 20), ], y = unlist(drawn))
  again <- tail_regression(y ~ x + site, stacked, threshold = 2)
  expect_lt(max(abs(coef(again) - coef(fit)) / sqrt(diag(vcov(again)))), 3.5)
  expect_equal(mean(stacked$y > 2), mean(data$y > 2), tolerance = 0.03)
  body <- function(rows) coef(lm(y ~ x, rows, y < 2))
  expect_equal(body(stacked), body(data), tolerance = 0.05)
})

test_that("each check fails on its own fault, and its remedy mends it", {
  set.seed(2)
  n <- 10000
  x <- runif(n, -1, 1)
  noise <- gpd_draws(n, 0.1)
  expect_identical(failed_checks(tail_regression(I(exp(x) * noise) ~ x)), character())

  bent <- tail_regression(I(exp(2 * x^2) * noise) ~ x)
  expect_identical(failed_checks(bent), "terms")
  expect_output(print(bent), "splines::ns\\(x,\\s+4\\)")
  expect_true(glance(update(bent, . ~ splines::ns(x, 4), gamma = ~ splines::ns(x, 4)))$ok)

  crowded <- tail_regression(ifelse(runif(n) < x^2, noise, -1) ~ x, threshold = 0)
  expect_identical(failed_checks(crowded), "rate")
  expect_output(print(crowded), "this fit's\\s+quantiles")
  expect_true("drift" %in% failed_checks(tail_regression(I(noise * seq(1, 2, length.out = n)) ~ x)))
  expect_true(
    "law_fit" %in% failed_checks(tail_regression(I(noise + 1) ~ x, law = "pareto", threshold = 1))
  )
  expect_true("tail_size" %in% failed_checks(tail_regression(noise ~ x, k = 25)))
  expect_true(
    "saturation" %in% failed_checks(tail_regression(pmin(noise, 5) ~ x, saturation = "none"))
  )
  expect_true(glance(tail_regression(y ~ x, data[order(data$y), ]))$ok)
})

test_that("the plots draw the fit over separate fits", {
  withr::local_pdf(NULL)
  single <- update(fit, . ~ x)
  plot <- autoplot(single, "quantile", prob = 0.999)
  expect_equal(plot$data$estimate, quantile(single, 0.999, plot$data["x"])$estimate)
  sites <- ggplot2::layer_data(autoplot(update(fit, gamma = ~site), "gamma", covariate = "site"), 3)
  alone <- function(y) tail_fit(y, "gpd", sum(y > 2))$gamma
  expect_equal(sites$y, unname(c(tapply(data$y, data$site, alone))))
  expect_equal(sort(autoplot(fit, "qq")$data$x), sort(residuals(fit)))
  others <- list(
    update(fit, . ~ 1), update(fit, law = "pareto", trim = 5),
    tail_regression(y ~ x, data[1:80, ], "gev")
  )
  for (each in c(list(fit), others)) expect_silent(plot(each))
  expect_refused(autoplot(fit, covariate = "z"), "argument", "\"x\" or \"site\"")
})
