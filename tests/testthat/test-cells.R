skip_on_cran()

hill <- function(data, ...) unname(unlist(tail_fit(data, "hill", ...)[c("gamma", "se")]))

test_that("values with counts give the fit of the expanded vector", {
  samples <- list(
    zeta_sample(3000), pmin(round(3 * pareto(3000)), 255), signif(burr(2000), 2),
    c(rep(0, 500), -1, Inf, Inf, pmin(pareto(900), 40)),
    250 * round(optical(4000, limit = 1e5) / 250),
    round(30 * tanh(pareto(3000) / 30), 1)
  )
  for (x in samples) {
    counted <- as_counts(x)
    expect_identical(detect_saturation(counted), detect_saturation(x))
    expect_equal(estimate(tail_fit(counted)), estimate(tail_fit(x)))
    for (k in list(400, "ks")) {
      fits <- lapply(list(counted, x), tail_fit, "hill", k)
      expect_equal(estimate(fits[[1]]), estimate(fits[[2]]))
      expect_equal(fits[[1]]$selection, fits[[2]]$selection)
      expect_equal(quantile(fits[[1]], c(0.7, 0.999)), quantile(fits[[2]], c(0.7, 0.999)))
    }
    expect_equal(tail_etf(counted), tail_etf(x))
    expect_equal(tail_mean_excess(counted), tail_mean_excess(x))
    expect_equal(tail_histogram(counted, 9, "linear"), tail_histogram(x, 9, "linear"))
  }
  fits <- lapply(list(as_counts(samples[[2]]), samples[[2]]), tail_fit)
  expect_equal(predict(fits[[1]], c(3, 100)), predict(fits[[2]], c(3, 100)))
})

test_that("counts up to 2^53 are never expanded", {
  withr::local_pdf(NULL)
  counts <- floor(2^53 * 0.8 * (1:2e4)^-3)
  data <- tail_data(c(0, 1:2e4), counts = c(2^53 - sum(counts), counts), upper = 2e4)
  fit <- tail_fit(data)
  expect_identical(fit$n, 2^53)
  expect_equal(fit$gamma, 0.5, tolerance = 1e-4)
  expect_equal(tail_fit(data, k = 2^40, trim = 2^32)$gamma, 0.5, tolerance = 0.01)
  expect_match(printed(fit), "9,007,199,254,740,992 observations")
  expect_silent(plot(fit))
  expect_s3_class(seeded(1, tail_test(fit, resamples = 3)), "htest")
  expect_lte(nrow(tail_path(data)), 2e4)
  expect_identical(tail_batch(list(data, pareto(99)))$n, c(2^53, 99))
})

test_that("Hill on bins and on digitised readings is the likelihood's maximum", {
  x <- pareto(5000, 0.7)
  breaks <- c(0, 1.5, 2, 3, 5, 9, 10, 30, Inf)
  data <- as_bins(x, breaks)
  used <- 3:8
  expected <- ref_ranges(breaks[used], breaks[used + 1], data$counts[used], 2)
  expect_equal(hill(data, threshold = 2), expected, tolerance = 1e-5)
  expect_equal(hill(data, sum(x > 2) - 50), expected, tolerance = 1e-5)
  fit <- tail_fit(data, threshold = 2)
  expect_identical(fit[c("threshold", "trim")], list(threshold = 2, trim = sum(x > 30)))

  codes <- pmin(round(4 * x), 60)
  tail <- codes[codes > 9]
  expected <- ref_ranges(tail - 0.5, ifelse(tail == 60, Inf, tail + 0.5), 1, 9.5)
  volts <- tail_data(codes / 8, resolution = 1 / 8)
  expect_equal(hill(volts, threshold = 9 / 8), expected, tolerance = 1e-5)
})

