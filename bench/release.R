# Our time over that of version 0.2.0. Two processes take turns, so that both meet the same load on
# the machine. It needs the project's git history.
source("bench/common.R")

old <- file.path(tempdir(), c("source", "library"))
invisible(lapply(old, dir.create))
build <- "git archive 22ee123 | tar -x -C %1$s && R CMD INSTALL -l %2$s %1$s > /dev/null 2>&1"
stopifnot(system(sprintf(build, shQuote(old[1]), shQuote(old[2]))) == 0)
sessions <- lapply(list(c(old[2], .libPaths()), .libPaths()), function(libraries) {
  callr::r_session$new(callr::r_session_options(libpath = libraries))
})

tasks <- list(
  "default fit" = list(quote(tail_fit(x)), 3:7),
  "fit at k = 500" = list(quote(tail_fit(x, k = 500)), 3:7),
  "Hill path" = list(quote(tail_path(x)), 3:7),
  ks = list(quote(tail_fit(x, k = "ks")), 3:7),
  stability = list(quote(tail_fit(x, k = "stability")), 3:6),
  danielsson = list(quote(tail_fit(x, k = "danielsson")), 3:5),
  gomes = list(quote(tail_fit(x, k = "gomes")), 3:5),
  "gamma_mle path" = list(quote(tail_path(x, "gamma_mle")), 3:5),
  scg_fit = list(quote(scg_fit(light, "thermal")), 3:6),
  "scg_fit, BSV" = list(quote(scg_fit(squeezed, "bsv")), 3:6),
  "default fit, 12 bits" = list(quote(tail_fit(codes)), 3:7),
  "default fit, weighted" = list(quote(tail_fit(weighted)), 3:6),
  gpd = list(quote(tail_fit(x, "gpd")), 3:6),
  "gpd at k = 500" = list(quote(tail_fit(x, "gpd", 500)), 3:6),
  "pool of 5" = list(quote(tail_pool(parts)), 3:6),
  "quantile, default" = list(quote(quantile(fit, 0.9999)), c(3, 6)),
  "quantile, gpd" = list(quote(quantile(gpd, 0.9999)), c(3, 6)),
  "quantile, scg_fit" = list(quote(quantile(model, 0.9999)), c(3, 6)),
  shortfall = list(quote(suppressMessages(expected_shortfall(gpd, 0.999))), c(3, 6)),
  simulate = list(quote(simulate(fit)), c(3, 6)),
  "bootstrap test" = list(quote(tail_test(fit, resamples = 50)), 3:4),
  print = list(quote(capture.output(print(fit))), c(3, 6)),
  plot = list(quote(plot(fit)), c(3, 6))
)

prepare <- function(n) {
  library(roguetail)
  set.seed(1)
  x <- 1 / runif(n) + runif(n)
  data <- list(x = x, codes = pmin(round(8 * x), 4095))
  if (n <= 1e6) {
    light <- rscg(n, scg_model("thermal", 2))
    data <- c(data, list(
      light = light, squeezed = rscg(n, scg_model("bsv", 2)), parts = split(x, 1:5),
      weighted = tail_data(x, weights = runif(n)), fit = tail_fit(x),
      gpd = tail_fit(sqrt(x), "gpd", 500), model = scg_fit(light, "thermal")
    ))
  }
  list2env(data, globalenv())
  grDevices::pdf(NULL)
  NULL
}

time_calls <- function(call, calls) {
  run <- eval(call("function", NULL, call), globalenv())
  gc()
  start <- Sys.time()
  for (i in seq_len(calls)) run()
  as.numeric(Sys.time() - start, units = "secs") / calls
}

ratio <- function(call) {
  both <- function(calls) {
    vapply(sessions, function(session) session$run(time_calls, list(call, calls)), 0)
  }
  both(1)
  calls <- ceiling(0.1 / min(both(1)))
  times <- replicate(scaled(15), both(calls))
  stats::median(times[2, ] / times[1, ])
}

columns <- lapply(stats::setNames(3:7, paste0("n = 1e", 3:7)), function(power) {
  for (session in sessions) session$run(prepare, list(10^power))
  vapply(tasks, function(task) if (power %in% task[[2]]) ratio(task[[1]]) else NA, 0)
})
report(data.frame(task = names(tasks), columns, check.names = FALSE), "release")
