# The files in stored/ are from the versions that brought in their formats, and never change.

skip_on_cran()

test_that("fits of every format open whole", {
  withr::local_pdf(NULL)
  for (format in 1:9) {
    for (stored in readRDS(test_path("stored", sprintf("fits-%d.rds", format)))) {
      fit <- stored$fit
      expect_identical(fit$format, format)
      expect_equal(tidy(fit, conf.level = 0.9), stored$tidy)
      expect_as_saved(fit, quantile(fit, stored$quantile$prob), stored$quantile, tolerance = 1e-5)
      expect_output(print(summary(fit)), "gamma")
      if (fit$se > 0) expect_s3_class(plan_measurement(fit), "tail_plan")
      expect_silent(plot(fit))
      found <- augment(fit)
      weights <- found$weights %||% rep(1, nrow(found))
      expect_equal(weighted.mean(found$.resid, weights), 1, tolerance = 0.4)
      expect_identical(dim(suppressWarnings(simulate(fit, seed = 1))), c(as.integer(fit$n), 1L))
      if (format >= 7) expect_identical(getCall(fit), fit$call)
      if (inherits(fit, "tail_fit")) {
        expect_s3_class(tail_test(fit, resamples = 3), "htest")
        expect_false(anyNA(tail_laws(fit)$AIC))
      }
    }
  }
})

test_that("a pool and its checkpoints of format 1 open whole", {
  stored <- readRDS(test_path("stored", "pool-1.rds"))
  expect_equal(tail_fit(stored$pool, k = 5e4)$gamma, stored$hill)
  expect_false(check_ok(tail_fit(stored$pool), "samples"))
  samples <- list(1e9 / 1:7e4, 3e9 %/% 1:400)
  expect_identical(
    tail_pool(list(stored$pool))[c("x", "counts")], tail_pool(samples)[c("x", "counts")]
  )
  folder <- withr::local_tempdir()
  file.copy(list.files(test_path("stored", "pool-1"), full.names = TRUE), folder)
  expect_identical(sum(tail_pool(samples[2], checkpoint = folder)$counts), 400)
  expect_length(list.files(folder), 1)
})

test_that("checkpoints of format 1 are found and used", {
  folder <- withr::local_tempdir()
  file.copy(list.files(test_path("stored", "batch-1"), full.names = TRUE), folder)
  x <- 1e6 %/% 1:400
  file <- text_file(sprintf("%.0f", x))
  expect_message(
    default <- tail_batch(list(x, file), checkpoint = folder), "2 rows from 0.1.0",
    class = "roguetail_message"
  )
  batch <- rbind(
    default,
    seeded(1, tail_batch(list(x), estimator = "qq", k = k_gomes(5), checkpoint = folder))
  )
  expect_length(list.files(folder), 3)
  expect_equal(batch$gamma, rep(1, 3), tolerance = 0.1)

  expect_warning(
    mixed <- tail_batch(list(x, 2 * x), checkpoint = folder), "mixes versions.*1 row from 0.1.0",
    class = "roguetail_warning"
  )
  expect_identical(mixed$roguetail_version, c("0.1.0", format(packageVersion("roguetail"))))
})

test_that("so is a released checkpoint of a user's method", {
  folder <- withr::local_tempdir()
  file.copy(list.files(test_path("stored", "batch-1-custom"), full.names = TRUE), folder)
  share <- 0.1
  rounded <- function(size) floor(size + 0.5)
  rule <- k_custom(function(x, trim) trim + rounded(share * length(x)))
  samples <- list(1e6 %/% 1:400, 1e6 / 1:300)
  batch <- expect_silent(tail_batch(samples, k = rule, checkpoint = folder))
  expect_identical(batch$roguetail_version == "0.1.0", c(TRUE, FALSE))
  expect_identical(batch$k, c(40L, 30L))
})

test_that("so is a released checkpoint of the model, unless a new setting differs", {
  folder <- withr::local_tempdir()
  file.copy(list.files(test_path("stored", "batch-1-model"), full.names = TRUE), folder)
  run <- function(fixed = list(), ...) {
    x <- list(round(optical(600)))
    tail_batch(x, pump = "thermal", fixed = c(gain = 200, fixed), ..., checkpoint = folder)
    length(list.files(folder))
  }
  counts <- c(
    run(), run(list(modes = 1)), run(list(offset = 1)), run(free = "offset"),
    run(free = "depletion"), run(dark = 100 * (-10:10)), run(dark = 100 * (-10:11))
  )
  expect_identical(counts, 1:7)
})

test_that("named methods on plain vectors keep their released results", {
  released <- readRDS(test_path("stored", "named-1.rds"))
  found <- named_results()
  # Each number is compared alone, so that a large one cannot hide a change in a small one.
  ratio <- function(part) unname(unlist(found[[part]]) / unlist(released[[part]]))
  expect_identical(rapply(found, is.na), rapply(released, is.na))
  expect_lt(max(abs(ratio("fits") - 1), na.rm = TRUE), 1e-6)
  # With a chosen k, the released test against "any" rejected too often.
  kept <- rep(c(TRUE, TRUE, TRUE, FALSE, TRUE, TRUE), 2)
  expect_lt(max(abs(ratio("tests")[kept] - 1)), 1e-4)
  expect_lt(max(abs(ratio("model") - 1), na.rm = TRUE), 1e-5)
})

test_that("fits of format 1 on tied data still print, plot, extrapolate and are tested", {
  withr::local_pdf(NULL)
  for (stored in readRDS(test_path("stored", "fits-1-tied.rds"))) {
    expect_output(print(summary(stored$fit)), "Used")
    expect_silent(plot(stored$fit))
    found <- predict(stored$fit, c(5, 100))
    expect_as_saved(stored$fit, found[2, ], stored$predict[2, ])
    # 573 of the 1,000 values exceed 5. The default's saved interval, which missed that, is refuted.
    expect_true(found$conf_low[1] < 0.573 && 0.573 < found$conf_high[1])
    for (against in c("any", "lognormal", "exponential")) {
      expect_s3_class(suppressWarnings(tail_test(stored$fit, against, resamples = 3)), "htest")
    }
  }
})

test_that("a batch and a checkpoint of format 2 still give their answers", {
  stored <- readRDS(test_path("stored", "batch-2.rds"))
  levels <- function(batch) return_level(batch, 100, unit = "year")$estimate
  expect_equal(levels(stored$batch), stored$levels)
  folder <- withr::local_tempdir()
  file.copy(list.files(test_path("stored", "batch-2"), full.names = TRUE), folder)
  batch <- tail_batch(stored$samples, estimator = "gev", checkpoint = folder)
  expect_identical(batch, stored$batch)
  expect_length(list.files(folder), 1)
})

test_that("regressions and a sweep of format 1 open whole", {
  withr::local_pdf(NULL)
  for (stored in readRDS(test_path("stored", "regression-1.rds"))) {
    fit <- stored$fit
    expect_identical(fit$format, 1L)
    expect_equal(tidy(fit), stored$tidy)
    expect_equal(quantile(fit, 0.999, newdata = stored$newdata), stored$quantile, tolerance = 1e-5)
    expect_output(print(summary(fit)), "gamma")
    expect_silent(plot(fit))
    if (inherits(fit, "tail_regression")) expect_equal(anova(fit), stored$anova, tolerance = 1e-5)
  }
})
