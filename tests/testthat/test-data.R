x <- pareto(2000)

test_that("arguments that say nothing leave the bare values", {
  plain <- tail_fit(x, "qq", 100)
  empty <- tail_data(x, weights = rep(3, 2000), censored = logical(2000), upper = Inf)
  expect_identical(tail_fit(empty, "qq", 100), plain)
  expect_identical(tail_fit(tail_data(data.frame(x)), "qq", 100), plain)
})

test_that("bad descriptions are refused, with their cause", {
  refused <- function(regexp, ...) expect_refused(tail_data(...), "data", regexp)
  refused("element 2 is -1", 1:3, counts = c(1, -1, 2))
  refused("whole numbers.*`weights`", 1:3, counts = c(1, 0.5, 2))
  refused("element 1 is Inf", 1:3, counts = c(Inf, 1, 2))
  refused("2 elements for 3 values", 1:3, counts = 1:2)
  refused("3 elements for 2 bins", breaks = 1:3, counts = 1:3)
  refused("increasing", breaks = c(1, 3, 2), counts = 1:2)
  refused("increasing", breaks = c(1, Inf, Inf), counts = 1:2)
  refused("2 or more edges", breaks = 1, counts = numeric())
  refused("needs `counts`", breaks = 1:3)
  refused("not both", 1:2, breaks = 1:3, counts = 1:2)
  refused("not with bins", breaks = 1:3, counts = 1:2, weights = 1:2)
  refused("element 3 is -2", 1:3, weights = c(1, 1, -2))
  refused("all 0", 1:3, weights = c(0, 0, 0))
  refused("1e100", 1:2, weights = c(1e-200, 1))
  refused("1 element for 3 values", 1:3, weights = 1)
  refused("1 element for 3 values", 1:3, censored = TRUE)
  refused("status == 0", 1:3, censored = c(0, 1, 0))
  refused("must be numeric", 1:3, counts = letters[1:3])
  refused("2 observations above it", 1:4, upper = 2)
  refused("1 observation above it", c(1, Inf), upper = 2)
  refused("5 observations above it", breaks = 1:3, counts = c(1, 5), upper = 2)
  refused("cannot go together", 1:2, censored = c(TRUE, FALSE), upper = 3)
  refused("its own `counts`", tail_data(1:2, counts = 1:2), counts = 1:2)
  expect_refused(tail_data(1:2, censored = c(NA, TRUE)), "missing", "NA at position 1")
  expect_refused(tail_data(1:2, counts = c(1, NA)), "missing", "NA at position 2")
  expect_refused(tail_data(1:2, weights = c(NaN, 1)), "missing", "NA at position 1")
  expect_refused(tail_data(1:2, counts = c(2^53, 1)), "limit", "2\\^53")
  expect_refused(tail_data(1:2, resolution = 0), "argument")
  expect_refused(tail_data(1:2, upper = NA), "argument")
  expect_refused(tail_data(1:2, weight = 1:2), "argument", "Did you mean `weights`")
  expect_refused(tail_fit(tail_data(x, resolution = 0.1)), "data", "not whole steps")
})

test_that("an edited object is checked again", {
  data <- tail_data(x, weights = x)
  data$weights <- 1:3
  expect_refused(tail_fit(data), "data", "3 elements")
  expect_refused(tail_fit(structure(1:50, class = "tail_data")), "data", "damaged")
  expect_refused(tail_fit(structure(list(), class = "tail_data")), "data", "neither")
})

test_that("a missing value takes its count, weight and flag with it", {
  flags <- seq_along(x) %% 5 == 0
  data <- tail_data(
    c(NA, x),
    counts = c(7, rep(2, 2000)), weights = c(1, x), censored = c(NA, flags)
  )
  expect_refused(tail_fit(data), "missing", "7 missing values")
  fit <- tail_fit(data, na.rm = TRUE)
  whole <- tail_data(x, counts = rep(2, 2000), weights = x, censored = flags)
  expect_identical(estimate(fit), estimate(tail_fit(whole)))
  expect_match(printed(fit), "Left out 7 missing values")
})

test_that("a count or a weight of zero stands for nothing", {
  expect_identical(
    estimate(tail_fit(tail_data(c(1e9, x), weights = c(0, 1 / x)))),
    estimate(tail_fit(tail_data(x, weights = 1 / x)))
  )
  padded <- tail_data(c(1e9, x), counts = c(0, rep(1, 2000)))
  expect_equal(estimate(tail_fit(padded)), estimate(tail_fit(x)))
})

