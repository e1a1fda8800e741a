ends <- function(table) unname(as.matrix(table[c("conf_low", "conf_high")]))

test_that("where a law's interval is wider, it stops at the order statistics", {
  x <- burr(1000, 0.5, seed = 3)
  fit <- tail_fit(x, "gpd")
  sorted <- c(Inf, sort(x, TRUE))
  p <- c(0.01, 0.2, 1, 4, 10, 25) / 1000
  for (level in c(0.8, 0.95, 0.999)) {
    found <- exceeded(fit, p, level = level)
    low <- sorted[qbinom((1 + level) / 2, 1000, p) + 2]
    high <- sorted[qbinom((1 - level) / 2, 1000, p) + 1]
    expect_true(all(found$conf_low >= pmin(low, found$estimate) * (1 - 1e-9)))
    expect_true(all(found$conf_high <= pmax(high, found$estimate) * (1 + 1e-9)))
    expect_true(any(abs(found$conf_low / low - 1) < 1e-9))
    expect_identical(found$estimate, exceeded(fit, p)$estimate)
  }
  at <- c(sorted[c(2, 5, 20)] * 1.0001, 1e3)
  exact <- t(sapply(at, function(value) binom.test(sum(x > value), 1000)$conf.int))
  found <- ends(predict(fit, at))
  expect_true(all(found[, 1] >= exact[, 1] * 0.999 & found[, 2] <= exact[, 2] * 1.001))
  expect_true(any(abs(found / exact - 1) < 1e-6))
})

test_that("no limit is negative for positive data, or past the record where it should be seen", {
  for (seed in 1:10) {
    expect_gt(min(quantile(tail_fit(burr(500, 1, seed = seed), "gpd"))$conf_low), 0)
    expect_gt(min(expected_shortfall(tail_fit(burr(500, 0.3, seed = seed), "gpd"))$conf_low), 0)
  }
  warm <- seeded(1, round(85 + 3 * as.vector(stats::filter(rnorm(36500), 0.6, "recursive"))))
  decade <- return_level(tail_fit(warm, "gpd"), 10, 365)
  expect_lte(decade$conf_high, max(warm))
  expect_identical(ends(decade), round(ends(decade)))
})

test_that("the bounds cover, for every kind of data", {
  kinds <- list(
    exact = identity, trimmed = function(x) pmin(x, 12), rounded = function(x) round(x, 1),
    bins = function(x) as_bins(x, 2^seq(0, 12, 0.5)),
    upper = function(x) tail_data(x[x < 20], upper = 20),
    censored = function(x) {
      ends <- runif(length(x))^-1
      tail_data(pmin(x, ends), censored = x > ends)
    },
    weights = function(x) tail_data(x^2, weights = 2 / x^2),
    clustered = function(x) pmax(x, c(1, x[-length(x)]), c(1, 1, head(x, -2)))
  )
  p <- c(0.05, 0.005, 0.001)
  for (kind in names(kinds)) {
    truth <- (if (kind == "clustered") 1 - (1 - p)^(1 / 3) else p)^-0.5
    covered <- seeded(1, replicate(60, {
      found <- exceeded(tail_fit(kinds[[kind]](runif(2000)^-0.5)), p)
      found$conf_low <= truth & truth <= found$conf_high
    }))
    expect_gte(mean(covered), 0.88, label = kind)
  }
})

test_that("a classical interval stays as it is, and a check fails where the data refute it", {
  x <- gen_pareto(3000, -0.3) + 1
  fit <- tail_fit(x, k = 1000)
  found <- exceeded(fit, 0.005)
  expect_equal(found$estimate, fit$threshold * (1000 / 15)^fit$gamma)
  expect_gt(found$conf_low, max(x))
  expect_false(check_ok(fit, "order_bounds"))
  expect_match(printed(fit), "the order statistics put it at")
  expect_true(check_ok(tail_fit(x, "gpd", 1000), "order_bounds"))
  skip_if_not_installed("MASS")
  expect_false(check_ok(tail_fit(MASS::Boston$rad, "gpd"), "order_bounds"))
})

test_that("no column of R's own data gets an absurd answer", {
  skip_on_cran()
  skip_if_not_installed("MASS")
  columns <- do.call(c, lapply(c("datasets", "MASS", "ggplot2"), numeric_columns))
  expect_gt(length(columns), 380)
  for (estimator in c("auto", "gpd")) {
    found <- lapply(columns, function(x) {
      fit <- tryCatch(tail_fit(x, estimator), roguetail_error = function(error) NULL)
      if (is.null(fit)) {
        # Only a column with next to no distinct values is refused.
        return(c(refused = length(unique(x[x > 0])) > 2))
      }
      c(absurdities(x, fit), unprinted = !grepl("about -?[0-9]", summary(fit)$verdict))
    })
    expect_identical(names(Filter(any, found)), top_coded, label = estimator)
  }
})
