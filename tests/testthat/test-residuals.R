test_that("a power law's residuals and fitted values are those of its formula", {
  x <- burr(2000)
  y <- descending(x)
  fit <- tail_fit(x, "hill", 300, trim = 4)
  used <- 5:300
  expect_equal(residuals(fit), log(y[used] / y[301]) / fit$gamma)
  expect_equal(fitted(fit), y[301] * (300 / (used - 0.5))^fit$gamma)
  expect_equal(augment(fit)$x, y[used])
  inside <- x > y[301] & x < y[4]
  expect_equal(residuals(fit, x), ifelse(inside, log(x / y[301]) / fit$gamma, NA))
  expect_equal(descending(fitted(fit, x)[inside]), fitted(fit))
  expect_identical(augment(fit, newdata = x), augment(fit, x))
})

test_that("so are a generalised Pareto law's, of any sign and in any unit", {
  x <- gen_pareto(3000, -0.2) - 5
  fit <- tail_fit(x, "gpd", threshold = -3)
  excess <- descending(x + 3)
  wanted <- log1p(fit$gamma * excess / fit$details[["scale"]]) / fit$gamma
  expect_equal(residuals(fit), wanted)
  expect_equal(residuals(tail_fit(1e9 * x, "gpd", threshold = -3e9)), wanted, tolerance = 1e-6)
})

test_that("a long tail's residuals are close to those of the values themselves", {
  x <- pareto(5e4)
  fit <- tail_fit(x, "hill", 2e4)
  expect_lt(max(abs(residuals(fit) - descending(residuals(fit, x)))), 0.03)
})

test_that("they are standard exponential for every kind of fit and data", {
  fits <- c(
    lapply(every_kind(2e4), tail_fit, k = 4000), lapply(every_kind(2e4), tail_fit, "gpd", 4000),
    list(
      default = tail_fit(burr(2e4)), model = scg_fit(optical(2e4), "thermal"),
      cutoff = tail_fit(tapered(2e4), "cutoff", 4000),
      gamma_mle = tail_fit(seeded(1, exp(rgamma(2e4, 3))), est_gamma_mle(3), 4000)
    )
  )
  for (i in seq_along(fits)) {
    found <- augment(fits[[i]])
    weights <- found$weights %||% rep(1, nrow(found))
    # The rate of an exponential law that allows for weights, censoring and trimming.
    exposure <- sum(weights * found$.resid) + fits[[i]]$trim * max(found$.resid)
    rate <- sum(weights * !(found$censored %||% FALSE)) / exposure
    expect_equal(rate, 1, tolerance = 0.05, info = names(fits)[i])
    expect_false(is.unsorted(-found$.fitted), info = names(fits)[i])
  }
  wrong <- residuals(tail_fit(tapered(2e4, 10), "hill", 4000))
  expect_lt(max(wrong), 0.7 * log(4000))
})

test_that("given data keep their order, weights and flags", {
  data <- every_kind()$censored
  found <- augment(tail_fit(data, k = 500), data)
  expect_identical(found$x, data$x)
  expect_identical(found$censored, data$censored)
  expect_identical(sum(!is.na(found$.resid)), 500L)
  expect_identical(attr(residuals(tail_fit(data, k = 500), data), "censored"), data$censored)
})

test_that("what has no residuals is refused", {
  bins <- every_kind()$bins
  fit <- tail_fit(bins)
  expect_refused(augment(fit, bins), "method", "Leave `data` out")
  expect_refused(augment(fit, 1, newdata = 1), "argument", "not both")
  expect_refused(residuals(fit, type = "pearson"), "argument")
  expect_refused(residuals(fit, "a"), "data")
  many <- tail_fit(tail_data(1:1000, counts = round(1e13 / (1:1000)^3)), "hill", threshold = 3)
  expect_refused(residuals(many), "limit", "Give some of them")
  expect_equal(residuals(many, c(1, 100)) > 0, c(NA, TRUE))
})

test_that("the deviance is that of the likelihood", {
  x <- descending(pareto(1000))
  fit <- tail_fit(x, "hill", 200)
  alpha <- 1 / fit$gamma
  expect_equal(deviance(fit), -2 * sum(log(alpha / x[1:200]) - alpha * log(x[1:200] / x[201])))
  model <- scg_fit(optical(3000), "thermal")
  counts <- Filter(function(count) count > 0, model$groups$count)
  expect_equal(deviance(model), 2 * (sum(counts * log(counts / 3000)) - c(logLik(model))))
})
