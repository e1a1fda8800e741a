# What the benchmark scripts share. Run them from the project's root, through bench/run.
library(roguetail)
options(width = 160)

# BENCH_SCALE=0.1 gives a quick, noisier run.
scaled <- function(samples, at_least = 10) {
  max(at_least, round(samples * as.numeric(Sys.getenv("BENCH_SCALE", "1"))))
}

# Methods were tuned with other seeds than these defaults.
bench_seed <- function(default) as.integer(Sys.getenv("BENCH_SEED", default))

# The number of workers changes no result.
workers <- as.integer(Sys.getenv("BENCH_WORKERS", "2"))

use_workers <- function() if (workers > 1) future::plan(future::multicore, workers = workers)

# A column for each sample, each with its own seed.
repeated <- function(samples, fun, ...) {
  seeds <- sample.int(1e9, scaled(samples, ...))
  one <- function(seed) withr::with_seed(seed, fun())
  results <- parallel::mclapply(seeds, one, mc.cores = workers)
  for (result in results) if (inherits(result, "try-error")) stop(result)
  do.call(cbind, results)
}

# One table, from the rows that `fun` gives for each of the values.
rows_of <- function(values, fun, ...) do.call(rbind, lapply(values, fun, ...))

# Prints a table as Markdown, and saves it in bench/results. A quick run's go to bench/output.
report <- function(table, name, digits = 3) {
  folder <- if (scaled(1e4) == 1e4) "bench/results" else "bench/output"
  dir.create(folder, showWarnings = FALSE)
  cell <- function(column) {
    text <- as.character(column)
    if (is.numeric(column)) text <- formatC(signif(column, digits), digits, 1, "fg", big.mark = ",")
    ifelse(is.na(column), "", text)
  }
  rows <- c(
    paste(chartr("_", " ", names(table)), collapse = " | "),
    paste(rep("---", ncol(table)), collapse = " | "),
    do.call(paste, c(unname(lapply(table, cell)), sep = " | "))
  )
  lines <- paste("|", rows, "|")
  writeLines(lines, file.path(folder, paste0(name, ".md")))
  writeLines(c("", paste("##", name), "", lines))
}

# Seconds for one call: the median of several rounds, each long enough for the clock.
seconds <- function(fun, rounds = 5) {
  time <- function(calls) {
    gc()
    start <- Sys.time()
    for (call in seq_len(calls)) fun()
    as.numeric(Sys.time() - start, units = "secs") / calls
  }
  first <- time(1)
  if (first > 5) {
    return(first)
  }
  stats::median(replicate(rounds, time(ceiling(0.1 / first))))
}

# Memory, as Linux reports it.
status_bytes <- function(field) {
  1024 * as.numeric(gsub("\\D", "", grep(field, readLines("/proc/self/status"), value = TRUE)))
}

# The rise in the peak of resident memory while `expr` runs.
extra_bytes <- function(expr) {
  gc()
  cat("5", file = "/proc/self/clear_refs")
  before <- status_bytes("VmRSS")
  force(expr)
  status_bytes("VmHWM") - before
}

covers <- function(ends, truth) ends[[1]] <= truth && truth <= ends[[2]]

geometric_mean <- function(x) exp(mean(log(x)))