test_that("a histogram and a Surv object convert by themselves", {
  breaks <- 10^seq(0, 5, 0.2)
  expect_identical(tail_fit(hist(x, breaks, plot = FALSE)), tail_fit(as_bins(x, breaks)))
  expect_refused(tail_fit(hist(c(1:99, 1e6), plot = FALSE)), "too_short", "logarithmic")
  skip_if_not_installed("survival")
  limit <- pareto(2000, 2, seed = 2)
  times <- survival::Surv(pmin(x, limit), x <= limit)
  flagged <- tail_data(pmin(x, limit), censored = x > limit)
  expect_identical(tail_fit(times), tail_fit(flagged))
  expect_identical(tail_fit(data.frame(times)), tail_fit(flagged))
  expect_identical(tail_data(times, weights = x), tail_data(flagged, weights = x))
  expect_refused(tail_fit(survival::Surv(x, x + 1, type = "interval2")), "data", "right censoring")

  long <- data.frame(group = 1:2, times)
  odd <- seq(1, 2000, 2)
  expect_identical(tail_batch(long, by = "group")$gamma[1], tail_fit(times[odd])$gamma)
  expect_refused(tail_batch(times), "argument", "one sample")
})

test_that("a table's counts are its readings, with a warning if its names are numbers", {
  numbers <- table(round(x))
  expect_warning(
    fit <- tail_fit(numbers, k = 10), "counts = x.*as.vector",
    class = "roguetail_warning"
  )
  expect_identical(fit, tail_fit(as.vector(numbers), k = 10))
  expect_silent(tail_fit(table(paste0("word", round(x))), k = 10))
  advised <- expect_silent(tail_fit(tail_data(as.numeric(names(numbers)), counts = numbers)))
  expect_equal(estimate(advised), estimate(tail_fit(round(x))))
})

test_that("it prints what it holds", {
  expect_match(printed(tail_data(c(1, 5), counts = c(1e12, 2))), "1,000,000,000,002 obs.* in 2")
  expect_match(printed(tail_data(breaks = 1:4, counts = c(0, 2, 1))), "3 bins from 2.00 to 4.00")
  text <- printed(tail_data(1:3, weights = c(1, 1, 4), censored = c(TRUE, FALSE, FALSE)))
  expect_match(text, "effective sample size is 2.*Censored: 1 observation")
})

test_that("a method that cannot honour a kind refuses it, and names one that can", {
  kinds <- every_kind(300)
  own <- list(est_custom(function(x, k, trim) 1))
  for (data in kinds) {
    for (estimator in c(as.list(setdiff(estimator_names, "hill")), own)) {
      expect_refused(tail_fit(data, estimator, 50), "method", "cannot honour.*\"hill\"")
      expect_refused(tail_path(data, estimator), "method", "cannot honour")
    }
    for (selector in c(quick_selectors()[-c(1, 3)], list(k_custom(function(x, trim) 50)))) {
      expect_refused(tail_fit(data, k = selector), "method", "cannot honour.*\"auto\"")
    }
    expect_refused(tail_compare(data), "method", "tail_fit")
  }
})

test_that("so does a method that honours only some kinds", {
  kinds <- every_kind(300)
  for (data in kinds[-1]) expect_refused(tail_fit(data, k = "ks"), "method", "cannot honour")
  for (data in kinds[-c(1, 3)]) expect_refused(tail_fit(data, "zeta"), "method", "cannot honour")
  for (data in kinds[4:5]) expect_refused(scg_fit(data, "bsv"), "method", "tail_fit")
  for (table in list(tail_histogram, tail_mean_excess)) {
    for (data in kinds[c(2, 5)]) expect_refused(table(data), "method", "tail_etf")
  }
})

test_that("batches, checkpoints and studies take every kind", {
  kinds <- every_kind(500)
  folder <- withr::local_tempdir()
  batch <- tail_batch(kinds, checkpoint = folder)
  expect_identical(batch$gamma, unname(vapply(kinds, function(data) tail_fit(data)$gamma, 0)))
  expect_identical(tail_batch(kinds, checkpoint = folder), batch)
  expect_length(list.files(folder), 6)
  tail_batch(list(tail_data(kinds$upper$x, upper = 60), kinds$upper$x), checkpoint = folder)
  expect_length(list.files(folder), 8)
  expect_refused(tail_batch(kinds$bins), "argument", "one sample")

  draw <- function(n) as_bins(1 / runif(n), c(2^(0:12), Inf))
  study <- seeded(1, tail_study(draw, 1, list(default = list(), hill = list(k = 900)), 1000, 20))
  expect_identical(study$failures, c(0L, 0L))
  expect_lt(max(study$rmse), 0.1)
})
