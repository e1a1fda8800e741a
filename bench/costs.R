# What the model fit and plots cost, and the memory that calls take.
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
weighted <- tail_data(x, weights = 1 / x)
core_work <- local(envir = new.env(parent = asNamespace("roguetail")), {
  function(x) fit_in_core(core_fit, x, default_settings, identity)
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
  cost("weighted fit of 1e7", function() tail_fit(weighted), "sort(x)", function() sort(x)),
  cost("plot a fit of 1e7", drawing(tail_fit(x)), "1e4", drawing(tail_fit(x[1:1e4]))),
  cost("plot a path of 1e7", drawing(tail_path(x)), "1e4", drawing(tail_path(x[1:1e4])))
), "costs")

rm(x, weighted)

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
