# Quantiles and probabilities among the data, beside the exact binomial intervals.
source("bench/common.R")
source("bench/panels.R")
set.seed(bench_seed(413))

# The values that this many observations of a sample exceed.
inside <- c(100, 30, 10)

one_sample <- function(case) {
  n <- case$n
  x <- case$draw(n)
  p <- inside / n
  fit <- tryCatch(tail_fit(x), roguetail_error = function(error) NULL)
  if (is.null(fit)) {
    return(rep(NA, 5))
  }
  truth <- case$level(p)
  found <- suppressWarnings(quantile(fit, p, lower.tail = FALSE))
  covers <- found$conf_low <= truth * (1 + 1e-9) & truth <= found$conf_high * (1 + 1e-9)
  sorted <- sort(x, decreasing = TRUE)
  ranked <- log(sorted[qbinom(0.025, n, p)] / sorted[qbinom(0.975, n, p) + 1])
  counts <- vapply(truth, function(level) sum(x > level), 0)
  counted <- log(qbeta(0.975, counts + 1, n - counts) / qbeta(0.025, counts, n - counts + 1))
  chances <- suppressWarnings(predict(fit, truth))
  c(
    mean(covers), max(log(chances$conf_high / chances$conf_low) / counted),
    suppressWarnings(log(found$conf_high / found$conf_low)) / ranked
  )
}

one_case <- function(case) {
  runs <- repeated(100, function() one_sample(case))
  middle <- apply(runs[-1, ], 1, function(ratios) stats::median(ratios[is.finite(ratios)]))
  data.frame(
    case[c("panel", "set")],
    coverage = mean(runs[1, ], na.rm = TRUE), chance = middle[1],
    quantile = max(0, middle[-1], na.rm = TRUE)
  )
}

wanted <- function(case) case$n == 5000 && case$panel %in% c("heavy", "ideal")
results <- rows_of(Filter(wanted, panel_cases()), one_case)
report(rows_of(split(results, results[c("set", "panel")]), function(rows) {
  high <- function(x) unname(stats::quantile(x, 0.9, na.rm = TRUE))
  data.frame(
    rows[1, c("panel", "set")],
    populations = nrow(rows), coverage = mean(rows$coverage),
    quantiles = stats::median(rows$quantile), "quantiles, 90%" = high(rows$quantile),
    chances = stats::median(rows$chance), "chances, 90%" = high(rows$chance), check.names = FALSE
  )
}), "extrapolation")
