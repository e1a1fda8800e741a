test_that("the published regressions are reproduced", {
  rain <- tail_regression(Prec ~ c1 + s1, fort_seasons(), threshold = 0.395)
  expect_equal(unname(coef(rain)), c(-1.23823, -0.30361, 0.08479, 0.18079), tolerance = 2e-5)
  expect_equal(c(logLik(rain)), -72.9150, tolerance = 1e-6)
  expect_named(
    coef(rain), c(paste0("log_scale:", c("(Intercept)", "c1", "s1")), "gamma:(Intercept)")
  )

  sea <- tail_regression(SeaLevel ~ I(Year - 1896) + SOI, packaged("fremantle", "ismev"), "gev")
  found <- replace(unname(coef(sea)), 4, exp(coef(sea)[[4]]))
  expect_lt(max(abs(found / c(1.38221, 0.002114, 0.05452, 0.12073, -0.14999) - 1)), 2e-4)
  expect_equal(c(logLik(sea)), 53.8987, tolerance = 2e-6)
})

test_that("the likelihood is no lower than that of extRemes", {
  port <- packaged("PORTw", "extRemes")
  ours <- tail_regression(TMX1 ~ AOindex, port, "gev", scale = ~AOindex, gamma = ~AOindex)
  each <- ~AOindex
  peer <- extRemes::fevd(
    port$TMX1, port, location.fun = each, scale.fun = each, shape.fun = each, use.phi = TRUE
  )
  expect_gt(c(logLik(ours)), -peer$results$value - 1e-6)
  expect_equal(unname(coef(ours)), unname(peer$results$par), tolerance = 1e-3)
})

test_that("a power law's regression is a gamma GLM of the log-excesses", {
  set.seed(1)
  data <- transform(sloped(), y = 2 * runif(3000)^-exp(x - 1), e = runif(3000, 1, 2))
  fit <- tail_regression(y ~ x + site + offset(log(e)), data, "pareto", threshold = 3)
  peer <- glm(
    log(y / 3) ~ x + site + offset(log(e)), Gamma("log"), data, subset = y > 3, epsilon = 1e-14
  )
  expect_equal(unname(coef(fit)), unname(coef(peer)), tolerance = 1e-6)
  y <- data$y[data$y > 3]
  expect_equal(c(logLik(fit)), sum(dexp(log(y / 3), 1 / fitted(peer), log = TRUE) - log(y)))
})

test_that("exact, censored and trimmed values have their literal likelihood", {
  data <- sloped()
  top <- data[data$y > 2, ]
  expect_maximum(
    tail_regression(y ~ x, data, threshold = 2), function(b) sum(ref_gpd_terms(top$y - 2, top$x, b))
  )

  lost <- top$z > 1
  censored <- tail_regression(y ~ x, data, threshold = 2, censored = z > 1)
  expect_maximum(censored, function(b) sum(ref_gpd_terms(top$y - 2, top$x, b, lost)))
  expect_equal(
    coef(tail_regression(survival::Surv(y, z <= 1) ~ x, data, threshold = 2)), coef(censored)
  )

  limit <- sort(top$y, decreasing = TRUE)[21]
  trimmed <- tail_regression(y ~ x, data, threshold = 2, trim = 20)
  expect_maximum(
    trimmed, function(b) sum(ref_gpd_terms(pmin(top$y, limit) - 2, top$x, b, top$y > limit))
  )
  for (ceiling in c(Inf, limit + 1e-3)) {
    clipped <- tail_regression(ifelse(y > limit, ceiling, y) ~ x, data, threshold = 2)
    expect_equal(coef(clipped), coef(trimmed))
    expect_identical(clipped$trim, 20L)
  }
})

test_that("digitised values have the probability of their step", {
  data <- transform(sloped(), y = round(y))
  top <- data[data$y > 2.2, ]
  fit <- tail_regression(tail_data(y, resolution = 1) ~ x, data, threshold = 2.2)
  expect_maximum(fit, function(b) {
    above <- function(value) ref_gpd_above(value - 2.2, top$x, b)
    sum(log((above(top$y - 0.5) - above(top$y + 0.5)) / above(2.5)))
  })
})

test_that("maxima have their literal likelihood, exact, rounded or censored", {
  set.seed(2)
  data <- data.frame(x = runif(300), lost = runif(300) < 0.1)
  data$y <- 10 + 2 * data$x + (rexp(300)^-0.2 - 1) / 0.2
  expect_maximum(tail_regression(y ~ x, data, "gev"), function(b) {
    below <- ref_trend_below(data$y, data$x, b)
    sum(log(below) + (1 + b[4]) * log(-log(below)) - b[3])
  })
  data$y <- round(data$y)
  fit <- tail_regression(tail_data(y, resolution = 1, censored = lost) ~ x, data, "gev")
  expect_maximum(fit, function(b) {
    upper <- ifelse(data$lost, 1, ref_trend_below(data$y + 0.5, data$x, b))
    sum(log(upper - ref_trend_below(data$y - 0.5, data$x, b)))
  })
})

test_that("weights have a weighted likelihood, and the sandwich's errors", {
  data <- transform(sloped(), w = exp(z))
  top <- data[data$y > 2, ]
  w <- top$w * sum(top$w) / sum(top$w^2)
  terms <- function(b) w * ref_gpd_terms(top$y - 2, top$x, b)
  fit <- tail_regression(y ~ x, data, threshold = 2, weights = w)
  expect_maximum(fit, function(b) sum(terms(b)), curvature = FALSE)
  b <- unname(coef(fit))
  scores <- sapply(
    1:3, function(i) (terms(b + 1e-6 * (1:3 == i)) - terms(b - 1e-6 * (1:3 == i))) / 2e-6
  )
  bread <- solve(-optimHess(b, function(b) sum(terms(b))))
  expect_equal(unname(vcov(fit)), bread %*% crossprod(scores) %*% bread, tolerance = 0.01)
  expect_equal(vcov(tail_regression(y ~ x, data, threshold = 2, weights = 1e6 * w)), vcov(fit))
  expect_equal(
    coef(tail_regression(y ~ x, data, threshold = 2, weights = 1 * (z > 0))),
    coef(tail_regression(y ~ x, data, threshold = 2, subset = z > 0))
  )
})

