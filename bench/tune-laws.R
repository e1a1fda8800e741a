# Fits the constants of src/core/automatic/law_length.cpp, on the tuning families alone. Each sample
# is fitted at every trial length once, and the rule is then replayed with normal intervals.
source("bench/common.R")
source("bench/law-families.R")
set.seed(bench_seed(7))
use_workers()

trials <- function(x, estimator) {
  all <- (if (estimator == "gpd") length(x) else sum(x > 0)) - 1
  one <- function(k) {
    fit <- tryCatch(tail_fit(x, estimator, k, trim = 0), roguetail_error = function(error) NULL)
    if (!is.null(fit)) {
      estimate <- fit$law$estimate
      c(k = k, first = estimate$theta[1], variance = estimate$covariance[1], p = fit$statistics$p_value)
    }
  }
  do.call(rbind, lapply(round(all / 1.25^(floor(log(all / 30, 1.25)):0)), one))
}

# The number of trials that pass.
passing <- function(trial, critical, unfit) {
  for (i in seq_len(nrow(trial))[-1]) {
    shorter <- trial[seq_len(i - 1), , drop = FALSE]
    variance <- pmax(
      shorter[, "variance"] - trial[i, "variance"],
      shorter[, "variance"] * (1 - shorter[, "k"] / trial[i, "k"])
    )
    apart <- any((shorter[, "first"] - trial[i, "first"])^2 > critical^2 * variance)
    if (apart || isTRUE(trial[i, "p"] < unfit)) {
      return(i - 1)
    }
  }
  nrow(trial)
}

rules <- expand.grid(
  critical = c(2.5, 3, 3.5), unfit = c(1e-3, 1e-2), back = 2:5, safe = c(3, 5, 7),
  safe_if_whole = c(3, 5, 7, 9)
)

# A column for each rule: the error of the first parameter, and the standard error claimed for it.
replay <- function(trial, truth) {
  limits <- unique(rules[c("critical", "unfit")])
  passed <- mapply(passing, limits$critical, limits$unfit, MoreArgs = list(trial = trial))
  passed <- rep_len(passed, nrow(rules))
  whole <- passed == nrow(trial)
  used <- pmax(1, passed - ifelse(whole, 0, rules$back))
  safe <- pmax(1, used - ifelse(whole, rules$safe_if_whole, rules$safe))
  claimed <- trial[safe, "variance"] + (trial[safe, "first"] - trial[used, "first"])^2
  rbind(trial[used, "first"] - truth, sqrt(pmax(claimed, trial[used, "variance"])))
}

score <- function(family, estimator, n) {
  truth <- if (estimator %in% c("gpd", "moment")) family$gamma else 1 / family$gamma
  runs <- future.apply::future_replicate(scaled(150), replay(trials(family$draw(n), estimator), truth))
  list(
    coverage = rowMeans(abs(runs[1, , ]) <= 1.96 * runs[2, , ]),
    rmse = sqrt(rowMeans(runs[1, , ]^2)), width = apply(runs[2, , ], 1, median)
  )
}

scores <- unlist(lapply(names(law_families), function(estimator) {
  tuning <- Filter(function(family) family$set == "tuning", law_families[[estimator]])
  c(lapply(tuning, score, estimator, 1000), lapply(tuning, score, estimator, 1e4))
}), recursive = FALSE)
across <- function(field, summary) apply(sapply(scores, `[[`, field), 1, summary)
rules$coverage <- across("coverage", mean)
rules$low_coverage <- across("coverage", function(shares) quantile(shares, 0.05))
rules$rmse <- across("rmse", geometric_mean)
rules$width <- across("width", geometric_mean)

# The least error and width, among rules that cover 90% in all but the worst twentieth of cases.
honest <- rules[rules$low_coverage >= 0.9, ]
report(head(honest[order(honest$rmse * honest$width), ], 8), "tune-laws")
