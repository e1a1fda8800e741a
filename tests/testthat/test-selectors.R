skip_on_cran()

chosen <- function(x, k, estimator = "hill", trim = 0, ...) {
  tail_fit(x, estimator, k, trim = trim, ...)$k
}

test_that("ks finds Clauset's six thresholds", {
  published <- data.frame(
    name = c("blackouts", "cities", "fires", "flares", "quakes", "surnames"),
    threshold = c(230000, 52457, 6324, 323, 794.3282, 111919),
    count = c(59, 580, 521, 1711, 11697, 239),
    exponent = c(2.2726, 2.3700, 2.1636, 1.7884, 1.6398, 2.4932)
  )
  for (row in split(published, published$name)) {
    x <- scan(shared_file("clauset", paste0(row$name, ".txt")), quiet = TRUE)
    fit <- tail_fit(x, k = "ks")
    expect_equal(fit$threshold, row$threshold, tolerance = 1e-6)
    expect_equal(fit$k + 1, row$count)
    expect_equal(round(fit$selection$details$clauset_exponent, 4), row$exponent)
  }
})

test_that("ks equals a brute-force search, with and without ties", {
  for (seed in 1:60) {
    x <- 3 * burr(20 + 7 * seed, 0.7, seed = seed)
    if (seed %% 2 == 0) x <- round(x, seed %% 4 / 2)
    expect_equal(chosen(x, "ks"), ref_ks(x))
  }
})

test_that("the deterministic selectors equal their literal forms", {
  for (seed in 1:12) {
    x <- switch(
      seed %% 3 + 1, pareto(500, 2, seed), burr(700, 2, seed = seed), optical(900, seed = seed)
    )
    for (name in c("guillou_hall", "drees_kaufmann", "amse", "stability")) {
      expect_equal(chosen(x, name), get(paste0("ref_", name))(x), info = name)
    }
    expect_equal(chosen(x, "stability", "qq"), ref_stability(x, ref_qq))
  }
})

test_that("a trimmed selector is its literal form on the untrimmed spacings", {
  x <- burr(800, 2, seed = 5)
  clipped <- pmin(x, descending(x)[30])
  for (name in c("guillou_hall", "drees_kaufmann", "stability", "ks")) {
    literal <- get(paste0("ref_", name))(ref_reranked(x, 30))
    expect_equal(chosen(clipped, name, trim = 30), 30 + literal, info = name)
  }
})

test_that("no selector looks at the trimmed values", {
  x <- burr(3000)
  over <- replace(x, x > 50, Inf)
  for (selector in quick_selectors()) {
    expect_identical(
      seeded(1, chosen(over, selector)), seeded(1, chosen(x, selector, trim = sum(x > 50)))
    )
  }
})

test_that("procedures 6, 9 and 10 equal their literal forms, on the same resamples", {
  for (seed in 1:4) {
    x <- if (seed %% 2 == 0) burr(300 + 50 * seed, seed = seed) else optical(500, seed = seed)
    for (procedure in c(6, 9, 10)) {
      selector <- if (procedure == 6) k_danielsson(30) else k_gomes(30)
      fit <- seeded(seed, tail_fit(x, if (procedure == 10) "reduced_bias" else "hill", selector))
      literal <- seeded(seed, ref_double_bootstrap(x, procedure, 30))
      expect_equal(unlist(c(fit$selection$details[c("n1", "n2", "k1", "k2")], k = fit$k)), literal)
      estimate <- if (procedure == 10) ref_reduced_bias else ref_hill
      expect_equal(fit$gamma, estimate(x, literal[["k"]]))
    }
  }
})

test_that("those resamples are like R's own", {
  x <- burr(600)
  for (procedure in c(6, 9, 10)) {
    selector <- if (procedure == 6) k_danielsson(3000) else k_gomes(3000)
    fit <- seeded(1, tail_fit(x, if (procedure == 10) "reduced_bias" else "hill", selector))
    curve <- subset(fit$selection$curve, size == min(size) & k > 30)
    criterion <- ref_criterion(x, procedure)
    literal <- seeded(2, rowMeans(replicate(3000, criterion(sample(x, curve$size[1], TRUE)))))
    expect_lt(max(abs(curve$error / literal[curve$k] - 1)), 0.2)
  }
})