test_that("with no covariate it is tail_fit()", {
  data <- sloped()
  for (kind in list(list(), list(censored = data$z > 1), list(weights = exp(data$z)))) {
    y <- do.call(tail_data, c(list(data$y), kind))
    plain <- tail_fit(y, "gpd", threshold = 3, trim = 5)
    fit <- tail_regression(y ~ 1, threshold = 3, trim = 5)
    expect_equal(c(coef(fit)[[2]], exp(coef(fit)[[1]])), unname(coef(plain)), tolerance = 1e-4)
    expect_equal(c(logLik(fit)), c(logLik(plain)), tolerance = 1e-7)
    expect_equal(quantile(fit, 0.9999)$estimate, quantile(plain, 0.9999)$estimate, tolerance = 1e-3)
    expect_equal(quantile(fit, 0.9999)[3:4], quantile(plain, 0.9999)[3:4], tolerance = 0.06)
  }
  maxima <- apply(matrix(data$y, 20), 2, max)
  expect_equal(
    c(logLik(tail_regression(maxima ~ 1, law = "gev"))), c(logLik(tail_fit(maxima, "gev")))
  )
  light <- tail_regression(y ~ 1, data, gamma = ~0, threshold = 3)
  expect_equal(exp(coef(light)[[1]]), mean(data$y[data$y > 3] - 3), tolerance = 1e-6)
})

test_that("nothing depends on units, centring, contrasts or the rows' order", {
  data <- sloped(1500)
  at <- data.frame(x = 0.3, site = "b")
  for (law in c("gpd", "pareto", "gev")) {
    far <- function(formula, data, ...) {
      unlist(quantile(tail_regression(formula, data, law, ...), 0.9995, at)[4:6])
    }
    plain <- far(y ~ x + site, data)
    expect_equal(far(y ~ I(1.7e9 + 1e4 * x) + site, data), plain, tolerance = 1e-5)
    expect_equal(far(I(y * 1e200) ~ I(x * 1e-100) + site, data), 1e200 * plain, tolerance = 1e-5)
    expect_equal(far(y ~ 0 + site + x, data), plain, tolerance = 1e-5)
    expect_equal(far(y ~ x + site, transform(data, site = ordered(site))), plain, tolerance = 1e-5)
    expect_equal(far(y ~ x + site, data[order(data$z), ]), plain, tolerance = 1e-5)
    if (law != "pareto") {
      expect_equal(far(I(y - 1e4) ~ x + site, data), plain - 1e4, tolerance = 1e-8)
    }
  }
  rounded <- transform(data, y = round(y, 1))
  shuffled <- tail_regression(y ~ x, rounded[order(data$z), ])
  expect_equal(vcov(shuffled), vcov(tail_regression(y ~ x, rounded)), tolerance = 1e-5)
})

test_that("parameters past the range of numbers are an error", {
  data <- sloped(500)
  expect_refused(tail_regression(I(y * 1e200) ~ I(x * 1e-150), data, "gev"), "estimate", "Rescale")
  fit <- tail_regression(y ~ x, data)
  expect_refused(suppressWarnings(quantile(fit, 0.99, data.frame(x = 1e6))), "estimate")
})

test_that("clusters widen the intervals, in the order of time, and leave the estimates", {
  set.seed(3)
  data <- data.frame(x = seq(0, 1, length.out = 8000), day = as.Date("2000-01-01") + 1:8000)
  data$y <- sloped_quantile(data$x, echoing_chances(8000))
  fit <- tail_regression(y ~ x, data, k = 1500)
  plain <- update(fit, clusters = FALSE)
  expect_identical(coef(fit), coef(plain))
  expect_equal(unname(diag(vcov(fit)) / diag(vcov(plain))), rep(4, 3), tolerance = 0.3)
  expect_equal(fit$extremal_index, 0.25, tolerance = 0.2)
  expect_identical(failed_checks(plain), "clustering")
  shuffled <- tail_regression(y ~ x, data[sample(8000), ], k = 1500, time = day)
  expect_equal(vcov(shuffled), vcov(fit), tolerance = 1e-6)
  # Nearly equal neighbours are no misfit of the law, so the automatic threshold stays low.
  expect_gt(tail_regression(y ~ x, data)$k, 1000)
})

test_that("tails at the edge of the law's range give no absurd answer", {
  set.seed(4)
  x <- runif(1000)
  for (y in list(runif(1000), rbinom(1000, 1, 0.3), -rexp(1000), rbeta(1000, 1, 0.3))) {
    far <- quantile(tail_regression(y ~ x), 0.9999, data.frame(x = 0.5))
    expect_lt(abs(far$estimate - max(y)), 0.6)
  }
  expect_true("convergence" %in% failed_checks(tail_regression(rbeta(1000, 1, 0.3) ~ x)))
  expect_true("tail_size" %in% failed_checks(tail_regression(rbinom(1000, 1, 0.3) ~ x)))
  expect_equal(coef(tail_regression(runif(1000)^-6 ~ x))[[3]], 6, tolerance = 0.2)
})

test_that("tail_fit() points here", {
  expect_refused(tail_fit(y ~ x), "data", "tail_regression")
  expect_refused(tail_fit(y ~ x, data = sloped()), "data", "tail_regression")
})
