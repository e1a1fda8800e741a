skip_on_cran()

rows_of <- function(pool) unclass(pool)[c("x", "highest", "counts")]

in_parts <- function(x, parts) split(x, rep(seq_len(parts), each = length(x) / parts))

gap <- function(fit, whole) abs(fit$gamma - whole$gamma) / whole$se

awkward <- c(seeded(1, rt(2e5 - 40, 3)), rep(c(Inf, -Inf, 0, -0), 10))

test_that("a pool's rows hold exactly the values between their ends", {
  pool <- tail_pool(in_parts(awkward, 4))
  sorted <- sort(awkward, decreasing = TRUE)
  last <- cumsum(pool$counts)
  expect_identical(pool$x, sorted[last])
  expect_identical(pool$highest, sorted[last - pool$counts + 1])
  expect_identical(pool$highest[1:1e4], unique(sorted)[1:1e4])
  expect_identical(pool$x[1:1e4], pool$highest[1:1e4])
  expect_identical(pool$counts[pool$x == 0], 20)
  expect_true(all(pool$highest[-1] < head(pool$x, -1)))
  expect_lt(as.numeric(object.size(pool)), 1e6)
})

test_that("neither the order nor the split of the readings matters", {
  whole <- rows_of(tail_pool(list(awkward)))
  parts <- in_parts(awkward, 20)
  expect_identical(rows_of(tail_pool(rev(parts))), whole)
  expect_identical(rows_of(tail_pool(in_parts(sort(awkward), 2))), whole)
  again <- tail_pool(list(a = tail_pool(parts[c(1, 12:20)]), b = tail_pool(parts[2:11])))
  expect_identical(rows_of(again), whole)
  expect_identical(again$pool$samples$id[c(1, 11)], c("a/1", "b/2"))
})

test_that("few distinct values pool to their counts, and bins to their sums", {
  x <- pmin(round(3 * pareto(1e5)), 65535)
  pool <- tail_pool(list(x[1:3e4], as_counts(x[-(1:3e4)])))
  expect_null(pool$highest)
  expect_identical(estimate(tail_fit(pool)), estimate(tail_fit(as_counts(x))))
  expect_identical(tail_fit(pool, "zeta", "ks")$gamma, tail_fit(x, "zeta", "ks")$gamma)
  breaks <- c(-Inf, 2^(0:12), Inf)
  bins <- tail_pool(lapply(in_parts(x, 4), as_bins, breaks))
  expect_identical(unclass(bins)[1:7], unclass(as_bins(x, breaks)))
  cut <- tail_pool(lapply(in_parts(x, 2), tail_data, upper = 65535, resolution = 1))
  expect_identical(unclass(cut)[c("resolution", "upper")], list(resolution = 1, upper = 65535))
})

test_that("a pool's fit is that of all its values", {
  samples <- list(
    burr(4e5), awkward, optical(4e5, limit = 1e5), 100 + pareto(4e5, 0.3),
    round(pareto(4e5, 0.5), 5), 300 * tanh(pareto(4e5) / 300)
  )
  for (x in samples) {
    pool <- tail_pool(in_parts(x, 8))
    fit <- tail_fit(pool)
    whole <- tail_fit(x)
    expect_lt(gap(fit, whole), 0.1)
    expect_equal(fit$se, whole$se, tolerance = 0.15)
    expect_identical(fit$threshold, sort(x, decreasing = TRUE)[fit$k + 1])
    expect_equal(
      quantile(fit, c(0.9, 0.9999))$estimate, quantile(whole, c(0.9, 0.9999))$estimate,
      tolerance = 0.05
    )
  }
})

