# The longest that each slow call would take to obey an interrupt. R calls a hook whenever it looks
# for one, so a single run shows every stretch without a look. A call that is still running after
# `most` seconds gets a real interrupt, and the wait for it to end counts too.
source("bench/common.R")
set.seed(1)
most <- 8

Rcpp::sourceCpp(code = "
  #include <Rcpp.h>
  #include <R_ext/eventloop.h>
  #include <chrono>
  #include <csignal>

  double last, longest, deadline;

  double now() {
    using namespace std::chrono;
    return duration<double>(steady_clock::now().time_since_epoch()).count();
  }
  void look() {
    longest = std::max(longest, now() - last);
    last = now();
    if (last < deadline) return;
    deadline = R_PosInf;
    std::raise(SIGINT);
  }
  // [[Rcpp::export]]
  void start_watch(double most) {
    last = now();
    longest = 0;
    deadline = last + most;
    R_PolledEvents = look;
  }
  // [[Rcpp::export]]
  double end_watch() {
    R_PolledEvents = [] {};
    return std::max(longest, now() - last);
  }
")

huge <- 1 / runif(1e8)
large <- huge[1:1e7]
small <- huge[1:1e4]
weighted <- tail_data(large, weights = 1 / large)
rows <- data.frame(x = runif(2e6), y = huge[1:2e6])
model <- scg_model("bsv", 2)
file <- tempfile()
data.table::fwrite(list(rep(large, 2)), file)
cat("End of data\n", file = file, append = TRUE)

longest_wait <- function(call) {
  gc()
  start_watch(most)
  tryCatch(eval(str2lang(call)), interrupt = identity)
  wait <- end_watch()
  stopifnot(tail_fit(2^(1:9), k = 1)$gamma == log(2))
  wait
}

calls <- c(
  "tail_fit(huge)", "tail_fit(huge, k = 'ks')", "tail_fit(huge, k = 'stability')",
  "tail_fit(huge, k = 'amse')", "tail_fit(large, k = 'gomes')",
  "tail_fit(large, k = 'danielsson', threads = 2)", "tail_path(large, 'gamma_mle')",
  "tail_path(large, 'histogram')", "tail_compare(large)", "scg_fit(huge, 'bsv')",
  "qscg(1 / small, model)", "tail_test(tail_fit(large))", "tail_study(model, samples = 1e5)",
  "tail_batch(rep(list(small), 1e5))", "read_intensities(file)", "tail_fit(weighted)",
  "tail_path(weighted)", "extract_pulses(huge)", "tail_pool(rep(list(huge), 100))",
  "tail_batch(rep(list(small), 1e5), threads = 2)", "rogue_stats(weighted)",
  "rogue_stats(huge)", "tail_fit(large, 'gpd')", "tail_mean_excess(large)",
  "tail_regression(y ~ x, rows)"
)
waits <- vapply(calls, longest_wait, 0)
report(data.frame(call = calls, "longest wait, s" = waits, check.names = FALSE), "interrupts", 2)
