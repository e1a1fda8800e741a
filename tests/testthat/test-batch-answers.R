days <- daily(12)
sites <- cbind(
  coast = gen_pareto(length(days), 0.1), hills = round(5 * gen_pareto(length(days), 0.3, 2)),
  dry = 0, empty = NA
)
answers <- c("estimate", "conf_low", "conf_high", "source")

test_that("a batch answers as its single fits do, for every kind of fit", {
  methods <- list(
    list(), list(k = 200), list(estimator = "gpd"), list(estimator = "moment", k = 300),
    list(estimator = "weibull", k = 300), list(estimator = est_gev("month")),
    list(estimator = "gamma_mle", k = 100), list(k = k_custom(function(x, trim) 100))
  )
  for (method in methods) {
    batch <- do.call(tail_batch, c(list(sites, time = days), method))
    fit <- do.call(tail_fit, c(list(tail_data(sites[, "hills"], time = days)), method))
    same <- function(ask, ...) {
      found <- ask(batch, ...)
      expect_identical(as.list(found[found$id == "hills", answers]), c(ask(fit, ...))[answers])
    }
    same(return_level, c(10, 100), unit = "year")
    same(quantile, c(0.9, 0.9999), level = 0.8)
    same(expected_shortfall, 0.999)
  }
  x <- optical(1000)
  expect_identical(
    quantile(tail_batch(list(x), pump = "thermal"), 0.99)$conf_high,
    quantile(scg_fit(x, "thermal"), 0.99)$conf_high
  )
})

test_that("a dry or an empty column gets rows that say so", {
  for (estimator in list("auto", "gpd", est_gev("year"))) {
    found <- return_level(tail_batch(sites, estimator = estimator), c(10, 100), 365)
    if (!is.character(estimator)) {
      expect_match(found$error[1:4], "need the times")
      next
    }
    expect_named(found, c("id", "period", answers, "ok", "error"))
    expect_identical(found$id, rep(colnames(sites), each = 2))
    expect_identical(is.na(found$estimate), !is.na(found$error))
    expect_match(found$error[5:6], "is 0: it has no tail")
    expect_match(found$error[7:8], "is empty")
  }
  withr::local_pdf(NULL)
  expect_silent(plot(quantile(tail_batch(sites), c(0.99, 0.999))))
  expect_identical(nrow(quantile(tail_batch(list()))), 0L)
})

test_that("the times of a batch come from any of its forms", {
  levels <- function(samples, ...) {
    return_level(tail_batch(samples, estimator = "gpd", k = 200, ...), 50, unit = "year")$estimate
  }
  two <- sites[, 1:2]
  wanted <- levels(two, time = days)
  expect_identical(levels(data.frame(date = format(days), two), time = "date"), wanted)
  expect_identical(levels(list(two[, 1], two[, 2]), time = days), wanted)
  expect_equal(levels(ts(two, 1981, frequency = 365.25)), wanted)
  long <- data.frame(site = rep(1:2, each = length(days)), date = days, rain = c(two))
  expect_identical(levels(long, by = "site", time = "date"), wanted)
  expect_refused(levels(two, time = days[-1]), "data", "`time` has")
  expect_refused(levels(long, by = "site", time = "day"), "column")
  skip_if_not_installed("xts")
  expect_identical(levels(xts::xts(two, days)), wanted)
})

test_that("a fault in the question is an error, and a warning comes once", {
  batch <- tail_batch(sites, k = 200, time = days)
  expect_refused(return_level(batch, 10, unit = "eon"), "argument")
  expect_refused(quantile(batch, 2), "argument")
  expect_refused(return_level(tail_batch(sites, k = 200), 10, unit = "year"), "argument", "times")
  expect_length(testthat::capture_warnings(return_level(batch, 100)), 1)
})

test_that("rows keep their fits when they are moved, renamed or bound", {
  batch <- tail_batch(sites, estimator = "exponential", k = 200)
  wanted <- quantile(batch, 0.999)$estimate
  expect_identical(quantile(batch[c(3, 2, 1), ], 0.999)$estimate, wanted[3:1])
  expect_identical(quantile(rbind(batch[2, ], batch), 0.999)$estimate, wanted[c(2, 1:4)])
  expect_identical(batch$scale[1], coef(tail_fit(sites[, 1], "exponential", 200))[["scale"]])
  batch$id <- 4:1
  expect_identical(quantile(batch, 0.999)$estimate, wanted)
  expect_refused(quantile(batch[1:5]), "argument", "does not keep")
})

test_that("checkpoints keep the fits, and are not used for other times", {
  folder <- withr::local_tempdir()
  run <- function(time) {
    batch <- tail_batch(sites[, 1:2], k = 200, time = time, checkpoint = folder)
    return_level(batch, 100, unit = "year")$estimate
  }
  first <- run(days)
  written <- file.mtime(list.files(folder, full.names = TRUE))
  expect_identical(run(days), first)
  expect_identical(file.mtime(list.files(folder, full.names = TRUE)), written)
  expect_true(all(run(days[1] + 2 * seq_along(days)) < first))

  file.copy(list.files(test_path("stored", "batch-1"), full.names = TRUE), folder)
  old <- suppressMessages(tail_batch(list(ts(1e6 %/% 1:400, 1600)), checkpoint = folder))
  expect_identical(old$roguetail_version, "0.1.0")
  expect_match(quantile(old, 0.99)$error, "new folder")
})
