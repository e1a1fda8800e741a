test_that("a printed fit says what modes it assumed, and what one more would give", {
  x <- optical(1e4)
  for (modes in c(1, 2.5)) {
    fit <- scg_fit(x, "thermal", list(modes = modes))
    other <- scg_fit(x, "thermal", list(modes = modes + 1))$gamma
    expect_equal(fit$doubts$modes[["gamma"]], other, tolerance = 0.005)
    expect_match(printed(fit), sprintf("have %g modes?[.] With %g modes, gamma", modes, modes + 1))
  }
  expect_match(printed(scg_fit(x, "thermal", free = "modes")), "modes were estimated")
  saved <- lapply(readRDS(test_path("stored", "fits-1.rds")), `[[`, "fit")
  expect_match(printed(Find(function(fit) inherits(fit, "scg_fit"), saved)), "have 1 mode")
})

test_that("an offset is named, by the gain of the fit that frees it", {
  for (offset in c(-2000, 2000, 1e6)) {
    x <- optical(1e4, offset = offset)
    fit <- scg_fit(x, "thermal")
    expect_identical(intersect(failed_checks(fit), c("offset", "depletion", "pump")), "offset")
    free <- scg_fit(x, "thermal", free = "offset")
    expect_equal(fit$doubts$offset[["gain"]], free$loglik - fit$loglik, tolerance = 0.05)
    expect_lt(abs(fit$doubts$offset[["value"]] - free$maximum[["offset"]]), 500)
  }
  expect_match(printed(fit), "another baseline.*free = \"offset\"")
  moved <- scg_fit(optical(1e4, offset = 2500), "thermal", dark = seeded(1, rnorm(500, sd = 1e3)))
  expect_match(printed(moved), "moved since the dark run")
})

test_that("depletion is named, and a detector's limit is not taken for it", {
  x <- optical(1e4, depletion = 1e5)
  for (saturation in c("auto", "none")) {
    fit <- scg_fit(x, "thermal", saturation = saturation)
    expect_identical(intersect(failed_checks(fit), c("offset", "depletion")), "depletion")
    expect_match(printed(fit), "depleted pump.*free = \"depletion\"")
  }
  for (limit in c(1e5, 1e6, Inf)) {
    fit <- scg_fit(optical(1e4, limit = limit), "thermal")
    expect_true(check_ok(fit, "depletion") && check_ok(fit, "offset"))
  }
})
