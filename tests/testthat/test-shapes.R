skip_on_cran()

test_that("the shapes' probabilities are those of the model, written with whole matrices", {
  samples <- list(
    pareto(48), tapered(600, 10), gen_pareto(400, -0.2), seeded(1, rlnorm(800, 0, 2)),
    1 / seeded(1, runif(300, 0.2))
  )
  errors <- vapply(samples, function(x) {
    fit <- tail_fit(x, saturation = "none")
    max(abs(fit$shapes - ref_shapes(x, fit$sketch$rank, core_prior())))
  }, 0)
  # The nodes are coarse beside the bounds on gamma that part the shapes.
  expect_lt(max(errors), 0.07)
  expect_lt(median(errors), 0.02)
})

test_that("each shape is found where it is plain", {
  laws <- list(
    power = function(seed) burr(2e4, seed = seed), tapered = function(seed) tapered(2e4, 100, seed),
    light = function(seed) seeded(seed, rlnorm(2e4)),
    light = function(seed) seeded(seed, rnorm(2e4, 10)),
    bounded = function(seed) gen_pareto(2e4, -0.4, seed)
  )
  for (i in seq_along(laws)) {
    shapes <- vapply(1:15, function(seed) tail_fit(laws[[i]](seed))$shapes, double(4))
    expect_equal(colSums(shapes), rep(1, 15))
    expect_gt(median(shapes[names(laws)[i], ]), 0.7)
  }
})

test_that("a huge sample of a family's own law gets that law's far quantile", {
  laws <- list(
    function(p) qlnorm(p, lower.tail = FALSE), function(p) qweibull(p, 0.5, lower.tail = FALSE),
    function(p) 3 + p^-0.25, function(p) 1 - p^0.2, function(p) p^-0.8,
    function(p) 8 + p^-1.1
  )
  for (level in laws) {
    found <- vapply(1:12, function(seed) {
      unlist(exceeded(tail_fit(level(seeded(seed, runif(2e5)))), 1e-6)[2:4]) / level(1e-6)
    }, double(3))
    expect_lt(median(abs(log(found[1, ]))), 0.15)
    expect_gte(mean(found[2, ] < 1 & found[3, ] > 1), 0.75)
  }
})

test_that("the two log odds of version 0.2.0 are still there", {
  details <- function(x) tail_fit(x)$selection$details
  expect_gt(details(tapered(1e4))$tapered, 0)
  expect_gt(details(seeded(1, rlnorm(2e4)))$fading, 0)
  expect_lt(max(unlist(details(pareto(1e4))[c("fading", "tapered")])), 0)
})

test_that("the shapes are free of unit and order, and are the same for counts", {
  x <- round(10 * burr(3000, 0.5), 1)
  shapes <- tail_fit(x)$shapes
  expect_equal(tail_fit(sort(x))$shapes, shapes)
  expect_equal(tail_fit(1e-200 * x)$shapes, shapes, tolerance = 1e-6)
  expect_equal(tail_fit(as_counts(x))$shapes, shapes)
})

test_that("they sum to 1 where a long cluster leaves few blocks", {
  walks <- lapply(1:40, function(seed) abs(cumsum(seeded(seed, rnorm(1000)))))
  for (x in c(list(as.vector(sunspot.month)), walks)) expect_equal(sum(tail_fit(x)$shapes), 1)
})

test_that("they are in glance() and in batches", {
  runs <- list(pareto(500), gen_pareto(500, 0))
  shapes <- t(sapply(runs, function(x) tail_fit(x)$shapes))
  batch <- as.data.frame(tail_batch(runs))
  expect_equal(as.matrix(batch[colnames(shapes)]), shapes, ignore_attr = TRUE)
  expect_equal(unlist(glance(tail_fit(runs[[1]]))[colnames(shapes)]), shapes[1, ])
  expect_true(is.na(glance(tail_fit(runs[[1]], k = 50))$power))
})

test_that("a light tail gets its quantiles, of either sign and at any offset", {
  p <- c(1e-2, 1e-3, 1e-4)
  for (offset in c(-1e6, -20, 0, 1e9)) {
    found <- vapply(1:20, function(seed) {
      unlist(exceeded(tail_fit(offset + seeded(seed, rnorm(3000))), p)[2:4]) - offset + qnorm(p)
    }, double(9))
    expect_lt(max(sqrt(rowMeans(found[1:3, ]^2)) / c(0.1, 0.2, 0.4)), 1)
    expect_gte(mean(found[4:6, ] < 0 & found[7:9, ] > 0), 0.85)
    expect_lt(median(found[9, ] - found[6, ]), 2.5)
  }
  expect_lt(tail_fit(1e9 + gen_pareto(3000, 0))$shapes[["power"]], 0.2)
})

test_that("a tail below zero moves with its values", {
  x <- seeded(1, rt(2000, 3))
  x <- x - 2 * max(x)
  p <- c(0.9, 0.5, 0.01, 1e-5)
  moved <- exceeded(tail_fit(x - 500), p)[2:4] + 500
  expect_equal(moved, exceeded(tail_fit(x), p)[2:4], tolerance = 1e-6)
  expect_identical(tail_fit(x)$gamma, tail_fit(x, "gpd")$gamma)
})

test_that("a printout leads with quantiles where the tail is no power law", {
  fit <- tail_fit(seeded(1, rnorm(5000, 20)))
  text <- printed(fit)
  expect_match(text, "^This tail (is probably|may be) lighter than any power law")
  expect_match(text, paste("1 in 1,000", interval_figures(unlist(exceeded(fit, 1e-3)[2:4]))[1]))
  expect_no_match(text, "alpha")
  expect_match(printed(summary(fit)), "alpha")
  expect_false(glance(fit)$ok)
})

test_that("an offset seldom leaves gamma too low in silence", {
  silent <- vapply(1:60, function(seed) {
    fit <- tail_fit(pareto(1e4, 0.5, seed) + 6)
    glance(fit)$ok && fit$conf_int[2] < 0.5
  }, NA)
  expect_lte(mean(silent), 0.1)
})

test_that("nor does a taper that takes only the top few values", {
  silent <- vapply(1:60, function(seed) {
    fit <- tail_fit(tapered(1e4, 2000, seed))
    glance(fit)$ok && fit$conf_int[2] < 1
  }, NA)
  expect_lte(mean(silent), 0.1)
})

test_that("a sample that is too short to show a taper is not said to have one", {
  odds <- vapply(1:100, function(seed) tail_fit(pareto(100, 0.5, seed))$statistics$taper_odds, 0)
  expect_lte(mean(odds > plateau_check$limits$odds), 0.1)
})

test_that("the plot draws each likely shape, over the data and past them", {
  fit <- tail_fit(tapered(1500, 100))
  plot <- autoplot(fit, "shapes")
  curves <- Filter(function(layer) inherits(layer$geom, "GeomLine"), plot$layers)[[1]]$data
  expect_setequal(sub(" .*", "", curves$shape), names(which(fit$shapes >= least_drawn)))
  expect_gt(max(curves$odds), 10 * fit$n)
  expect_refused(autoplot(tail_fit(pareto(500), k = 50), "shapes"), "argument", "Only the default")
})

test_that("no observed value is taken as all but impossible, even under a bounded tail", {
  for (seed in 1:20) {
    for (x in list(seeded(seed, runif(2000)), 1 / seeded(seed, runif(2000, 0.01)))) {
      expect_lt(max(residuals(tail_fit(x))), 25)
    }
  }
})
