draw <- function(n) 1 / runif(n)^2

test_that("Hill on Pareto samples has its known error and coverage", {
  study <- seeded(1, tail_study(draw, 2, "hill", n = 500, samples = 600, k = c(400, 25)))
  expect_identical(study$k, c(25L, 400L))
  expect_true(all(abs(study$rel_rmse - 1 / sqrt(study$k)) < 3 * study$rel_rmse_se))
  expect_equal(study$bias_se, 2 / sqrt(study$k * 600), tolerance = 0.1)
  expect_equal(study$coverage[2], 0.95, tolerance = 0.03)
})

test_that("the summaries are those of the estimates, without the failures", {
  calls <- 0
  method <- function(x) {
    calls <<- calls + 1
    if (calls == 2) stop("no luck") else calls + c(0, -1, 1)
  }
  study <- tail_study(draw, 2, list(own = method), n = 10, samples = 4)
  expect_equal(
    as.list(study[c("bias", "rmse", "coverage", "half_width", "failures", "error")]),
    list(
      bias = 2 / 3, rmse = sqrt(2), coverage = 2 / 3, half_width = 1, failures = 1L,
      error = "no luck"
    )
  )
})

test_that("generators, sizes and methods are crossed", {
  models <- list(a = scg_model("thermal", 2), b = scg_model("bsv", 3))
  methods <- list(default = list(), ks = list(k = "ks"), long = list(k = c(50, 700)))
  study <- seeded(1, tail_study(models, methods = methods, n = c(500, 1000), samples = 3))
  expect_identical(nrow(study), 16L)
  expect_identical(unique(study$gamma), c(2, 3))
  expect_identical(study$failures > 0, study$k %in% 700 & study$n == 500)
})

test_that("a mistake in the plan stops the study before it starts", {
  expect_refused(tail_study(draw), "argument", "gamma")
  expect_refused(tail_study(draw, 1, "hil"), "method")
  expect_refused(tail_study(draw, 1, list(a = list(trimm = 1))), "argument", "trim")
  expect_refused(tail_study(function(n) stop("oops"), 1), "method", "oops")
  expect_refused(tail_study(draw, 1, samples = 1e9), "limit")
})
