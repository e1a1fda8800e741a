# The default method's regret and coverage, beside the ten procedures of Racz and others (2020).
source("bench/common.R")
source("bench/families.R")
source("bench/regret.R")
use_workers()
set.seed(bench_seed(404))

sizes <- c(500, 1e3, 1e4, 1e5)
run <- function(methods, samples) {
  results <- do.call(
    rbind, Map(regrets, list(families), list(methods), sizes, lapply(samples, scaled))
  )
  transform(
    results, size = paste("n =", format(n, big.mark = ",", scientific = FALSE, trim = TRUE))
  )
}

default <- run(list(default = list()), c(1000, 1000, 1000, 300))
default$width <- default$half_width / default$rmse
panel <- subset(default, set != "logarithmic")
figure <- function(label, results, value, fun = geometric_mean) {
  cbind(figure = label, cross(results, value, "method", "size", fun)[-1])
}
report(rbind(
  figure("regret, whole panel", panel, "regret"),
  figure("regret, tuning families", subset(panel, set == "tuning"), "regret"),
  figure("regret, held-out families", subset(panel, set == "held out"), "regret"),
  figure("regret against any k", panel, "regret_any_k"),
  figure("regret, logarithmic families", subset(default, set == "logarithmic"), "regret"),
  figure("mean coverage", panel, "coverage", mean),
  figure("mean coverage, held out", subset(panel, set == "held out"), "coverage", mean),
  figure("lowest coverage", panel, "coverage", min),
  figure("half-width / RMSE, median family", panel, "width", median),
  figure("half-width / RMSE, widest family", panel, "width", max)
), "accuracy-default")

default$cell <- sprintf("%.2f, %.0f%%, %.1f", default$regret, 100 * default$coverage, default$width)
by_family <- cross(default, "cell", "family", "size", identity)
report(
  cbind(by_family[1], set = default$set[seq_along(families)], by_family[-1]), "accuracy-families"
)

procedures <- run(c(list(default = list()), paper_procedures), c(100, 100, 50, 12))
procedures <- subset(procedures, set != "logarithmic")
table <- cross(procedures, "regret", "method", "size")
table$"coverage, n = 10,000" <- cross(procedures, "coverage", "method", "size", mean)$"n = 10,000"
table$failures <- tapply(procedures$failures, procedures$method, sum)[table$method]
report(table, "accuracy-procedures")
