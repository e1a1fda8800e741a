x <- pareto(1e4)

test_that("each kind of saturation is found, with its limit and every value that it hit", {
  noise <- seeded(2, rnorm(1e4))
  for (limit in c(4, 30, 400)) {
    seen <- list(
      hard = pmin(x, limit), smeared = pmin(x, limit) * (1 + 0.002 * noise),
      soft = limit * tanh(x / limit), over_range = replace(x, x > limit, Inf)
    )
    for (kind in names(seen)) {
      found <- detect_saturation(seen[[kind]])
      expect_identical(found$kind, kind)
      expect_gte(found$trim, sum(x > limit))
      expect_equal(found$limit, limit, tolerance = 0.1)
    }
    expect_identical(detect_saturation(seen$hard)$trim, sum(x >= limit))
  }
})

test_that("a digitiser's top code is found, and rounding alone is no saturation", {
  codes <- pmin(round(x), 255)
  expect_identical(
    detect_saturation(codes)[c("limit", "trim")], list(limit = 255, trim = sum(codes == 255))
  )
  alarms <- vapply(1:100, function(seed) {
    x <- burr(2000, 0.5, seed = seed)
    detect_saturation(if (seed %% 2) x else round(x))$saturated
  }, TRUE)
  expect_lte(sum(alarms), 3)
  expect_identical(detect_saturation(x)[1:3], list(saturated = FALSE, limit = Inf, trim = 0L))
})

test_that("the result is free of unit and order", {
  y <- optical(1e4, limit = 1e6)
  expect_identical(detect_saturation(rev(y) * 1e-19)$trim, detect_saturation(y)$trim)
})

test_that("a fit on clipped data is the fit told the limit", {
  expect_equal(tail_fit(pmin(x, 50))$gamma, tail_fit(x, saturation = 50)$gamma)
  expect_false(check_ok(tail_fit(pmin(x, 50), k = 1000, saturation = "none"), "saturation"))
})

test_that("no usable range is said to be so", {
  expect_match(printed(tail_fit(pmin(optical(1e4), 3000))), "usable range")
  noisy <- optical(1e4, limit = 4e3, detector_noise = 500)
  expect_match(printed(tail_fit(noisy)), "detector's limit")
  expect_refused(tail_fit(x[1:100], saturation = min(x[1:100])), "saturated", "No usable range")
})

test_that("a mode, or the end of a light law, is not trimmed", {
  sets <- list(iris$Petal.Length, Nile, faithful$eruptions, quakes$depth, EuStockMarkets[, 2])
  for (data in sets) {
    expect_identical(c(tail_fit(data)$trim, tail_fit(data, "gpd")$trim), c(0L, 0L))
  }
  expect_true(check_ok(tail_fit(faithful$eruptions, "gpd", saturation = "none"), "saturation"))
  laws <- list(
    runif, function(n) rbeta(n, 3, 0.7), function(n) round(rnorm(n, 70, 9)),
    function(n) rnorm(n, 10 + 5 * rbinom(n, 1, 0.4)), function(n) rexp(n) + 9 * rbinom(n, 1, 0.2)
  )
  trimmed <- seeded(1, sapply(laws, function(draw) {
    sapply(rep(c(50, 300, 2000), 40), function(n) detect_saturation(draw(n))$saturated)
  }))
  expect_lte(mean(trimmed), 0.005)
})

test_that("slow compression is found, and is trimmed as far as it bends the values", {
  for (seed in 1:10) {
    y <- pareto(1e4, 2, seed)
    found <- detect_saturation(1e4 * atan(y / 1e4))
    expect_identical(found$kind, "soft")
    expect_gte(found$trim, sum(y > 5e3))
  }
})

test_that("where the data cannot tell a cap from a limit, each meaning is given", {
  expect_match(printed(tail_fit(pmin(x, 50))), "real cap.* read any larger quantile as 50")
  percent <- seeded(1, pmin(100, 104 * rbeta(500, 3, 1)))
  kept <- tail_fit(percent, "gpd")
  expect_identical(c(kept$trim, kept$saturation$unsure), c(0L, sum(percent == 100)))
  expect_match(printed(kept), sprintf("real cap.* set trim = %d", sum(percent == 100)))
  expect_match(printed(detect_saturation(pmin(x, 1.01))), "detector's limit")
  expect_no_match(printed(tail_fit(x)), "cap")
})

test_that("a law that ends is not trimmed at its own cut", {
  trims <- vapply(1:40, function(seed) {
    y <- pareto(3000, seed = seed)
    tail_fit(y[y < 100], "truncated", k = 500)$trim
  }, 0L)
  expect_identical(sum(trims), 0L)
})

test_that("a pile in a wide bin is found, and censored readings are no pile", {
  steep <- pareto(1e4, 0.4)
  breaks <- 10^seq(0, 4, 0.1)
  expect_identical(detect_saturation(as_bins(pmin(steep, 6), breaks))$trim, sum(steep > 10^0.7))
  expect_false(detect_saturation(as_bins(steep, breaks))$saturated)
  overflow <- detect_saturation(as_bins(steep, c(1:5, Inf)))
  expect_identical(overflow[c("limit", "trim")], list(limit = 5, trim = sum(steep > 5)))

  flagged <- tail_data(pmin(x, 50), censored = x > 50)
  expect_false(detect_saturation(flagged)$saturated)
  expect_equal(tail_fit(flagged)$gamma, tail_fit(pmin(x, 50))$gamma, tolerance = 0.01)
})

test_that("a heap under a tail is no saturation, nor are ties that recur", {
  heaped <- c(pmin(x, 50), 50 * pareto(8, 0.5))
  expect_false(detect_saturation(heaped)$saturated)
  expect_true(detect_saturation(c(pmin(x, 50), 500))$saturated)
  repeated <- vapply(1:50, function(seed) {
    detect_saturation(rep(pareto(500, seed = seed), each = 10))$kind
  }, "")
  expect_false("hard" %in% repeated)
})