test_that("named methods, tables, tests and plots take a pool", {
  withr::local_pdf(NULL)
  x <- burr(3e5)
  pool <- tail_pool(in_parts(x, 3))
  expect_equal(tail_fit(pool, k = 5000)$gamma, ref_hill(x, 5000))
  for (estimator in c("hill", "gpd", "truncated", "cutoff")) {
    expect_lt(gap(tail_fit(pool, estimator, 123457), tail_fit(x, estimator, 123457)), 0.01)
  }
  expect_equal(tail_fit(pool, threshold = 2)$k, sum(x > 2), tolerance = 1e-4)
  expect_equal(unlist(rogue_stats(pool)), unlist(rogue_stats(x)), tolerance = 1e-3)
  fit <- tail_fit(pool)
  expect_silent(plot(fit))
  expect_gt(seeded(1, tail_test(fit, resamples = 19))$p.value, 0.05)
  expect_false(anyNA(tail_laws(fit)$AIC))
  light <- optical(2e5, limit = 1e6)
  expect_lt(gap(scg_fit(tail_pool(list(light)), "thermal"), scg_fit(light, "thermal")), 0.1)
  expect_refused(tail_fit(pool, k = "ks"), "method", "pool")
  expect_refused(tail_fit(pool, "qq"), "method")
})

test_that("a pool of 1e11 values costs no more, and is tested without drawing them", {
  pool <- tail_pool(list(pareto(2e5)))
  pool$counts <- pool$counts * 5e5
  fit <- tail_fit(pool, k = 5e10, trim = 5e9)
  expect_identical(fit$n, 1e11)
  expect_equal(fit$gamma, 1, tolerance = 0.02)
  expect_identical(seeded(1, tail_test(fit, resamples = 9))$p.value, 0.1)
})

test_that("samples that differ are named, in the pool and in its fits", {
  runs <- stats::setNames(in_parts(pareto(2e5, 0.5), 5), letters[1:5])
  expect_true(check_ok(tail_fit(tail_pool(runs)), "samples"))
  expect_length(check_ok(tail_fit(tail_pool(runs[1])), "samples"), 0)
  for (odd in list(1.2 * runs$c, runs$c^1.2, pmin(runs$c, 20))) {
    pool <- tail_pool(replace(runs, "c", list(odd)))
    expect_identical(pool$pool$samples$differs, letters[1:5] == "c")
    expect_match(printed(pool), "disagree.*\"c\"")
    expect_match(printed(tail_fit(pool)), "^The pooled samples differ")
    expect_false(check_ok(tail_fit(pool, "gpd", 1000), "samples"))
  }
  # A gain of 1.2 raises the rate by its square.
  expect_equal(tail_pool(list(runs$a, 1.2 * runs$b))$pool$samples$ratio[2], 1.44, tolerance = 0.05)
  scattered <- lapply(1:100, function(i) pareto(1000, 0.45 + i / 1000, i))
  expect_match(printed(tail_pool(scattered)), "disagree")
})

test_that("clusters and drift within the samples carry over", {
  x <- pareto(2e5 + 1)
  echoes <- pmax(x[-1], x[-length(x)]) * seeded(2, runif(2e5, 1, 1.01))
  fit <- tail_fit(tail_pool(in_parts(echoes, 4)))
  expect_equal(fit$extremal_index, 0.5, tolerance = 0.1)
  expect_equal(fit$se, tail_fit(echoes)$se, tolerance = 0.3)
  expect_gt(fit$se, 1.2 * tail_fit(sort(echoes))$se)
  expect_true(check_ok(fit, "samples"))
  ramp <- x[1:5e4] * seq(1, 3, length.out = 5e4)
  expect_false(check_ok(tail_fit(tail_pool(list(ramp, rev(ramp)))), "drift"))
})

test_that("many short samples give the clusters' factor deep in the pool", {
  x <- seeded(3, as.vector(stats::filter(rt(1.6e6, 2), 0.7, "recursive")))
  # Far out, Hill's variance for this series is (1 + 0.7^2) / (1 - 0.7^2) times the usual one.
  factors <- tail_pool(in_parts(x, 64))$pool$order$estimate
  expect_equal(factors[9], 1.49 / 0.51, tolerance = 0.2)
  expect_length(factors, length(tail_pool(list(x))$pool$order$estimate))
})

