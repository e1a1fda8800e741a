# Checks, tests and probabilities on each kind of reading; dropped readings; and the whole model.
source("bench/common.R")
source("bench/reading-cases.R")
use_workers()
set.seed(bench_seed(432))

shares <- function(samples, run) {
  rowMeans(rbind(future.apply::future_sapply(seq_len(scaled(samples)), run, future.seed = TRUE)))
}
report_rows <- function(rows, name) {
  report(data.frame(case = names(rows), do.call(rbind, rows), check.names = FALSE), name)
}

# Exact power laws, each with two levels and the true P(X > level).
law <- function(case, levels, tail) list(case = case, levels = levels, truth = tail(levels))
laws <- list(
  law("whole numbers: zeta 2", c(10, 100), function(x) zeta_tail(2, x)),
  law("whole numbers: zeta 1", c(10, 1e4), function(x) zeta_tail(1, x)),
  law("whole numbers: zeta 1.5", c(10, 1e3), function(x) zeta_tail(1.5, x)),
  law("whole numbers: zeta 2.5", c(5, 50), function(x) zeta_tail(2.5, x)),
  law("whole numbers: zeta 1.25", c(10, 1e3), function(x) zeta_tail(1.25, x)),
  law("whole numbers: Pareto 0.5 from 5, rounded down", c(20, 500), function(x) 25 / (x + 1)^2),
  law("whole numbers: Pareto 0.7, rounded down", c(10, 1e3), function(x) (x + 1)^(-1 / 0.7)),
  law("whole numbers: Pareto 0.5, rounded up", c(10, 100), function(x) x^-2),
  law("8 to 10 bits: Pareto 1, 8 bits", c(100, 1e4), function(x) 3 / (x + 0.5)),
  law("8 to 10 bits: Pareto 2, 8 bits, down", c(50, 5e3) * 500 / 255, function(x) {
    (x + 500 / 255)^-0.5
  }),
  law("8 to 10 bits: Pareto 0.7, 8 bits", c(40, 4e3) * 60 / 255, function(x) {
    (x + 30 / 255)^(-1 / 0.7)
  }),
  law("12 bits: Pareto 1", c(80, 8e4) * 500 / 4095, function(x) 1 / (x + 250 / 4095)),
  law("ten bins a decade: Pareto 1", c(10, 1e4), function(x) 1 / x),
  law("coarser bins: Pareto 1, 100 linear", c(10, 1e4), function(x) 1 / x),
  law("weights: Pareto 1, by root size", c(10, 1e4), function(x) 1 / x),
  law("weights: Pareto 1, against size", c(10, 1e4), function(x) 1 / x),
  law("censoring: Pareto 1, 40%", c(10, 1e4), function(x) 1 / x),
  law("upper: Pareto 0.5, 3% dropped", c(3, 100), function(x) x^-2)
)
alternatives <- c("any", "gpd", "truncated", "cutoff", "weibull", "lognormal", "exponential")
judge <- function(law) {
  shares(300, function(i) {
    fit <- tail_fit(reading_cases[[law$case]]$take(1e4)$data)
    found <- predict(fit, law$levels)
    rejects <- function(against) tail_test(fit, against, resamples = 39)$p.value <= 0.05
    covers <- found$conf_low <= law$truth & law$truth <= found$conf_high
    c(
      passed = glance(fit)$ok, vapply(alternatives, rejects, TRUE),
      "covers, near" = covers[1], "covers, far" = covers[2]
    )
  })
}
names(laws) <- vapply(laws, `[[`, "", "case")
report_rows(lapply(laws, judge), "reading-tests")

# Bare vectors, with nothing said about them.
dropped <- function(draw, limit) {
  function() {
    x <- draw(1e4)
    x[x <= limit]
  }
}
untold <- list(
  "thermal 2, 8 bits" = list(2, function() digitiser(8, 1e6)(thermal(2)(1e4))),
  "top-coded incomes" = list(0.4, function() pmin(4e4 * (1 / runif(2e4) - 1)^0.4, 16e4)),
  "Pareto 2, nothing dropped" = list(2, dropped(pareto(2), Inf)),
  "Pareto 2, 0.1% dropped" = list(2, dropped(pareto(2), 1e6)),
  "Pareto 2, 1% dropped" = list(2, dropped(pareto(2), 1e4)),
  "thermal 2, 1% dropped" = list(2, dropped(thermal(2), 1e6)),
  "thermal 1.5, cut at 5e6" = list(1.5, dropped(thermal(1.5, gain = 1000), 5e6)),
  "Burr -2.5, 1% dropped" = list(0.7, dropped(burr(0.7, -2.5), 25)),
  "8 bits, top code dropped" = list(1, dropped(function(n) round(3 / runif(n)), 254))
)
report_rows(lapply(untold, function(case) {
  shares(500, function(i) {
    fit <- tail_fit(case[[2]]())
    failed <- fit$diagnostics$check[!fit$diagnostics$ok]
    c(
      "mean estimate / gamma" = fit$gamma / case[[1]], passed = length(failed) == 0,
      vapply(c("agreement", "usable_range", "upper_end"), `%in%`, TRUE, failed),
      "missed in silence" = length(failed) == 0 && prod(fit$conf_int - case[[1]]) > 0
    )
  })
}), "reading-checks")

taken <- list(
  exact = identity,
  "12 bits, as counts" = function(x) {
    runs <- rle(sort(digitiser(12, 1e6)(x)))
    tail_data(runs$values, counts = runs$lengths)
  },
  "ten bins a decade from 100" = log_bins(2, 6), "400 linear bins" = binned(-10:390 * 500),
  "1% dropped" = dropped_above(1e6)
)
report_rows(lapply(taken, function(take) {
  means <- shares(300, function(i) {
    fit <- scg_fit(take(thermal(2)(1e4)), "thermal")
    c((fit$gamma / 2 - 1)^2, prod(fit$conf_int - 2) < 0, glance(fit)$ok)
  })
  c("rel. RMSE" = sqrt(means[1]), coverage = means[2], passed = means[3])
}), "reading-model")
