# The generalised Pareto fit with a chosen threshold: on the cases of Murphy, Tawn and Varty (2025),
# and on clustered series beside a declustered fit.
source("bench/common.R")
source("bench/panels.R")
set.seed(bench_seed(2025))

methods <- list(
  default = function(x, name) tail_fit(x), gpd = function(x, name) tail_fit(x, "gpd"),
  # The authors try only the upper half of a normal sample.
  "gpd, eqd" = function(x, name) tail_fit(x, "gpd", k_eqd(from = if (name == "normal") 0.5 else 0))
)

one_case <- function(case, name) {
  p <- 0.1 / case$n
  runs <- repeated(500, function() {
    x <- case$draw(case$n)
    ask <- function(method) quantile(method(x, name), p, lower.tail = FALSE)[2:4]
    unlist(lapply(methods, ask)) - case$level(p)
  })
  part <- function(i) runs[seq(i, nrow(runs), 3), ]
  data.frame(
    case = name, method = names(methods), error = sqrt(rowMeans(part(1)^2)) / case$published,
    coverage = rowMeans(part(2) <= 0 & part(3) >= 0),
    width = apply(part(3) - part(2), 1, stats::median)
  )
}

cases <- eqd_cases()
rows <- do.call(rbind, Map(one_case, cases, names(cases)))
cells <- with(rows, sprintf("%.2f, %.0f%%, %.1f", error, 100 * coverage, width))
table <- matrix(cells, length(methods), dimnames = list(NULL, paste("case", names(cases))))
error <- tapply(rows$error, rows$method, geometric_mean)[names(methods)]
report(data.frame(method = names(methods), table, error, check.names = FALSE), "thresholds-eqd")

# Each has 50 years of days. The target is the value that one cluster in 100 years exceeds.
days <- 50 * 365
echo <- function(shocks) pmax(shocks, c(0, head(shocks, -1)), c(0, 0, head(shocks, -2)))
series <- list(
  "maximum of 3, gamma 0.1" = function() echo(gpd_level(0.1)(runif(days))),
  "maximum of 3, gamma -0.15" = function() echo(gpd_level(-0.15)(runif(days))),
  "normal AR 0.7" = function() as.vector(stats::filter(rnorm(days), 0.7, "recursive")),
  "Fort Collins, rain" = function() packaged("Fort", "extRemes")$Prec,
  "Fort Collins, heat" = function() as.vector(stats::na.omit(packaged("FCwx", "extRemes")$MxT))
)

widths <- function(x) {
  threshold <- unname(stats::quantile(x, 0.97))
  peer <- evd::fpot(x, threshold, npp = 365, mper = 100, cmax = TRUE, r = 3)
  ours <- function(...) diff(unlist(return_level(tail_fit(x, ...), 100, 365)[3:4]))
  c(
    default = ours(), gpd = ours("gpd"),
    "gpd at the threshold" = ours("gpd", threshold = threshold, clusters = TRUE)
  ) / (2 * stats::qnorm(0.975) * peer$std.err[["rlevel"]])
}
ratios <- t(sapply(series, function(draw) {
  apply(repeated(40, function() widths(draw())), 1, stats::median)
}))
colnames(ratios) <- sub("[.]conf_high", "", colnames(ratios))
report(data.frame(series = names(series), ratios, check.names = FALSE), "thresholds-clusters")
