test_that("the law ascends, inverts, and is free of unit", {
  p <- 10^-seq(2.3, 30, 0.1)
  for (x in list(pareto(3000), tapered(5000), optical(5000, limit = 1e6), seeded(1, rt(4000, 3)))) {
    fit <- tail_fit(x)
    found <- exceeded(fit, p)
    for (column in found[2:4]) expect_false(is.unsorted(column))
    expect_true(all(found$conf_low < found$estimate & found$estimate < found$conf_high))
    expect_equal(log(predict(fit, found$estimate)$estimate), log(p))
    # Among the data, the bounds of the order statistics move in steps.
    past <- p < 1e-4
    expect_equal(log(predict(fit, found$conf_high[past])$conf_high), log(p[past]))
    expect_equal(exceeded(tail_fit(1e-9 * x), p)[2:4] * 1e9, found[2:4], tolerance = 1e-6)
  }
})

test_that("in a huge sample its quantiles are those of the true law", {
  laws <- list(
    function(p) p^-0.7, function(p) -log(p), function(p) qlnorm(p, lower.tail = FALSE),
    function(p) 1 - p^0.3, function(p) 5 + (p^-0.2 - 1) / 0.2
  )
  for (law in laws) {
    found <- exceeded(tail_fit(law(ppoints(2e5))), c(1e-3, 1e-5, 1e-7))
    expect_lt(max(abs(found$estimate / law(found$prob) - 1) / c(0.01, 0.05, 0.15)), 1)
  }
})

test_that("an automatic gpd fit has its own law's estimate, in the model's interval", {
  x <- gen_pareto(1000, 0.1)
  fit <- tail_fit(x, "gpd")
  p <- c(0.5, 0.01, 1e-4)
  found <- exceeded(fit, p)
  own <- fit$threshold + coef(fit)[[2]] * ((fit$k / 1000 / p)^fit$gamma - 1) / fit$gamma
  expect_equal(found$estimate, own)
  expect_true(all(found$conf_low < own & own < found$conf_high))
  expect_equal(exceeded(tail_fit(3 * x - 50, "gpd"), p)[2:4], 3 * found[2:4] - 50, tolerance = 1e-5)

  truth <- (1e4^0.1 - 1) / 0.1
  runs <- vapply(1:60, function(seed) {
    unlist(exceeded(tail_fit(gen_pareto(1000, 0.1, seed), "gpd"), 1e-4)[3:4])
  }, double(2))
  expect_gte(mean(runs[1, ] < truth & truth < runs[2, ]), 0.9)
  expect_lt(median(runs[2, ] - runs[1, ]), 1.4 * truth)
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
    found <- exceeded(tail_fit(x), 0.2 / n)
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
  expect_lt(bent[["ratio"]], 0.4)
  expect_lt(straight[["ratio"]], 1)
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