test_that("files are pooled on workers, and checkpoints are used", {
  skip_if_not_installed("future")
  folder <- withr::local_tempdir()
  parts <- in_parts(pareto(4000), 40)
  files <- file.path(withr::local_tempdir(), paste0(1:40, ".txt"))
  Map(function(x, file) writeLines(sprintf("%.17g", x), file), parts, files)
  pool <- tail_pool(files, checkpoint = folder)
  expect_identical(rows_of(pool), rows_of(tail_pool(parts)))
  saved <- list.files(folder, full.names = TRUE)
  expect_length(saved, 40)
  # A damaged checkpoint is made again, and a whole one is believed.
  writeLines("x", saved[1])
  expect_identical(tail_pool(files, checkpoint = folder), pool)
  marked <- readRDS(saved[2])
  marked$summary$missing <- 7
  saveRDS(marked, saved[2])
  expect_identical(tail_fit(tail_pool(files, checkpoint = folder))$n_missing, 7)
  expect_false(anyNA(tail_batch(files[1], checkpoint = folder)$gamma))

  drawn <- function() seeded(1, tail_pool(c("a", "b", "c"), read = function(path) 1 / runif(100)))
  here <- drawn()
  before <- future::plan(future::multisession, workers = 2)
  withr::defer(future::plan(before))
  expect_identical(tail_pool(files), pool)
  expect_identical(drawn(), here)
})

test_that("nothing is left out of a pool in silence", {
  x <- pareto(100)
  expect_refused(tail_pool(list(a = x, b = c(x, NA))), "missing", "1 of 2 samples.*\"b\"")
  expect_identical(tail_fit(tail_pool(list(x, c(x, NA)), na.rm = TRUE))$n_missing, 1)
  expect_refused(tail_pool(c(text_file(x), "absent.csv")), "file", "absent.csv")
  expect_warning(
    tail_pool("a", read = function(path) as.numeric(c("1", "x"))[1]), "coercion",
    class = "roguetail_warning"
  )
  expect_refused(tail_pool(list(tail_data(x, weights = x))), "method", "weights")
  expect_refused(tail_pool(list(x, tail_data(x, upper = 1e9))), "data", "taken alike")
  expect_refused(tail_pool(list()), "too_short")
  expect_refused(tail_pool(x), "argument")
  expect_refused(tail_fit(tail_pool(list(numeric(), 1))), "too_short")
  huge <- tail_data(1:2, counts = c(2^52, 1))
  expect_refused(tail_pool(list(huge, huge)), "limit")
})

test_that("an edited pool is refused", {
  pool <- tail_pool(list(pareto(1e5)))
  edits <- list(
    list(highest = 1), list(highest = rev(pool$highest)), list(x = rev(pool$x)), list(pool = 1),
    list(counts = NULL), list(pool = list(order = list(rates = 1))),
    list(pool = list(order = list(extremal = NaN))), list(pool = list(format = 2L))
  )
  for (edit in edits) expect_refused(tail_fit(utils::modifyList(pool, edit)), "data")
  expect_refused(tail_data(pool, weights = pool$x), "data", "pool")
})

test_that("a long vector is fitted from a summary, as if it were sorted", {
  x <- seeded(1, rt(1.2e6, 2))
  fit <- tail_fit(x)
  expect_true(fit$frame$summarised)
  sorted <- sort(x, decreasing = TRUE)
  expect_lt(gap(fit, tail_fit(tail_data(x, counts = rep(1, length(x))))), 0.1)
  expect_identical(fit$threshold, sorted[fit$k + 1])
  expect_identical(fit$sketch$x, sorted[fit$sketch$rank])
  expect_equal(fit$statistics$hill, ref_hill(x, fit$k), tolerance = 1e-5)
  expect_identical(estimate(tail_fit(rev(x))), estimate(fit))
  expect_equal(tail_fit(x * 1.7e-19)$conf_int, fit$conf_int, tolerance = 1e-9)
  expect_identical(tail_fit(x, saturation = 3)$trim, sum(x >= 3))
  expect_lt(tail_fit(rep(x[1:6e5], each = 2))$extremal_index, 0.6)
  codes <- pmin(round(30 * x), 65535)
  expect_equal(tail_fit(codes)$conf_int, tail_fit(as_counts(codes))$conf_int)
})
