# Long vectors and pools: time, memory, and how near their fits are to those of a full sort.
source("bench/common.R")
source("bench/families.R")
set.seed(bench_seed(416))

# Linux lets a process refuse large pages, for itself and its children.
no_large_pages <- local({
  source <- file.path(tempdir(), "pages.c")
  writeLines(
    "#include <sys/prctl.h>\nvoid refuse(int* ok) { *ok = prctl(PR_SET_THP_DISABLE, 1, 0, 0, 0); }",
    source
  )
  stopifnot(system2(file.path(R.home("bin"), "R"), c("CMD SHLIB", source), stdout = FALSE) == 0)
  sub("[.]c$", .Platform$dynlib.ext, source)
})

long_fit <- function(draw, library) {
  source("bench/common.R")
  if (!is.null(library)) stopifnot(.C(dyn.load(library)$refuse, 1L)[[1]] == 0)
  set.seed(1)
  x <- eval(str2lang(draw), list(n = 1e7))
  extra <- extra_bytes(tail_fit(x))
  ours <- seconds(function() tail_fit(x))
  c(
    1000 * ours, seconds(function() sort(x), 3) / ours, ours / seconds(function() sum(x)),
    extra / 8e7
  )
}
draws <- c(
  "Pareto" = "1 / runif(n)", "Student 3" = "rt(n, 3)",
  "thermal, saturated" = "rscg(n, scg_model('thermal', 2, limit = 1e6))",
  "12 bits" = "pmin(round(8 / runif(n)), 4095)",
  "clustered" = "as.vector(filter(rcauchy(n), 0.6, 'recursive'))"
)
report(rows_of(names(draws), function(name) {
  on <- callr::r(long_fit, list(draws[[name]], NULL))
  off <- callr::r(long_fit, list(draws[[name]], no_large_pages))
  data.frame(
    sample = name, "our time, ms" = on[1], "sort(x) over ours" = on[2], "ours over sum(x)" = on[3],
    "extra memory / input" = on[4], "no large pages: sort(x) over ours" = off[2],
    "no large pages: memory" = off[4], check.names = FALSE
  )
}), "scale-long")

# What the default gives if it sorts every value.
sorted_fit <- function(x) {
  limit <- roguetail:::most_sorted
  on.exit(utils::assignInNamespace("most_sorted", limit, "roguetail"))
  utils::assignInNamespace("most_sorted", Inf, "roguetail")
  tail_fit(x)
}
held_out <- lapply(Filter(function(family) family$set == "held out", families), `[[`, "draw")
saturated <- list(
  function(n) pmin(1 / runif(n), 100) + rnorm(n, 0, 0.01),
  function(n) 300 * tanh(1 / runif(n) / 300)
)
spoilt <- list(function(n) round(30 * rt(n, 2)), function(n) 50 + rexp(n)^-0.5)
series <- list(
  function(n) as.vector(filter(rt(n, 2), 0.7, "recursive")),
  function(n) do.call(pmax, as.data.frame(embed(1 / runif(n + 1), 2)))
)
gaps <- function(set, laws, n, samples) {
  found <- do.call(cbind, lapply(laws, function(draw) {
    repeated(samples, function() {
      x <- draw(n)
      whole <- sorted_fit(x)
      pool <- tail_pool(matrix(x, ncol = 8))
      fits <- list(tail_fit(x), tail_fit(pool))
      c(abs(vapply(fits, `[[`, 0, "gamma") - whole$gamma) / whole$se, fits[[2]]$se / whole$se)
    }, at_least = 1)
  }))
  data.frame(
    set, n, fits = ncol(found), "long: median" = median(found[1, ]),
    "long: largest" = max(found[1, ]),
    "pool: median" = median(found[2, ]), "pool: largest" = max(found[2, ]),
    "pool: its se over theirs" = paste(sprintf("%.2f", range(found[3, ])), collapse = " to "),
    check.names = FALSE
  )
}
report(rbind(
  gaps("held-out families", held_out, 2e6, 4),
  gaps("held-out families", held_out[c(1, 3, 6, 9)], 2e7, 2),
  gaps("saturated", saturated, 2e6, 6), gaps("whole numbers, or offset", spoilt, 2e6, 6),
  gaps("rounded to 5 digits", list(function(n) signif(rexp(n)^-0.4, 5)), 2e6, 12),
  gaps("clustered", series, 2e6, 10)
), "scale-gaps", 2)

disagrees <- function(make, count, n) {
  mean(repeated(if (count * n > 2e5) 40 else 200, function() {
    fit <- tail_fit(tail_pool(lapply(seq_len(count), make, n = n)))
    !fit$diagnostics$ok[fit$diagnostics$check == "samples"]
  }))
}
cases <- list(
  "alike" = function(i, n) rt(n, 2),
  "alike, 8 bits" = function(i, n) pmin(round(3 / runif(n)), 255),
  "alike, clustered" = function(i, n) series[[1]](n),
  "one has 10% more gain" = function(i, n) rt(n, 2) * if (i == 1) 1.1 else 1,
  "one has gamma 0.6, not 0.5" = function(i, n) rt(n, if (i == 1) 1 / 0.6 else 2),
  "one is clipped at its top 0.2%" = function(i, n) pmin(rt(n, 2), if (i == 1) 15.8 else Inf)
)
report(data.frame(
  samples = names(cases), "20 of 1,000" = vapply(cases, disagrees, 0, 20, 1e3),
  "5 of 10,000" = vapply(cases, disagrees, 0, 5, 1e4),
  "5 of 100,000" = vapply(cases, disagrees, 0, 5, 1e5), check.names = FALSE
), "scale-disagreement", 2)

# In a fresh process. Memory is the sum of the peaks of that and of its workers.
pooling <- function(paths, read, workers) {
  source("bench/common.R")
  if (workers > 1) future::plan(future::multisession, workers = workers)
  set.seed(1)
  start <- proc.time()
  pool <- tail_pool(paths, read = read)
  spent <- proc.time() - start
  fit <- tail_fit(pool)
  peak <- function(i) {
    future::future({
      Sys.sleep(1) # so that each worker gets one
      status_bytes("VmHWM")
    })
  }
  peaks <- if (workers > 1) lapply(seq_len(workers), peak)
  data.frame(
    values = sprintf("%.0e", fit$n), workers, "time, s" = spent[["elapsed"]],
    "main process, s" = sum(spent[1:2]),
    "peak, MB" = sum(status_bytes("VmHWM"), unlist(future::value(as.list(peaks)))) / 1e6,
    "pool, MB" = as.numeric(object.size(pool)) / 1e6,
    gamma = sprintf("%.6f (%.6f to %.6f)", fit$gamma, fit$conf_int[1], fit$conf_int[2]),
    failed = glance(fit)$failed, check.names = FALSE
  )
}
files <- file.path(tempdir(), paste0(1:40, ".csv"))
for (file in files) data.table::fwrite(list(signif(1 / sqrt(runif(2.5e6)), 7)), file)
generate <- function(label) 1 / sqrt(runif(5e6))
runs <- list(
  list("CSV files of 2.5e6", files, list(), 1), list("CSV files of 2.5e6", files, list(), 2),
  list("generated, 5e6 each", paste("run", 1:200), generate, 1),
  list("generated, 5e6 each", paste("run", 1:200), generate, 2),
  list("generated, 5e6 each", paste("run", seq_len(scaled(2000))), generate, 2)
)
report(rows_of(runs, function(run) {
  cbind(samples = run[[1]], callr::r(pooling, run[-1]))
}), "scale-pool")
unlink(files)
