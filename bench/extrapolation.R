# Levels beyond the data and among them, from small samples of real and of simulated populations.
source("bench/common.R")
source("bench/families.R")
source("bench/populations.R")
set.seed(bench_seed(413))

# The levels that this many readings of a sample exceed.
inside <- c(100, 30, 10)

one_sample <- function(population, n) {
  x <- population$draw(n)
  p <- c(far_share(n), inside / n)
  fit <- tryCatch(tail_fit(x), roguetail_error = function(error) NULL)
  if (is.null(fit)) {
    return(rep(NA, 12))
  }
  truth <- population$level(p)
  found <- suppressWarnings(quantile(fit, p, lower.tail = FALSE))
  holds <- found$conf_low <= truth * (1 + 1e-9) & truth <= found$conf_high * (1 + 1e-9)
  widths <- suppressWarnings(log(found$conf_high / found$conf_low))

  # The exact binomial intervals: of ranks for a level, and of the count above one for its chance.
  sorted <- sort(x, decreasing = TRUE)
  ranked <- log(sorted[qbinom(0.025, n, p[-1])] / sorted[qbinom(0.975, n, p[-1]) + 1])
  counts <- vapply(truth[-1], function(level) sum(x > level), 0)
  counted <- log(qbeta(0.975, counts + 1, n - counts) / qbeta(0.025, counts, n - counts + 1))
  chances <- suppressWarnings(predict(fit, truth[-1]))
  plain <- fit$threshold * (fit$k / n / p[1])^fit$gamma
  c(
    error = log(found$estimate[1] / truth[1]), plain = log(plain / truth[1]),
    textbook = suppressWarnings(log(textbook_level(x, p[1], population$step) / truth[1])),
    holds = holds[1], half = widths[1] / 2, ok = glance(fit)$ok, trimmed = fit$trim > 0,
    inside = mean(holds[-1]), stats::setNames(widths[-1] / ranked, paste0("level", inside)),
    chance = max(log(chances$conf_high / chances$conf_low) / counted)
  )
}

one_population <- function(name, population, kind, n) {
  runs <- repeated(if (n == 5000) 200 else 60, function() one_sample(population, n))
  used <- as.data.frame(t(runs[, is.finite(runs[3, ]), drop = FALSE]))
  rmse <- lapply(used[c("error", "plain", "textbook")], function(e) sqrt(mean(e^2)))
  middle <- function(ratios) stats::median(ratios[is.finite(ratios)])
  data.frame(
    name, kind, set = population$set, n, rmse, unfitted = ncol(runs) - nrow(used),
    width = stats::median(used$half) / rmse$textbook, coverage = mean(used$holds),
    silent = mean(used$ok & !used$holds), passed = mean(used$ok), trimmed = mean(used$trimmed),
    inside = mean(used$inside, na.rm = TRUE), chance = middle(used$chance),
    level = max(0, vapply(used[paste0("level", inside)], middle, 0), na.rm = TRUE)
  )
}

run <- function(populations, kind, sizes = c(1000, 5000, 20000)) {
  rows <- Map(function(name, population) {
    one <- function(n) one_population(name, population, kind, n)
    do.call(rbind, lapply(sample_sizes(population, sizes), one))
  }, names(populations), populations)
  do.call(rbind, unname(rows))
}
ideal <- ideal_populations(families)
real <- real_populations()
results <- rbind(
  run(real, "real"), run(ideal, "ideal"),
  run(lapply(ideal[c("thermal 2", "thermal 1.5")], clipped), "ideal, clipped", 5000)
)
# Only such short samples reach the smaller populations.
set.seed(bench_seed(413) + 1)
results <- rbind(results, run(real, "real", 300))
utils::write.csv(results, "bench/results/extrapolation-cases.csv", row.names = FALSE)

summary_of <- function(results, summarise) {
  groups <- split(results, results[c("set", "n", "kind")], drop = TRUE)
  labelled <- function(rows) {
    cbind(rows[1, c("kind", "n", "set")], populations = nrow(rows), summarise(rows))
  }
  table <- do.call(rbind, lapply(groups, labelled))
  table[order(table$kind != "real", table$kind, table$n != 5000, table$n, table$set), ]
}
report(summary_of(results, function(rows) {
  data.frame(
    textbook = geometric_mean(rows$textbook), error = geometric_mean(rows$error / rows$textbook),
    "plain law" = geometric_mean(rows$plain / rows$textbook), coverage = mean(rows$coverage),
    "half-width" = stats::median(rows$width), silent = mean(rows$silent),
    passed = mean(rows$passed), check.names = FALSE
  )
}), "extrapolation")
report(summary_of(results[results$n == 5000 & !grepl("clipped", results$kind), ], function(rows) {
  data.frame(
    coverage = mean(rows$inside), levels = stats::median(rows$level),
    "levels, 90%" = unname(stats::quantile(rows$level, 0.9)), chances = stats::median(rows$chance),
    "chances, 90%" = unname(stats::quantile(rows$chance, 0.9, na.rm = TRUE)), check.names = FALSE
  )
}), "extrapolation-inside")
cat("Samples with no fit, or no textbook level:", sum(results$unfitted), "\n")
