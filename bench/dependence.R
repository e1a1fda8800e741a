# The default on clustered series, on independent ones, and on runs that drift.
source("bench/common.R")
source("bench/families.R")
source("bench/series.R")
set.seed(bench_seed(414))

fails <- function(fit, check) check %in% fit$diagnostics$check[!fit$diagnostics$ok]
width <- function(fit) diff(log(fit$conf_int)) / 2

# Sorted readings have no order to read, so their fit takes them as independent.
one_series <- function(name, n) {
  case <- series[[name]]
  pulses <- n / 2
  largest <- stats::median(repeated(600, function() max(case$draw(pulses))))
  judged <- function(fit) {
    level <- quantile(fit, 0.5, pulses = pulses)
    c(
      prod(fit$conf_int - case$gamma) < 0, level$conf_low < largest && largest < level$conf_high,
      log(fit$gamma / case$gamma)^2
    )
  }
  runs <- repeated(300, function() {
    x <- case$draw(n)
    fit <- tail_fit(x)
    c(judged(fit), judged(tail_fit(sort(x))), fit$extremal_index, glance(fit)$ok, width(fit))
  })
  means <- rowMeans(runs)
  data.frame(
    series = name, set = case$set, n, coverage = means[1], ignored = means[4],
    error = sqrt(means[3] / means[6]), "half-width" = stats::median(runs[9, ]) / sqrt(means[3]),
    largest = means[2], "largest, ignored" = means[5], index = means[7], true = case$index,
    passed = means[8], check.names = FALSE
  )
}
cases <- expand.grid(name = names(series), n = c(2000, 1e4), stringsAsFactors = FALSE)
results <- do.call(rbind, unname(Map(one_series, cases$name, cases$n)))
figures <- setdiff(names(results), c("series", "set", "n", "index", "true"))
report(stats::aggregate(results[figures], results[c("set", "n")], mean), "dependence")
report(results[results$n == 1e4, names(results) != "n"], "dependence-series", 2)

independent <- lapply(families[c("Pareto", "Burr -1", "Student 3", "thermal 2")], `[[`, "draw")
runs <- do.call(cbind, lapply(c(1e3, 1e4), function(n) {
  do.call(cbind, lapply(independent, function(draw) {
    repeated(500, function() {
      x <- draw(n)
      fit <- tail_fit(x)
      grouped <- function(size, sign) {
        tail_fit(x[order(seq_len(n) %/% size, sign * x)])$extremal_index < 1
      }
      c(
        width(fit) / width(tail_fit(sort(x))), fit$extremal_index < 1, fails(fit, "drift"),
        mean(mapply(grouped, c(5, 20, 200, 500), c(1, -1, 1, -1)))
      )
    })
  }))
}))
labels <- c("width over that of sorted data", "clustered", "drift", "clustered if sorted in groups")
report(stats::setNames(as.data.frame(t(rowMeans(runs))), labels), "dependence-independent", 4)

# The pump's mean intensity sets gamma, and the gain only the scale.
courses <- list(ramp = function(t) 2 * t - 1, wave = function(t) sin(4 * pi * t))
drifting <- function(what, course, size, n) {
  factor <- 1 + size * courses[[course]](ppoints(100))
  part <- function(f) {
    model <- if (what == "pump") scg_model("thermal", 2 * f) else scg_model("thermal", 2, 200 * f)
    rscg(n / 100, model)
  }
  mean(repeated(200, function() fails(tail_fit(unlist(lapply(factor, part))), "drift")))
}
cases <- expand.grid(
  what = c("pump", "gain"), course = names(courses), size = c(0.1, 0.3), stringsAsFactors = FALSE
)
for (n in c(2e3, 1e4, 1e5)) {
  cases[[paste("n =", format(n, big.mark = ",", scientific = FALSE))]] <-
    mapply(drifting, cases$what, cases$course, cases$size, n)
}
report(cases, "dependence-drift")