test_that("Hill under censoring is Hill over the uncensored share", {
  x <- burr(2000)
  limit <- burr(2000, 2, seed = 2)
  seen <- pmin(x, limit)
  data <- tail_data(seen, censored = x > limit)
  events <- cumsum((x <= limit)[order(-seen)])[c(100, 700)]
  path <- tail_path(data, k = c(100, 700))
  expect_equal(path$gamma, c(ref_hill(seen, 100) * 100, ref_hill(seen, 700) * 700) / events)
  expect_equal(path$se, path$gamma / sqrt(events))

  skip_if_not_installed("survival")
  peer <- survival::survfit(survival::Surv(seen, x <= limit) ~ 1)
  expect_equal(rev(tail_etf(data)$probability), c(1, head(peer$surv, -1)))
  fit <- tail_fit(data, k = 100)
  at <- summary(peer, times = c(1, fit$threshold))
  found <- predict(fit, at$time)
  expect_equal(found$estimate, at$surv, tolerance = 0.005)
  expect_equal((found$conf_high - found$conf_low) / 3.92, at$std.err, tolerance = 0.05)
})

test_that("Hill with weights is the weighted mean, with the sandwich error", {
  x <- descending(pareto(2000))
  w <- seeded(2, rlnorm(2000)) / x
  excess <- log(x[1:300] / x[301])
  gamma <- weighted.mean(excess, w[1:300])
  se <- sqrt(sum((w[1:300] * (excess - gamma))^2)) / sum(w[1:300])
  data <- tail_data(rev(x), weights = rev(w) * 1e200)
  expect_equal(hill(data, 300), c(gamma, se))
  found <- predict(tail_fit(data, k = 300), 1e3)$estimate
  expect_equal(found, sum(w[1:300]) / sum(w) * (1e3 / x[301])^(-1 / gamma))
  expect_equal(tail_etf(data)$probability, cumsum(w) / sum(w))
  expect_equal(sum(tail_histogram(data, 5)$share), 1)
})

test_that("Hill below an upper limit is the truncated law's maximum", {
  x <- descending(pareto(3000, 2))
  x <- x[x < 500]
  data <- tail_data(x, upper = 500)
  expected <- ref_ranges(x[1:1500], x[1:1500], 1, x[1501], 500)
  expect_equal(hill(data, 1500), expected, tolerance = 1e-5)
  trimmed <- ref_ranges(x[c(21, 21:1500)], c(Inf, x[21:1500]), c(20, rep(1, 1480)), x[1501], 500)
  expect_equal(hill(data, 1500, trim = 20), trimmed, tolerance = 1e-5)

  # The probabilities are those of the law without the cut, on both sides of the threshold.
  fit <- tail_fit(data, k = 1500)
  lost <- 1500 / ((500 / x[1501])^(1 / fit$gamma) - 1)
  above <- c(sum(x > 2) + lost, lost) / (length(x) + lost)
  expect_equal(predict(fit, c(2, 500))$estimate, above, tolerance = 0.002)
  expect_equal(quantile(fit, 1 - above)$estimate, c(2, 500), tolerance = 0.005)
})

test_that("the default holds the truth on every kind, and its checks pass", {
  results <- vapply(1:40, function(seed) {
    vapply(every_kind(seed = seed), function(data) {
      fit <- tail_fit(data)
      c(fit$conf_int[1] < 1 && fit$conf_int[2] > 1, abs(fit$gamma - 1) < 0.12, glance(fit)$ok)
    }, logical(3))
  }, matrix(TRUE, 3, 6))
  expect_gte(min(rowMeans(results, dims = 2)), 0.85)
})

test_that("the default is free of unit and order on every kind", {
  for (data in every_kind()) {
    changed <- data
    for (field in intersect(c("x", "breaks", "resolution", "upper"), names(Filter(length, data)))) {
      changed[[field]] <- data[[field]] * 3e-150
    }
    if (is.null(data$breaks)) changed[] <- lapply(changed, rev)
    expect_equal(tail_fit(changed)[c("conf_int", "k")], tail_fit(data)[c("conf_int", "k")])
  }
})