test_that("one seed gives one result for any number of threads", {
  x <- burr(3000)
  for (selector in list(k_danielsson(130), k_gomes(130))) {
    run <- function(seed, threads) {
      seeded(seed, tail_fit(x, "reduced_bias", selector, threads = threads))
    }
    expect_identical(run(1, 2), run(1, 1))
    expect_false(identical(run(2, 1)$selection, run(1, 1)$selection))
  }
})

test_that("threads work inside mclapply()", {
  skip_on_os("windows")
  x <- burr(2000)
  run <- function(seed) seeded(seed, chosen(x, k_danielsson(100), threads = 2))
  expect_identical(parallel::mclapply(1:4, run, mc.cores = 2), lapply(1:4, run))
})

test_that("stability takes a user's estimator", {
  x <- burr(400, seed = 3)
  expect_identical(chosen(x, "stability", est_custom(ref_qq)), chosen(x, "stability", "qq"))
})

test_that("every selector ends with a usable k on heavy ties", {
  x <- floor(pareto(5000, 0.7))
  for (selector in quick_selectors()) {
    fit <- seeded(1, tail_fit(x, k = selector))
    expect_true(fit$k >= 10 && fit$k < 5000 && fit$gamma > 0)
    expect_s3_class(fit$selection$curve, "data.frame")
  }
})

test_that("a bound or a fallback is reported", {
  x <- pareto(1000)
  low <- tail_fit(x, k = k_custom(function(x, trim) 2), trim = 4)
  high <- tail_fit(x, k = k_custom(function(x, trim) Inf))
  expect_identical(c(low$k, high$k), c(14L, 999L))
  expect_match(printed(low), "moved up")
  expect_match(printed(high), "moved down")
  fallback <- tail_fit(x, k = "drees_kaufmann")
  expect_false(check_ok(fallback, "selector"))
  expect_equal(fallback$k, floor(2 * sqrt(1000)))
})

test_that("bad settings and short samples are refused", {
  expect_refused(k_danielsson(1e9), "limit")
  expect_refused(k_gomes(exponent = 1), "argument")
  expect_refused(tail_fit(1:10), "too_short", "give `k`")
  expect_refused(tail_fit(pareto(50), k = k_custom(function(...) NA)), "method")
})

# The mean discrepancy at one threshold, with R's own resampling and optimiser.
ref_discrepancy <- function(excess, resamples) {
  p <- 1:500 / 501
  mean(replicate(resamples, {
    y <- sample(excess, replace = TRUE)
    loss <- function(q) {
      inner <- 1 + q[1] * y / exp(q[2])
      if (q[1] < -1 || min(inner) <= 0) Inf else sum(q[2] + (1 / q[1] + 1) * log(inner))
    }
    q <- optim(c(0.1, log(mean(y))), loss)$par
    mean(abs(exp(q[2]) * ((1 - p)^-q[1] - 1) / q[1] - quantile(y, p, names = FALSE)))
  }))
}

spliced <- function(seed) seeded(seed, sample(c(runif(80, 0.5, 1), 1 + gen_pareto(400, 0.1, seed))))

test_that("eqd has the discrepancy of its definition, and takes the least", {
  x <- spliced(1)
  fit <- seeded(1, tail_fit(x, "gpd", k_eqd(400, by = 0.4)))
  curve <- fit$selection$curve
  expect_equal(curve$k, sapply(c(0.8, 0.4, 0), function(p) sum(x > quantile(x, p))))
  wanted <- seeded(2, sapply(curve$k, function(k) {
    ref_discrepancy(descending(x)[1:k] - descending(x)[k + 1], 300)
  }))
  expect_lt(max(abs(curve$discrepancy / wanted - 1)), 0.08)
  expect_equal(fit$k, curve$k[which.min(curve$discrepancy)])
})

test_that("eqd finds a splice, whatever the unit, the offset and the threads", {
  chosen <- function(x, ...) seeded(1, tail_fit(x, "gpd", k_eqd(20), ...))$k
  ks <- vapply(1:10, function(seed) chosen(spliced(seed)), 0L)
  expect_true(median(ks) > 300 && max(ks) < 440)
  expect_identical(chosen(1e6 * spliced(1) - 1e8), ks[1])
  expect_identical(chosen(sort(spliced(1)), threads = 2), ks[1])
  expect_gt(chosen(pmin(spliced(1), 5), saturation = 5), 250)
  expect_refused(k_eqd(from = 1), "argument")
})
