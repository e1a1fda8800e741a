wet_days <- function(wet, seed = 1) seeded(seed, sample(c(rep(0, 3650 - wet), rexp(wet, 0.1))))

test_that("the automatic tail stops above an atom, wherever it lies", {
  for (seed in 1:5) {
    x <- wet_days(20, seed)
    told <- return_level(tail_fit(x, "gpd", threshold = 0), 100, 365)$estimate
    for (data in list(x, c(x, -x[x > 0]), x - 5)) {
      fit <- tail_fit(data, "gpd")
      expect_identical(fit$k, 20L)
      found <- return_level(fit, 100, length(data) / 10)$estimate - median(data)
      expect_equal(found, told, tolerance = 0.2)
    }
  }
  expect_lte(tail_fit(c(wet_days(3000), -1), "gpd")$k, 3000)
  # Coarse steps are no atoms.
  counts <- seeded(1, rgeom(5000, 0.5))
  expect_gte(tail_fit(counts, "gpd")$k, sum(counts > 1))
})

test_that("values that equal the threshold are not fitted as its excesses", {
  x <- wet_days(200)
  told <- tail_fit(x, "gpd", threshold = 0)
  literal <- stats::optim(c(0.1, 10), function(p) {
    sum(log(p[2]) + (1 + 1 / p[1]) * log(pmax(1e-300, 1 + p[1] * x[x > 0] / p[2])))
  }, control = list(reltol = 1e-14))$par
  for (k in c(205, 365, 3000)) {
    fit <- tail_fit(x, "gpd", k)
    expect_identical(fit$k, 200L)
    expect_equal(unname(coef(fit)[1:2]), literal, tolerance = 1e-4)
    expect_equal(quantile(fit), quantile(told))
    expect_equal(tail_path(x, "gpd", k)$gamma, fit$gamma)
  }
  expect_match(printed(tail_fit(x, "gpd", 365)), "Of the 365 largest values, 165 equal")
  counts <- seeded(1, rpois(2000, 2))
  expect_identical(tail_fit(counts, "gpd", sum(counts > 2) - 1)$k, sum(counts > 3))
})

test_that("a tail of nothing but ties is refused, with a k that works", {
  x <- seeded(1, c(rep(3, 40), 3 - rexp(400)))
  expect_refused(tail_fit(x, "gpd", 30, saturation = "none"), "k", "`k` well over 40")
  expect_identical(tail_fit(x, "gpd", 200, saturation = "none")$k, 200L)
})
