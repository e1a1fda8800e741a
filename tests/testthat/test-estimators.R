test_that("the published Danish values are reproduced", {
  x <- danish()
  gamma <- function(...) tail_fit(x, k = 109, ...)$gamma
  found <- c(
    gamma("hill"), gamma("hill", trim = 10), gamma("qq"), gamma("gamma_mle"),
    gamma("gamma_mle", trim = 10), gamma("reduced_bias")
  )
  published <- c(0.6312181, 0.6266374, 0.6205959, 0.6962237, 0.6929354, 0.6290254)
  expect_lt(max(abs(found - published)), 1e-7)
  expect_equal(tail_fit(x, k = 109)$threshold, 9.8828697, tolerance = 1e-8)
  amse <- tail_fit(x, k = "amse")
  expect_equal(amse$selection$details, list(rho = -1.2687826, b = 0.3499620), tolerance = 1e-7)
  expect_identical(amse$k, 546L)
})

test_that("each estimator agrees with its literal form, with and without trimming", {
  x <- 5 + 10 * burr(1500, 0.8)
  ks <- c(40, 333, 1200)
  for (name in setdiff(estimator_names, "reduced_bias")) {
    for (j in c(0, 7)) {
      literal <- vapply(ks, function(k) get(paste0("ref_", name))(x, k, j), 0)
      expect_equal(tail_path(x, name, ks, trim = j)$gamma, literal, tolerance = 1e-6, info = name)
    }
  }
  expect_equal(tail_path(x, "reduced_bias", ks)$gamma, sapply(ks, ref_reduced_bias, x = x))
})

test_that("histograms take a number of bins, and linear bins", {
  x <- pareto(5000, 0.3)
  gamma <- function(estimator) tail_fit(x, estimator, k = 3000)$gamma
  expect_equal(gamma(est_histogram(9)), ref_histogram(x, 3000, bins = 9), tolerance = 1e-6)
  expect_equal(gamma(est_histogram_naive(30)), ref_histogram_naive(x, 3000, bins = 30))
  bins <- ref_bins(descending(x), 3000, 0, 12)
  slope <- coef(lm(log(bins$p) ~ log(bins$mid)))[[2]]
  expect_equal(gamma(est_histogram_naive(12, linear = TRUE)), 1 / (-slope - 1))
})

test_that("the gamma likelihood's options maximise the literal likelihood", {
  x <- seeded(2, rloggamma(4000, 1.5, shape = 2))
  fit <- function(...) tail_fit(x, est_gamma_mle(...), k = 3000, trim = 5)
  expect_equal(fit(shape = 1)$gamma, ref_hill(x, 3000, 5), tolerance = 1e-12)
  expect_equal(fit(shape = 300)$gamma, local({
    loss <- function(rate) -ref_gamma_likelihood(log(descending(x)), 3000, 5, 300, rate)
    1 / optimize(loss, c(1, 500), tol = 1e-11)$minimum
  }), tolerance = 1e-6)
  by_gain <- ref_gamma_mle(x, 3000, 5, transform = function(x) 2 * asinh(sqrt(x / 30)))
  expect_equal(fit(gain = 30)$gamma, by_gain, tolerance = 1e-6)

  free <- fit(shape = NULL)
  loss <- function(p) -ref_gamma_likelihood(log(descending(x)), 3000, 5, exp(p[1]), exp(p[2]))
  best <- optim(c(0, 0), loss, control = list(reltol = 1e-14), hessian = TRUE)
  expect_equal(c(free$details$shape, free$alpha), exp(best$par), tolerance = 1e-4)
  expect_equal(free$se / free$gamma, sqrt(solve(best$hessian)[2, 2]), tolerance = 0.01)
  expect_true(free$details$converged)
})

test_that("the gamma likelihood works where its survival function underflows", {
  x <- 1e200 * pareto(500, 0.2)
  fit <- tail_fit(x, "gamma_mle", k = 200, trim = 3)
  expect_equal(fit$gamma, ref_gamma_mle(x, 200, 3), tolerance = 1e-5)
  expect_true(check_ok(fit, "convergence"))
})

test_that("a warm start saves iterations and changes nothing", {
  x <- seeded(1, rloggamma(2000, 2, 0.5))
  path <- tail_path(x, "gamma_mle")
  cold <- tail_fit(x, "gamma_mle", k = 1500)
  expect_true(all(path$converged))
  expect_equal(path$gamma[1500], cold$gamma, tolerance = 1e-10)
  expect_lt(mean(path$iterations), cold$details$iterations)
})

test_that("data in joules are told to give a scale", {
  x <- pareto(500)
  expect_refused(tail_fit(x * 1e-19, "gamma_mle", k = 100), "scale", "`scale`")
  expect_refused(tail_path(x * 1e-19, "gamma_mle"), "scale")
  expect_refused(tail_fit(x / 10, "gamma_mle", k = 400), "scale")
  expect_equal(
    tail_fit(x * 1e-19, est_gamma_mle(scale = 1e-19), k = 100)$gamma,
    tail_fit(x, "gamma_mle", k = 100)$gamma
  )
})

test_that("standard errors match the scatter of the estimates", {
  for (name in setdiff(estimator_names, "reduced_bias")) {
    for (j in c(0, 150)) {
      draw <- function() if (name == "gamma_mle") rloggamma(800, 1, 0.5) else 1 / runif(800)
      paths <- seeded(3, replicate(200, unlist(tail_path(draw(), name, 600, trim = j)[3:4])))
      expect_equal(mean(paths["se", ]) / sd(paths["gamma", ]), 1, tolerance = 0.25, info = name)
    }
  }
})

test_that("the trimmed QQ standard error is that of a weighted sum of spacings", {
  x <- pareto(3000)
  for (j in c(100, 1000, 1950)) {
    i <- (j + 1):2000
    weights <- cumsum(mean(log(i)) - log(i)) / i / sum((log(i) - mean(log(i)))^2)
    fit <- tail_fit(x, "qq", k = 2000, trim = j)
    expect_equal(fit$se / fit$gamma, sqrt(sum(weights^2)), tolerance = 0.02)
  }
})

test_that("the trimmed bias correction removes most of the bias", {
  x <- burr(1e5, rho = -1)
  error <- function(name) abs(tail_fit(x, name, k = 15000, trim = 3000)$gamma - 1)
  expect_lt(error("reduced_bias"), error("hill") / 2)
})

test_that("a user's estimator gets the sorted values, and its mistakes are named", {
  x <- c(-1, burr(300))
  own <- est_custom(function(x, k, trim) c(ref_hill(x, k, trim), 0.1), "own")
  fit <- tail_fit(x, own, k = 50, trim = 2)
  expect_equal(
    fit[c("gamma", "se", "estimator")],
    list(gamma = ref_hill(x, 50, 2), se = 0.1, estimator = "own")
  )
  expect_match(printed(tail_fit(x, est_custom(function(...) 1), k = 50)), "none")
  expect_refused(tail_fit(x, est_custom(function(...) stop("broken")), k = 50), "method", "broken")
  expect_refused(tail_fit(x, est_custom(function(...) "a"), k = 50), "method", "one or two")
  expect_refused(tail_fit(x, function(...) 1, k = 50), "method", "est_custom")
})

test_that("settings are checked", {
  expect_refused(est_histogram(1), "argument", "bins")
  expect_refused(est_histogram(1e9), "limit")
  expect_refused(est_gamma_mle(shape = -1), "argument", "shape")
  expect_refused(est_gamma_mle(scale = 0), "argument", "scale")
  expect_output(print(est_gamma_mle(2)), "shape = 2")
})
