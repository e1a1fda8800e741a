# What the model fit, batches and plots cost, and the memory that calls take.
source("bench/common.R")
set.seed(bench_seed(408))

cost <- function(task, ours, against, theirs) {
  time <- seconds(ours)
  data.frame(
    task, "our time, ms" = 1000 * time, against, ratio = time / seconds(theirs), check.names = FALSE
  )
}

model_cost <- function(n, pump) {
  samples <- replicate(if (n > 1e4) 1 else 10, rscg(n, scg_model(pump, 2)), simplify = FALSE)
  task <- sprintf("scg_fit, %s, %d of n = %g", pump, length(samples), n)
  cost(task, function() lapply(samples, scg_fit, pump), "sort(x)", function() lapply(samples, sort))
}

x <- 1 / runif(1e7)
small <- x[1:1000]
# The calls that a default fit makes into the core, with no R between them.
core_work <- local(envir = new.env(parent = asNamespace("roguetail")), {
  selector <- k_auto()
  estimator <- est_hill()
  function(x) {
    handle <- core_open(x, FALSE, FALSE, NULL, NULL)$handle
    core_saturation(handle, 0L, FALSE)
    k <- core_select(handle, selector, estimator, 0L, c(0, 0), 1L, identity, TRUE)$k
    core_path(handle, estimator, 0L, k, FALSE)
    core_evidence(handle, estimator, 0L, k, length(x))
    core_close(handle)
  }
})
grDevices::png(tempfile())
drawing <- function(object) {
  force(object)
  function() plot(object)
}
report(rbind(
  model_cost(1e4, "bsv"), model_cost(1e4, "thermal"), model_cost(1e6, "bsv"),
  cost(
    "default fit, n = 1000", function() tail_fit(small), "its C++ work", function() core_work(small)
  ),
  cost("plot a fit of 1e7", drawing(tail_fit(x)), "1e4", drawing(tail_fit(x[1:1e4]))),
  cost("plot a path of 1e7", drawing(tail_path(x)), "1e4", drawing(tail_path(x[1:1e4])))
), "costs")

samples <- split(x, rep(1:1000, each = 1e4))
folder <- tempfile()
dir.create(folder)
files <- file.path(folder, paste0(seq_along(samples), ".csv"))
invisible(Map(function(x, file) data.table::fwrite(list(energy = x), file), samples, files))
rm(x)
batch_cost <- function(task, input, bare, ...) {
  args <- list(input, ...)
  batch <- function() do.call(tail_batch, args)
  here <- seconds(batch, 3)
  on_plan <- function(plan) {
    future::plan(plan, workers = 2)
    on.exit(future::plan(future::sequential))
    here / seconds(batch, 3)
  }
  data.frame(
    task, "time, s" = here,
    "over the bare fits" = here / seconds(function() lapply(input, bare), 3),
    "speed-up, 2 forks" = on_plan(future::multicore),
    "speed-up, 2 sessions" = on_plan(future::multisession), check.names = FALSE
  )
}
report(rbind(
  batch_cost("default fit, in memory", samples, tail_fit),
  batch_cost("default fit, from files", files, function(file) tail_fit(read_intensities(file))),
  batch_cost(
    "danielsson, in memory", samples, function(x) tail_fit(x, k = "danielsson"), k = "danielsson"
  )
), "batch")
unlink(folder, recursive = TRUE)

# In a fresh process.
footprint <- function(call, n) {
  callr::r(args = list(call, n), function(call, n) {
    source("bench/common.R")
    source("bench/baselines.R")
    x <- 1 / runif(n)
    extra <- extra_bytes(time <- system.time(eval(str2lang(call)))[["elapsed"]]) / (8 * n)
    data.frame(call, n, "time, s" = time, "extra memory / input" = extra, check.names = FALSE)
  })
}
calls <- c(
  "tail_fit(x)", "tail_fit(x, k = 1000)", "tail_fit(x, k = \"ks\")", "tail_path(x)",
  "tail_fit(x, k = k_danielsson(25))", "tail_fit(x, k = k_danielsson(250))",
  "scg_fit(x, \"thermal\")", "sort(x)", "base_hill_path(x)"
)
report(
  do.call(rbind, Map(footprint, c(calls, calls[1]), c(rep(1e7, length(calls)), 1e8))), "memory"
)
