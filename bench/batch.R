# What a batch costs: beside sort(), on two threads, and on two workers.
source("bench/common.R")
set.seed(bench_seed(3101))

# The calls take turns, so that all meet the same load on the machine. Each has its median time.
in_turns <- function(calls, rounds = 7) {
  time <- function(call) system.time(call())[["elapsed"]]
  apply(replicate(rounds, vapply(calls, time, 0)), 1, stats::median)
}

on_threads <- function(case, samples, ...) {
  columns <- if (is.matrix(samples)) asplit(samples, 2) else samples
  columns <- lapply(columns, as.vector)
  given <- list(samples, ...)
  batch <- function(threads) function() do.call(tail_batch, c(given, threads = threads))
  times <- in_turns(list(one = batch(1), two = batch(2), sort = function() lapply(columns, sort)))
  data.frame(
    case, "ms for each" = 1000 * times[["one"]] / length(columns),
    "over sort()" = times[["one"]] / times[["sort"]],
    "speed-up, 2 threads" = times[["one"]] / times[["two"]], check.names = FALSE
  )
}

pareto <- matrix(1 / runif(5e6), 1000)
days <- as.Date("2001-01-01") + 1:1000
report(rbind(
  on_threads("matrix, 5,000 of 1,000 Pareto values", pareto),
  on_threads("list of the same", lapply(asplit(pareto, 2), as.vector)),
  on_threads("1,000 Student values, of either sign", matrix(rt(5e6, 3), 1000)),
  on_threads("1,000 exponential values", matrix(rexp(5e6), 1000)),
  on_threads("1,000 codes of 12 bits", pmin(round(10 * pareto[, 1:2000]), 4095)),
  on_threads("100 Pareto values", pareto[1:100, ]),
  on_threads("10,000 Pareto values", matrix(pareto, 1e4)),
  on_threads("1,000 Pareto values with dates", pareto[, 1:1000], time = days),
  on_threads("gpd, 1,000 Pareto values", pareto[, 1:500], estimator = "gpd"),
  on_threads("gev, 50 maxima", 1 / sqrt(matrix(rexp(1e5), 50)), estimator = "gev")
), "batch-threads")

samples <- lapply(asplit(matrix(pareto, 1e4), 2), as.vector)
files <- file.path(tempdir(), paste0(seq_along(samples), ".csv"))
invisible(Map(function(x, file) data.table::fwrite(list(energy = x), file), samples, files))

on_workers <- function(case, ...) {
  given <- list(...)
  batch <- function() do.call(tail_batch, given)
  here <- seconds(batch, 3)
  on_plan <- function(plan) {
    future::plan(plan, workers = 2)
    on.exit(future::plan(future::sequential))
    here / seconds(batch, 3)
  }
  data.frame(
    case, "time, s" = here, "speed-up, 2 forks" = on_plan(future::multicore),
    "speed-up, 2 sessions" = on_plan(future::multisession), check.names = FALSE
  )
}
report(rbind(
  on_workers("5,000 samples of 1,000, in memory", pareto),
  on_workers("500 files of 10,000", files),
  on_workers("danielsson, 200 samples of 10,000", samples[1:200], k = "danielsson")
), "batch-workers")
