# The results of version 0.2.0: see helper-pinned.R.
pinned <- readRDS(test_path("stored", "pinned-6.rds"))

# Each number is compared alone, so that a large one cannot hide a change in a small one.
expect_within <- function(found, wanted, slack, label) {
  expect_identical(length(found), length(wanted), label = label)
  same <- (is.na(found) & is.na(wanted)) | found == wanted | abs(found - wanted) <= slack
  expect_identical(which(!same %in% TRUE), integer(), label = label)
}

expect_pinned <- function(fit, name) {
  found <- pinned_answers(fit)
  wanted <- pinned$answers[[name]]
  ends <- wanted$intervals[, 2:3]
  width <- ends[, 2] - ends[, 1]
  slack <- 1e-8 * abs(ends) + 1e-3 * ifelse(is.finite(width), width, 0)
  if (fit$interval == "bias_aware") {
    # The order statistics may cut these short, or move an estimate that they refute.
    asked <- -seq_len(length(coef(fit)) + 1)
    moved <- which(abs(found$intervals[, 1] / wanted$intervals[, 1] - 1) > 1e-8)
    expect_lte(length(moved), if (fit$estimator == "gpd") 2 else 0)
    found$intervals[moved, ] <- wanted$intervals[moved, ]
    found$intervals[asked, 2:3] <- widened(found$intervals[asked, 2:3], ends[asked, ])
  }
  expect_within(found$intervals[, 2:3], ends, slack, paste(name, "intervals"))
  numbers <- function(answers) c(answers$intervals[, 1], answers$numbers)
  expect_within(numbers(found), numbers(wanted), 1e-8 * abs(numbers(wanted)), name)
  expect_identical(found$failed, wanted$failed, label = name)
  expect_identical(sub("[,:].*", "", found$verdict), sub("[,:].*", "", wanted$verdict))
}

test_that("every kind of fit, on every kind of data, gives the released results", {
  fits <- pinned_fits()
  expect_named(fits, names(pinned$fits))
  for (name in names(fits)) expect_pinned(fits[[name]], name)
})

test_that("so do the fits that the release saved", {
  for (name in names(pinned$fits)) expect_pinned(pinned$fits[[name]], name)
})

test_that("so do pools, batches, tables and random draws", {
  found <- pinned_tables()
  for (name in names(pinned$tables)) {
    wanted <- unlist(pinned$tables[[name]])
    expect_within(unlist(found[[name]]), wanted, 1e-8 * abs(wanted), name)
  }
})

test_that("the release's checkpoints and its clustered pool open whole", {
  folder <- withr::local_tempdir()
  file.copy(list.files(test_path("stored", "checkpoints-6"), full.names = TRUE), folder)
  runs <- lapply(1:2, function(seed) pareto(400, 0.5, seed))
  for (estimator in c("auto", "gpd")) {
    expect_message(saved <- tail_batch(runs, estimator = estimator, checkpoint = folder), "0.2.0")
    same <- names(saved) != "roguetail_version"
    expect_equal(saved[same], tail_batch(runs, estimator = estimator)[same])
  }
  expect_false(is.na(tail_batch(list(optical(600)), pump = "thermal", checkpoint = folder)$gamma))
  echoes <- lapply(split(pinned_samples()$clustered, rep(1:2, each = 2000)), round)
  expect_equal(tail_pool(echoes, checkpoint = folder), pinned$pool)
  expect_length(list.files(folder), 7)
  expect_equal(tail_pool(echoes), pinned$pool)
  expect_equal(estimate(tail_fit(tail_pool(list(pinned$pool)))), estimate(tail_fit(pinned$pool)))
})
