# Fits the constants of src/core/automatic/law_length.cpp, on the tuning families alone. Each sample
# is fitted at every trial length once, and the rule is then replayed with normal intervals.
source("bench/common.R")
source("bench/law-families.R")
set.seed(bench_seed(7))
use_workers()

criticals <- c(2, 2.5, 3)

trials <- function(x, estimator) {
  all <- (if (estimator == "gpd") length(x) else sum(x > 0)) - 1
  one <- function(k) {
    fit <- tryCatch(tail_fit(x, estimator, k, trim = 0), roguetail_error = function(error) NULL)
    if (!is.null(fit)) {
      ends <- sapply(2 * pnorm(criticals) - 1, function(level) confint(fit, level = level))
      c(
        gamma = fit$gamma, first = fit$law$estimate$theta[1], p = fit$statistics$p_value,
        variance = fit$law$estimate$covariance[1], low = ends[1, ], high = ends[2, ]
      )
    }
  }
  do.call(rbind, lapply(round(all / 1.25^(floor(log(all / 30, 1.25)):0)), one))
}

# The longest trial that passes.
passing <- function(trial, critical, window, unfit) {
  ends <- trial[, paste0(c("low", "high"), match(critical, criticals)), drop = FALSE]
  passes <- function(i) {
    shorter <- ends[max(1, i - window):i, , drop = FALSE]
    all(shorter[, 1] <= trial[i, "gamma"], trial[i, "gamma"] <= shorter[, 2]) &&
      !isTRUE(trial[i, "p"] < unfit)
  }
  Position(passes, seq_len(nrow(trial)), right = TRUE, nomatch = 1)
}

rules <- expand.grid(
  critical = criticals, window = c(6, 9), unfit = c(1e-3, 1e-2), back = 3:6, safe = c(2, 3, 4, 5),
  safe_if_whole = c(1.5, 2, 3)
)

# A column for each rule: the error of the first parameter, and the standard error claimed for it.
replay <- function(trial, truth) {
  limits <- unique(rules[c("critical", "window", "unfit")])
  passed <- do.call(mapply, c(passing, limits, list(MoreArgs = list(trial = trial))))
  passed <- rep_len(passed, nrow(rules))
  whole <- passed == nrow(trial)
  used <- pmax(1, passed - ifelse(whole, 0, rules$back))
  shorter <- function(factor) {
    one <- function(i, least) max(1, which(trial[1:i, "variance"] >= least))
    place <- mapply(one, used, factor * trial[used, "variance"])
    gap <- trial[place, "first"] - trial[used, "first"]
    list(variance = trial[place, "variance"], gap = gap^2)
  }
  safe <- shorter(rules$safe)
  near <- shorter(ifelse(whole, rules$safe_if_whole, rules$safe))
  claimed <- pmax(near$variance + near$gap, safe$gap - safe$variance)
  rbind(trial[used, "first"] - truth, sqrt(pmax(claimed, trial[used, "variance"])))
}

score <- function(family, estimator, n) {
  truth <- if (estimator %in% c("gpd", "moment")) family$gamma else 1 / family$gamma
  runs <- future.apply::future_replicate(
    scaled(150), replay(trials(family$draw(n), estimator), truth)
  )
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
rules$least_coverage <- across("coverage", min)
rules$rmse <- across("rmse", geometric_mean)
rules$width <- across("width", geometric_mean)

# The least error and width, among rules that cover 90% in every case with a little to spare.
honest <- rules[rules$least_coverage > 0.915, ]
report(head(honest[order(honest$rmse * honest$width), ], 8), "tune-laws")
