data <- sloped()
fit <- tail_regression(y ~ x, data, threshold = 2)
rate <- glm(y > 2 ~ x, binomial, data, epsilon = 1e-13)
at <- data.frame(x = c(0.1, 0.8))

literal_above <- function(value, x) {
  unname(predict(rate, data.frame(x), "response") * ref_gpd_above(value - 2, x, coef(fit)))
}

test_that("answers at covariates are those of the fitted law and of a logistic regression", {
  found <- predict(fit, c(5, 40), at)
  expect_named(found, c("x", "value", "estimate", "conf_low", "conf_high", "source"))
  expect_equal(found$x, c(0.1, 0.1, 0.8, 0.8))
  expect_equal(found$estimate, literal_above(found$value, found$x), tolerance = 1e-6)
  far <- quantile(fit, c(0.99, 0.9999), at)
  expect_equal(literal_above(far$estimate, far$x), 1 - far$prob, tolerance = 1e-6)
  expect_equal(return_level(fit, c(1, 100), 100, newdata = at)[3:5], far[3:5])
  expect_equal(
    predict(fit, far$conf_high[2], at[1, , drop = FALSE])$conf_high, 1e-4, tolerance = 1e-6
  )
  expect_equal(predict(fit, far$estimate[2], at[1, , drop = FALSE], per_period = 100)$period, 100)
  expect_equal(quantile(fit, 0.99^10, at, pulses = 10)$estimate, far$estimate[c(1, 3)])

  b <- unname(coef(fit))
  mean_beyond <- far$estimate + (exp(b[1] + b[2] * far$x) + b[3] * (far$estimate - 2)) / (1 - b[3])
  expect_equal(
    expected_shortfall(fit, c(0.99, 0.9999), newdata = at)$estimate, mean_beyond, tolerance = 1e-5
  )
})

test_that("without newdata, the answer is for a row taken at random", {
  far <- quantile(fit, c(0.99, 0.9999))
  expect_named(far, c("prob", "estimate", "conf_low", "conf_high", "source"))
  mixed <- sapply(far$estimate, function(value) mean(literal_above(value, data$x)))
  expect_equal(mixed, c(1e-2, 1e-4), tolerance = 1e-3)
  plain <- quantile(tail_fit(data$y, "gpd", threshold = 2), c(0.99, 0.9999))
  expect_equal(far[3:4], plain[3:4], tolerance = 0.3)
})

test_that("in a large sample an interval is the delta method's", {
  data <- sloped(1e5)
  fit <- tail_regression(y ~ x, data, threshold = 2)
  odds <- predict(glm(y > 2 ~ x, binomial, data), data.frame(x = 0.9), se.fit = TRUE)
  far <- function(b) 2 + exp(b[1] + 0.9 * b[2]) * ((plogis(b[4]) / 1e-3)^b[3] - 1) / b[3]
  b <- unname(c(coef(fit), odds$fit))
  slopes <- sapply(1:4, function(i) (far(b + 1e-6 * (1:4 == i)) - far(b)) / 1e-6)
  error <- sqrt(c(slopes[1:3] %*% vcov(fit) %*% slopes[1:3]) + (slopes[4] * odds$se.fit)^2)
  found <- quantile(fit, 0.999, data.frame(x = 0.9))
  expect_equal(found$conf_high - found$conf_low, 2 * qnorm(0.975) * error, tolerance = 0.015)
})

test_that("maxima and power laws answer by their own formulas", {
  maxima <- tail_regression(y ~ x, data[1:200, ], "gev")
  found <- return_level(maxima, c(1.5, 100), newdata = at)
  expect_equal(unname(ref_trend_below(found$estimate, found$x, coef(maxima))), 1 - 1 / found$period)
  power <- tail_regression(y ~ x, data, "pareto", threshold = 2)
  gamma <- exp(coef(power)[[1]] + coef(power)[[2]] * at$x)
  expect_equal(
    predict(power, 50, at)$estimate, literal_above(2, at$x) * 25^(-1 / gamma), tolerance = 1e-6
  )
  heavy <- tail_regression(I(y^4) ~ x, data, "pareto")
  expect_message(found <- expected_shortfall(heavy, 0.99, newdata = at), "does not exist")
  expect_identical(found$estimate, c(Inf, Inf))
})

test_that("predict() without values gives the parameters", {
  found <- predict(fit, at)
  expect_identical(found$parameter, rep(c("scale", "gamma", "threshold", "rate"), 2))
  literal <- c(exp(sum(coef(fit)[1:2] * c(1, 0.1))), coef(fit)[[3]], 2, literal_above(2, 0.1))
  expect_equal(found$estimate[1:4], literal, tolerance = 1e-6)
  expect_equal(unname(unlist(found[2, 4:5])), c(confint(fit, 3)))
  expect_identical(nrow(predict(fit)), 12000L)
})

test_that("rows that all exceed their threshold have a rate of 1", {
  whole <- tail_regression(y ~ x, data, threshold = 0)
  expect_equal(unlist(predict(whole, at)[4, 3:5], use.names = FALSE), rep(1, 3), tolerance = 1e-6)
})

test_that("the season mends a hundred-year level", {
  fort <- transform(fort_seasons(), date = as.Date(ISOdate(year, month, day)))
  seasonal <- tail_regression(Prec ~ c1 + s1, fort, time = date)
  found <- return_level(seasonal, 100, unit = "year")
  # That of the yearly maxima's published law.
  yearly <- 1.34666 + 0.53281 * ((-log(0.99))^-0.17362 - 1) / 0.17362
  expect_equal(found$estimate, yearly, tolerance = 0.15)
  expect_true(found$conf_low < yearly && yearly < found$conf_high)
})

test_that("doubtful newdata get a clear message", {
  expect_warning(
    quantile(fit, 0.999, data.frame(x = c(1.4, 3))), "1 row.*`x` lies far outside",
    class = "roguetail_warning"
  )
  expect_warning(
    low <- quantile(fit, c(0.1, 0.99), at[1, , drop = FALSE]), "below the threshold",
    class = "roguetail_warning"
  )
  expect_identical(is.na(low$estimate), c(TRUE, FALSE))
  expect_refused(quantile(fit, 0.99, data.frame(z = 1)), "column", "needs the column `x`")
  expect_refused(quantile(fit, 0.99, data.frame(x = NA)), "missing")
  expect_refused(quantile(fit, 0.99, data.frame(x = "a")), "data", "type")
  sites <- tail_regression(y ~ site, data)
  error <- expect_error(
    quantile(sites, 0.99, data.frame(site = "d")), "\"d\" for `site`",
    class = "roguetail_error_data"
  )
  expect_identical(conditionCall(error)[[1]], quote(quantile.tail_regression))
  expect_refused(return_level(tail_fit(data$y), 100, newdata = at), "argument", "no covariates")
})
