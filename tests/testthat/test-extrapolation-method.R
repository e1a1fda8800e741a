level_at <- function(fit, p, ...) quantile(fit, p, lower.tail = FALSE, ...)

# Step 2 of ?tail_extrapolation as a Gaussian process, with whole matrices: the mean bend at depths
# that lie within 3 of the top block.
ref_bend <- function(curve, at, constants) {
  start <- min(curve$depth)
  seen <- curve$depth - start
  residual <- log(curve$local / curve$fitted)
  noise <- diag(curve$relative_se^2 + (constants$body * log(1 - exp(-curve$depth)))^2)
  case <- function(s) {
    kernel <- function(a, b) {
      low <- outer(a, b, pmin)
      100 + s^2 * (outer(a, b) + low^2 * (3 * outer(a, b, pmax) - low) / 60 + 3 * low)
    }
    prior <- function(t) residual[length(seen)] + (s > 0) * constants$slope * t
    spread <- kernel(seen, seen) + noise
    error <- residual - prior(seen)
    mean <- prior(at - start) + kernel(at - start, seen) %*% solve(spread, error)
    weight <- exp(-(determinant(spread)$modulus + sum(error * solve(spread, error))) / 2)
    c(weight * if (s > 0) constants$odds / 4 else 1, (s > 0) * mean)
  }
  cases <- sapply(c(0, 0.5, 1, 2, 4) * constants$spread, case)
  drop(cases[-1, ] %*% proportions(cases[1, ]))
}

test_that("above the readings, the law's slope is the trend and the bend that its help describes", {
  constants <- list(slope = -0.16, spread = 0.044, odds = 1.9, body = 0.26)
  for (x in list(burr(3000), tapered(5000, 300), optical(4000))) {
    fit <- tail_fit(x, saturation = "none")
    curve <- fit$selection$curve[!is.na(fit$selection$curve$fitted), ]
    trend <- log(curve$fitted[1:2] / fit$gamma)
    # The curve is straight between knots, which start at the 9th largest value.
    past <- Reduce(function(done, i) done + max(0.3, done / 8), 1:20, 0, accumulate = TRUE)
    knots <- log(fit$n / 8.5) + past
    middles <- knots[-1] - diff(knots) / 2
    above <- middles - curve$depth[1]
    kept <- above > 0 & above < 3
    bend <- ref_bend(curve, middles[kept], constants)
    rate <- min(max(log(trend[2] / trend[1]) / -diff(curve$depth[1:2]), 0.25), 4)
    expected <- fit$gamma * exp(trend[1] * exp(-rate * above[kept]) + bend)
    slopes <- diff(log(level_at(fit, exp(-knots))$estimate)) / diff(knots)
    expect_gte(sum(kept), 8)
    expect_equal(slopes[kept], expected, tolerance = 1e-5)
  }
})

test_that("the law ascends, inverts, is free of unit, and ends at the slope gamma", {
  p <- 10^-seq(2.3, 30, 0.1)
  for (x in list(pareto(3000), tapered(5000), optical(5000, limit = 1e6), seeded(1, rt(4000, 3)))) {
    fit <- tail_fit(x)
    found <- level_at(fit, p)
    for (column in found[2:4]) expect_false(is.unsorted(column))
    expect_true(all(found$conf_low < found$estimate & found$estimate < found$conf_high))
    expect_equal(log(predict(fit, found$estimate)$estimate), log(p))
    # Among the data, the bounds of the order statistics move in steps.
    past <- p < 1e-4
    expect_equal(log(predict(fit, found$conf_high[past])$conf_high), log(p[past]))
    expect_equal(level_at(tail_fit(1e-9 * x), p)[2:4] * 1e9, found[2:4], tolerance = 1e-6)
    far <- log(level_at(fit, c(1e-40, 1e-41))[2:4])
    slopes <- unname(unlist(far[2, ] - far[1, ])) / log(10)
    expect_equal(slopes[1], fit$gamma, tolerance = 1e-4)
    expect_equal(slopes[2:3], fit$conf_int, tolerance = 1e-3)
  }
})

test_that("among the readings it is about as sure as they are, however doubtful gamma is", {
  # A kink leaves the default between two slopes.
  x <- pareto(2500, 0.9)
  x <- ifelse(x > 30, 30 * (x / 30)^0.5, x)
  fit <- tail_fit(x)
  for (count in c(300, 100, 30, 10, 3)) {
    found <- predict(fit, descending(x)[count + 1])
    exact <- binom.test(count, 2500)$conf.int
    expect_lt(log(found$conf_high / found$conf_low), 1.3 * diff(log(exact)))
    expect_true(exact[1] < found$estimate && found$estimate < exact[2])
  }
})

test_that("it keeps the trend of Student's t", {
  holds <- function(seed) {
    found <- quantile(tail_fit(seeded(seed, rt(2e4, 3))), 0.9985)
    c(found$conf_low < qt(0.9985, 3) && qt(0.9985, 3) < found$conf_high, found$estimate)
  }
  runs <- vapply(1:100, holds, c(0, 0))
  expect_gte(mean(runs[1, ]), 0.9)
  expect_equal(mean(runs[2, ]), qt(0.9985, 3), tolerance = 0.02)
})

far_errors <- function(draw, truth, n = 5000) {
  one <- function() {
    x <- draw(n)
    found <- level_at(tail_fit(x), 0.2 / n)
    y <- descending(x + runif(n, -0.5, 0.5))
    textbook <- y[71] * (70 / 0.2)^ref_hill(y, 70)
    c(log(c(found$estimate, textbook) / truth)^2, found$conf_low < truth && truth < found$conf_high)
  }
  means <- rowMeans(seeded(1, replicate(40, one())))
  c(ratio = sqrt(means[[1]] / means[[2]]), coverage = means[[3]])
}

test_that("it beats the textbook rule on a tail that bends, and on one that does not", {
  truth <- uniroot(function(x) exp(-(x - 1) / 100) / x - 4e-5, c(10, 1e4))$root
  bent <- far_errors(function(n) 100 * pmin(1 / runif(n), 1 + 100 * rexp(n)), 100 * truth)
  straight <- far_errors(function(n) 100 / rexp(n), 100 / 4e-5)
  expect_lt(max(bent[["ratio"]], straight[["ratio"]]), 0.8)
  expect_gte(min(bent[["coverage"]], straight[["coverage"]]), 0.9)
})

test_that("it beats the textbook rule on real populations", {
  fires <- scan(shared_file("clauset", "fires.txt"), quiet = TRUE)
  table <- utils::read.table(shared_file("networks", "USPatents_degseq_out.dat"))
  for (x in list(fires, rep(table[[1]], table[[2]]))) {
    found <- far_errors(function(n) sample(x, n, TRUE), quantile(x, 1 - 4e-5, names = FALSE))
    expect_lt(found[["ratio"]], 0.85)
    expect_gte(found[["coverage"]], 0.85)
  }
})
