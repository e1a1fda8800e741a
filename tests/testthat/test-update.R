test_that("update() repeats a fit with other arguments", {
  x <- burr(1000)
  fit <- tail_fit(x, k = 100, level = 0.9)
  expect_identical(estimate(update(fit, k = 200)), estimate(tail_fit(x, k = 200, level = 0.9)))
  expect_identical(update(fit), fit)
  expect_identical(update(fit, threshold = 5)$k, sum(x > 5))
  expect_identical(estimate(update(fit, k = NULL, level = NULL)), estimate(tail_fit(x)))
  expect_identical(update(fit, x = x[1:500])$n, 500L)
  light <- optical(1000)
  expect_identical(update(scg_fit(light, "thermal"), pump = "bsv")$pump, "bsv")
  expect_refused(update(fit, "gpd"), "argument", "Name each")
  expect_refused(update(fit, levle = 0.5), "argument", "level")
  old <- readRDS(test_path("stored", "fits-1.rds"))[[1]]$fit
  expect_refused(update(old, k = 20), "method", "earlier version")
})

test_that("a call survives saving, and fits of the same data are equal whatever it is", {
  x <- y <- pareto(500)
  fit <- unserialize(serialize(tail_fit(x, k = 50), NULL))
  expect_identical(getCall(fit), quote(tail_fit(x = x, k = 50)))
  expect_true(all.equal(fit, tail_fit(y, "auto", 50)))
  expect_false(isTRUE(all.equal(fit, tail_fit(y, "auto", 51))))
})

test_that("a dumped fit is sourced as it was, without its data", {
  x <- optical(1000)
  file <- withr::local_tempfile()
  for (fit in list(tail_fit(x), tail_fit(x, "gpd"), scg_fit(x, "thermal"))) {
    dump("fit", file)
    elsewhere <- new.env(parent = baseenv())
    source(file, elsewhere)
    expect_equal(elsewhere$fit, fit)
    expect_identical(getCall(elsewhere$fit), getCall(fit))
    expect_equal(quantile(elsewhere$fit, 0.9999), quantile(fit, 0.9999))
  }
})

test_that("update() works through a wrapper, or says why it cannot", {
  x <- burr(1000)
  wanted <- estimate(tail_fit(x, k = 200, level = 0.9))
  passes_on <- function(...) tail_fit(...)
  chosen <- 0.9
  expect_identical(estimate(update(passes_on(x, k = 100, level = chosen), k = 200)), wanted)
  renames <- function(values, ...) tail_fit(values, ...)
  fit <- renames(x, k = 100, level = chosen)
  expect_refused(update(fit, k = 200), "argument", "inside a function")
  expect_identical(estimate(update(fit, k = 200, x = x)), wanted)
  values <- 2 * x
  expect_warning(update(fit, k = 200), "no longer the data", class = "roguetail_warning")
  listed <- lapply(list(x), tail_fit, k = 100, level = chosen)[[1]]
  expect_refused(update(listed, k = 200), "argument", "inside a function")
  expect_identical(estimate(update(listed, k = 200, x = x)), wanted)
})

test_that("a fit of format 6 keeps its call", {
  fit <- readRDS(test_path("stored", "fits-6.rds"))[[2]]$fit
  expect_identical(update(fit, x = gen_pareto(400, 0.2), k = 50)$estimator, "gpd")
})

test_that("a call does not keep the data", {
  x <- pareto(1e5)
  fit <- do.call(tail_fit, list(tail_data(x, upper = 1e9), k = 100))
  expect_lt(as.numeric(object.size(getCall(fit))), 2000)
  expect_refused(update(fit, k = 50), "argument", "`x`")
  expect_identical(update(fit, x = x)$gamma, tail_fit(x, k = 100)$gamma)
})
