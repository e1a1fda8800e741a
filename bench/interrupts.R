# How long each slow call takes to obey an interrupt, at several moments of its run.
source("bench/common.R")

session <- callr::r_session$new()
invisible(session$run(function() {
  library(roguetail)
  set.seed(1)
  data <- list(huge = 1 / runif(1e8), model = scg_model("bsv", 2), file = tempfile())
  data$large <- data$huge[1:1e7]
  data$weighted <- tail_data(data$large, weights = 1 / data$large)
  data$small <- data$huge[1:1e4]
  data.table::fwrite(list(rep(data$large, 2)), data$file)
  cat("End of data\n", file = data$file, append = TRUE)
  list2env(data, globalenv())
  TRUE
}))

# A call that is already over waits, so that the interrupt always has somewhere to land.
latency <- function(call, delay) {
  session$call(args = list(call), function(call) {
    tryCatch(interrupt = function(condition) "interrupted", {
      eval(str2lang(call), globalenv())
      Sys.sleep(600)
    })
  })
  Sys.sleep(delay)
  start <- Sys.time()
  session$interrupt()
  # A progress bar's messages come first, with another code.
  repeat {
    session$poll_process(-1)
    reply <- session$read()
    if (!is.null(reply) && reply$code != 301) break
  }
  waited <- as.numeric(Sys.time() - start, units = "secs")
  if (!identical(reply$result, "interrupted")) stop(call, " ended otherwise: ", format(reply$error))
  stopifnot(session$run(function() tail_fit(2^(1:9), k = 1)$gamma) == log(2))
  waited
}

calls <- c(
  "tail_fit(huge)", "tail_fit(huge, k = 'ks')", "tail_fit(huge, k = 'stability')",
  "tail_fit(huge, k = 'amse')", "tail_fit(large, k = 'gomes')",
  "tail_fit(large, k = 'danielsson', threads = 2)", "tail_path(large, 'gamma_mle')",
  "tail_path(large, 'histogram')", "tail_compare(large)", "scg_fit(huge, 'bsv')",
  "qscg(1 / small, model)", "tail_test(tail_fit(large))", "tail_study(model, samples = 1e5)",
  "tail_batch(rep(list(small), 1e5))", "read_intensities(file)", "tail_fit(weighted)",
  "tail_path(weighted)", "extract_pulses(huge)", "tail_pool(rep(list(huge), 100))"
)
slowest <- function(call) max(vapply(c(0.3, 1, 2, 3.5, 5, 7), latency, 0, call = call))
report(
  data.frame(call = calls, "slowest, s" = vapply(calls, slowest, 0), check.names = FALSE),
  "interrupts", 2
)
session$close()
