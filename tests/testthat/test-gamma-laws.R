test_that("the laws have the paper's closed forms", {
  x <- c(1.5, 20, 1e6)
  expect_equal(pparetotail(3 * x, 2, scale = 3, lower.tail = FALSE), x^-0.5)
  expect_equal(dparetotail(x, 2), 0.5 * x^-1.5)
  expect_equal(dloggamma(x, 2, 0.5), 0.5^0.5 / gamma(0.5) * log(x)^-0.5 * x^-1.5)
  expect_equal(pharmonicgen(x, "thermal", 3, 2, FALSE, log.p = TRUE), -2 * x^(1 / 3))
  expect_equal(pharmonicgen(x, "bsv", 2, 0.5), pchisq(sqrt(x), 1))
  expect_identical(dparetotail(c(-1, 0.5, Inf, NA), 1), c(0, 0, 0, NA))
})

test_that("each law's four functions agree", {
  laws <- list(paretotail = list(0.7, 2), loggamma = list(1, 2), harmonicgen = list("bsv", 3, 2))
  for (name in names(laws)) {
    call <- function(prefix, x) do.call(paste0(prefix, name), c(list(x), laws[[name]]))
    q <- call("q", c(0.2, 0.9))
    expect_equal(call("p", q), c(0.2, 0.9))
    expect_equal(integrate(function(x) call("d", x), q[1], q[2])$value, 0.7, tolerance = 1e-4)
    expect_gt(ks.test(call("p", seeded(1, call("r", 3000))), "punif")$p.value, 0.01)
  }
  expect_refused(rparetotail(5, gamma = 0), "argument")
})

test_that("parameters recycle, NaN stays NaN, and a vector n stands for its length", {
  x <- c(2, 3, 5, 7, 11, 13)
  gamma <- c(0.5, 2)
  expect_equal(pparetotail(x, gamma, 1:3, lower.tail = FALSE), (x / 1:3)^(-1 / gamma))
  expect_equal(dloggamma(x, gamma, 1:3), dgamma(log(x), 1:3, 1 / gamma) / x)
  expect_equal(qharmonicgen(0.3, order = 1:3, rate = 2), qexp(0.3, 2)^(1:3))
  expect_equal(dharmonicgen(0, order = c(0.5, 1, 2)), c(0, 1, Inf))
  expect_named(qparetotail(0.5, c(a = 1, b = 2)), c("a", "b"))
  expect_identical(dparetotail(x, numeric()), numeric())
  expect_identical(seeded(1, rparetotail(x, gamma)), seeded(1, exp(rgamma(6, 1) * gamma)))
  expect_length(rparetotail(1, gamma), 1)
  model <- scg_model("thermal", 2)
  expect_length(rscg(x, model), 6)
  funs <- list(dparetotail, pparetotail, qparetotail)
  for (fun in funs) expect_identical(is.nan(fun(c(NA, NaN), gamma)), c(FALSE, TRUE))
  for (fun in list(dscg, pscg, qscg)) {
    expect_identical(is.nan(fun(c(NA, NaN), model)), c(FALSE, TRUE))
  }
  expect_refused(pparetotail(x, c(1, -1)), "argument", "`gamma`")
})