test_that("a grid is found without being told, with its rounding", {
  x <- 2 * pareto(5000)
  fit <- tail_fit(round(x) * 0.39)
  expect_equal(estimate(fit), estimate(tail_fit(tail_data(round(x) * 0.39, resolution = 0.39))))
  expect_match(printed(fit), "steps of 0.39, so each stands for a range. [^T]")
  expect_match(printed(tail_fit(floor(x))), "rounded down")
  expect_match(printed(tail_fit(ceiling(x / 2))), "rounded up")
  expect_equal(tail_fit(zeta_sample(5000))$frame$zeta, 2, tolerance = 0.05)
  expect_false(grepl("steps of", printed(tail_fit(10^round(log10(x), 1)))))

  # Exports print few digits, and differences of times are not quite tied.
  expect_equal(tail_fit(round(round(x) / 255, 3))$frame$step, 1 / 255, tolerance = 1e-3)
  waits <- diff(cumsum(c(0, round(x) / 10)))
  expect_equal(tail_fit(waits)$gamma, tail_fit(round(x))$gamma, tolerance = 0.01)
})

test_that("probabilities and quantiles are those of the digitised readings", {
  holds <- function(seed, draw, at, truth) {
    found <- predict(tail_fit(draw(seed)), at)
    found$conf_low <= truth && truth <= found$conf_high
  }
  share <- function(...) mean(vapply(1:40, holds, TRUE, ...))
  counts <- function(seed) zeta_sample(1e4, 2, seed)
  expect_gte(share(counts, 10, sum(zeta_masses(2)[-(1:10)])), 0.85)
  eight_bit <- function(seed) pmin(round(3 * pareto(1e4, seed = seed)), 255)
  expect_gte(share(eight_bit, 100, 3 / 100.5), 0.85)
  expect_gte(share(function(seed) floor(pareto(1e4, 0.5, seed)), 10, 1 / 121), 0.85)
  expect_gte(share(function(seed) signif(pareto(1e4, seed = seed), 1), 20, 1 / 25), 0.85)

  fit <- tail_fit(eight_bit(1))
  expect_identical(predict(fit, 100)[-1], predict(fit, 100.9)[-1])
  level <- quantile(fit, 0.99)$estimate
  expect_identical(level, round(level))
  expect_identical(predict(fit, level - 1:0)$estimate <= 0.01, c(FALSE, TRUE))

  # Below the threshold, the readings themselves answer.
  x <- round(burr(5000) * 3)
  low <- predict(tail_fit(x), 1:3)
  expect_identical(low$source, rep("data", 3))
  expect_equal(low$estimate, vapply(1:3, function(at) mean(x > at), 0), tolerance = 1e-3)
})

test_that("each kind prints how it was read, and draws", {
  withr::local_pdf(NULL)
  said <- c("steps of 1", "bins", "steps of 1", "effective", "are censored", "above 50.0 were not")
  for (i in seq_along(said)) {
    fit <- tail_fit(every_kind()[[i]])
    expect_match(printed(fit), said[i])
    expect_silent(plot(fit))
    points <- autoplot(fit)$data
    points <- points[points$range == "used" & points$probability > 0.05, ]
    expect_lt(sd(log(points$x * points$probability)), 0.1)
  }
})

test_that("every network is fitted from its counts", {
  files <- list.files(shared_file("networks"), "[.]dat$", full.names = TRUE)
  expect_length(files, 96)
  for (file in files) {
    degrees <- utils::read.table(file)
    fit <- tail_fit(tail_data(degrees[[1]], counts = degrees[[2]]))
    expect_equal(fit$n, sum(degrees[[2]]))
    if (fit$n > 2e4) next
    expect_equal(estimate(fit), estimate(tail_fit(rep(degrees[[1]], degrees[[2]]))))
  }
})
