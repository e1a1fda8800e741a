# Fits the constants of the default's quantile curve (src/core/distribution/curve_tail.cpp) on the
# tuning populations and families.
source("bench/common.R")
source("bench/families.R")
source("bench/populations.R")
set.seed(bench_seed(1301))

# The quantiles that this many values of a sample exceed: two among the data, and two past them.
ranks <- c(60, 15, 1, 0.2)
far <- c(0.25, 0.75)

draw_case <- function(population, n) {
  x <- population$draw(n)
  fit <- tryCatch(tail_fit(x), roguetail_error = function(error) NULL)
  truth <- log(population$level(ranks / n))
  textbook <- suppressWarnings(log(textbook_level(x, ranks / n, population$step)))
  if (!is.null(fit) && all(is.finite(textbook[3:4]))) {
    list(
      fit = replace(fit, c("body", "largest"), list(double())), truth = truth,
      textbook = textbook - truth, step = population$step
    )
  }
}

draw_cells <- function(populations, kind, sizes) {
  tuning <- Filter(function(population) population$set == "tuning", populations)
  cells <- function(population) {
    lapply(sample_sizes(population, sizes), function(n) {
      cases <- replicate(scaled(if (n == 5000) 80 else 30), draw_case(population, n), FALSE)
      list(kind = kind, n = n, cases = Filter(Negate(is.null), cases))
    })
  }
  seeds <- sample.int(1e9, length(tuning))
  seeded <- function(population, seed) withr::with_seed(seed, cells(population))
  unlist(parallel::mcmapply(seeded, tuning, seeds, SIMPLIFY = FALSE, mc.cores = workers), FALSE)
}

cells <- c(
  draw_cells(real_populations(), "real", c(1000, 5000, 20000)),
  draw_cells(ideal_populations(families), "ideal", c(1000, 5000, 20000))
)
cells <- Filter(function(cell) length(cell$cases) >= 10, cells)
kind <- vapply(cells, `[[`, "", "kind")
size <- vapply(cells, `[[`, 0, "n")

score_cell <- function(cell, constants) {
  found <- vapply(cell$cases, function(case) {
    law <- roguetail:::fit_distribution(replace(case$fit, "tuning", list(constants)), 0.95)
    curve <- roguetail:::ask(law, "quantile", log(ranks / cell$n))
    at <- function(x) suppressWarnings(ifelse(curve$from_tail == 1, log(x), NA))
    # A reading stands for half a step on each side.
    slack <- case$step / 2 / exp(case$truth)
    cbind(
      at(curve$estimate) - case$truth, case$textbook, at(curve$conf_low) - case$truth - slack,
      at(curve$conf_high) - case$truth + slack
    )
  }, matrix(0, 4, 4))
  rmse <- sqrt(apply(found[, 1:2, ]^2, 1:2, mean, na.rm = TRUE))
  c(
    error = sum(far * log(rmse[3:4, 1] / rmse[3:4, 2])), far = log(rmse[4, 1] / rmse[4, 2]),
    below = mean(found[4, 3, ] > 0), above = mean(found[4, 4, ] < 0),
    width = log(stats::median(found[4, 4, ] - found[4, 3, ]) / 2 / rmse[4, 2]),
    inside = mean(found[1:2, 3, ] <= 0 & found[1:2, 4, ] >= 0, na.rm = TRUE)
  )
}

scores <- function(constants) {
  do.call(rbind, parallel::mclapply(cells, score_cell, constants, mc.cores = workers))
}

# Samples of 5,000 count twice.
mean_of <- function(values, of) stats::weighted.mean(values, (kind == of) * (1 + (size == 5000)))

# The least error on real tails that keeps the ideal ones at 0.72 of the textbook's.
error_loss <- function(s) {
  excess <- mean(s[kind == "ideal" & size == 5000, "far"]) - log(0.72)
  mean_of(s[, "error"], "real") + 0.5 * mean_of(s[, "error"], "ideal") + 30 * max(0, excess)^2
}

# The fewest misses on real tails, at a half-width of 2.35 of the textbook's RMSE. A miss above the
# interval understates a risk, and counts twice. Width on ideal tails has a price too.
interval_loss <- function(s) {
  excess <- mean(s[kind == "real" & size == 5000, "width"]) - log(2.35)
  mean_of(s[, "below"] + 2 * s[, "above"], "real") + 10 * max(0, excess)^2 +
    0.15 * mean_of(s[, "width"], "ideal")
}

# The search is over factors, so each constant keeps its sign.
tuned <- function(constants, names, loss, steps) {
  moved <- function(logs) replace(constants, names, as.list(unlist(constants[names]) * exp(logs)))
  start <- stats::setNames(rep(0, length(names)), names)
  best <- stats::optim(
    start, function(logs) loss(scores(moved(logs))),
    control = list(maxit = steps, parscale = start + 4)
  )
  lapply(moved(best$par), signif, 2)
}

constants <- list(slope = -0.15, spread = 0.04, odds = 2, body = 0.25, below = 3, above = 1.2)
constants <- tuned(constants, c("slope", "spread", "odds", "body"), error_loss, 60)
constants <- tuned(constants, c("below", "above"), interval_loss, 25)
judged <- function(name, constants) {
  s <- scores(constants)
  data.frame(
    constants = name, "error loss" = error_loss(s), "interval loss" = interval_loss(s),
    check.names = FALSE
  )
}
report(as.data.frame(constants), "tune-default-constants")
report(rbind(judged("in the package", list()), judged("refitted", constants)), "tune-default")
means <- stats::aggregate(scores(constants), list(kind = kind, n = size), mean)
means[c("error", "far", "width")] <- exp(means[c("error", "far", "width")])
report(means, "tune-default-scores")
