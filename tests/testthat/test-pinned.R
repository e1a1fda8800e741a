skip_on_cran()

# The results of version 0.2.0: see helper-pinned.R.
pinned <- readRDS(test_path("stored", "pinned-6.rds"))

# The rows whose intervals a free depletion bears on. NEWS.md tells of their correction, which moved
# an end by under 0.4 of the width.
corrected <- list(model_bench = c(12:14, 18:19, 23:25))

# Each number is compared alone, so that a large one cannot hide a change in a small one.
expect_within <- function(found, wanted, slack, label) {
  expect_identical(length(found), length(wanted), label = label)
  same <- (is.na(found) & is.na(wanted)) | found == wanted | abs(found - wanted) <= slack
  expect_identical(which(!same %in% TRUE), integer(), label = label)
}

# The default keeps its gamma and its tail, and so does any fit that was saved.
expect_kept <- function(fit, found, wanted, name) {
  own <- seq_len(length(coef(fit)) + 1)
  expect_equal(found$intervals[own, ], wanted$intervals[own, ], tolerance = 1e-5, label = name)
  expect_equal(found$numbers[1:4], wanted$numbers[1:4], label = name)
}

expect_pinned <- function(fit, name, saved) {
  found <- pinned_answers(fit)
  wanted <- pinned$answers[[name]]
  ends <- wanted$intervals[, 2:3]
  if (is_modelled(fit)) {
    if (saved || fit$estimator == "auto") expect_kept(fit, found, wanted, name)
    # The quantiles' intervals meet the released ones.
    rows <- length(coef(fit)) + 2:7
    apart <- found$intervals[rows, 2] > ends[rows, 2] | found$intervals[rows, 3] < ends[rows, 1]
    return(expect_identical(which(apart), integer(), label = name))
  }
  width <- ends[, 2] - ends[, 1]
  # Another system's logarithms move the end of the model's search in eight parameters.
  tolerance <- if (inherits(fit, "scg_fit")) 1e-5 else 1e-8
  slack <- tolerance * abs(ends) + 1e-3 * ifelse(is.finite(width), width, 0)
  rows <- corrected[[name]]
  slack[rows, ] <- 0.4 * width[rows]
  if (fit$interval == "bias_aware") {
    asked <- -seq_len(length(coef(fit)) + 1)
    found$intervals[asked, 2:3] <- widened(found$intervals[asked, 2:3], ends[asked, ])
  }
  expect_within(found$intervals[, 2:3], ends, slack, paste(name, "intervals"))
  numbers <- function(answers) c(answers$intervals[, 1], answers$numbers)
  expect_within(numbers(found), numbers(wanted), tolerance * abs(numbers(wanted)), name)
  expect_identical(found$failed, wanted$failed, label = name)
  expect_identical(sub("[,:].*", "", found$verdict), sub("[,:].*", "", wanted$verdict))
}

test_that("every kind of fit, on every kind of data, gives the released results", {
  fits <- pinned_fits()
  expect_named(fits, names(pinned$fits))
  for (name in names(fits)) expect_pinned(fits[[name]], name, FALSE)
})

test_that("so do the fits that the release saved", {
  for (name in names(pinned$fits)) expect_pinned(pinned$fits[[name]], name, TRUE)
})

test_that("so do pools, batches, tables and random draws", {
  found <- pinned_tables()
  for (name in names(pinned$tables)) {
    wanted <- unlist(pinned$tables[[name]])
    # A standard error of zero is the square root of a rounding error, which processors differ in.
    slack <- if (name == "excess") 1e-5 * (wanted < 1e-5) else 0
    expect_within(unlist(found[[name]]), wanted, 1e-8 * abs(wanted) + slack, name)
  }
})

test_that("the release's checkpoints and its clustered pool open whole", {
  folder <- withr::local_tempdir()
  file.copy(list.files(test_path("stored", "checkpoints-6"), full.names = TRUE), folder)
  runs <- lapply(1:2, function(seed) pareto(400, 0.5, seed))
  for (estimator in c("auto", "gpd")) {
    expect_message(saved <- tail_batch(runs, estimator = estimator, checkpoint = folder), "0.2.0")
    fresh <- tail_batch(runs, estimator = estimator)
    expect_named(saved, names(fresh))
    expect_equal(saved$gamma[1], fresh$gamma[1])
    expect_identical(saved$power, c(NA_real_, NA_real_))
  }
  # A fused multiply-add moves the last bits of the model's draws, and so their digest.
  if (R.version$arch == "x86_64") {
    expect_false(is.na(tail_batch(list(optical(600)), pump = "thermal", checkpoint = folder)$gamma))
  }
  echoes <- lapply(split(pinned_samples()$clustered, rep(1:2, each = 2000)), round)
  expect_equal(tail_pool(echoes, checkpoint = folder), pinned$pool)
  expect_length(list.files(folder), 7)
  expect_equal(tail_pool(echoes), pinned$pool)
  expect_equal(estimate(tail_fit(tail_pool(list(pinned$pool)))), estimate(tail_fit(pinned$pool)))
})
