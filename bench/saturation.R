# False alarms, detection, and the cost of having to find the limit, at n = 10,000. ordinary.R has
# the false alarms on other laws and sizes.
source("bench/common.R")
source("bench/families.R")
source("bench/pile-cases.R")
set.seed(bench_seed(401))
n <- 1e4

roundings <- list(
  exact = identity,
  "2 digits" = function(x) signif(x, 2),
  "fixed step" = function(x) round(x / (quantile(x, 0.99, names = FALSE) / 20))
)
alarms <- sapply(roundings, function(rounding) {
  sapply(families, function(family) {
    mean(replicate(scaled(300), detect_saturation(rounding(family$draw(n)))$saturated))
  })
})
report(data.frame(
  rounding = colnames(alarms), "mean false alarms" = colMeans(alarms),
  worst = apply(alarms, 2, max), "worst family" = rownames(alarms)[apply(alarms, 2, which.max)],
  check.names = FALSE
), "saturation-alarms", 2)

gamma_or_na <- function(...) tryCatch(tail_fit(...)$gamma, roguetail_error = function(error) NA)

laws <- families[c("Pareto", "Burr -1", "Student 2", "inverse gamma", "thermal 2", "thermal 3")]
shares <- c(0.001, 0.003, 0.01, 0.1, 0.3)
cases <- expand.grid(law = names(laws), share = shares, detector = names(detectors))
measure <- function(law, share, detector) {
  family <- laws[[law]]
  limit <- quantile(family$draw(1e6), 1 - share, names = FALSE)
  runs <- replicate(scaled(200), {
    x <- family$draw(n)
    seen <- detectors[[detector]](x, limit)
    c(
      hit = sum(x > limit), found = detect_saturation(seen[[1]])$saturated,
      auto = gamma_or_na(seen[[1]]),
      told = if (is.na(seen[[2]])) NA else gamma_or_na(seen[[1]], saturation = seen[[2]])
    )
  })
  rmse <- function(row) sqrt(mean((runs[row, ] / family$gamma - 1)^2, na.rm = TRUE))
  counted <- share < 0.002 | runs["hit", ] >= 20
  c(found = mean(runs["found", counted]), rmse = rmse("auto"), ratio = rmse("auto") / rmse("told"))
}
results <- cbind(cases, t(do.call(mapply, c(measure, unname(cases)))))
utils::write.csv(results, "bench/output/saturation-cases.csv", row.names = FALSE)

summarise <- function(rows) {
  many <- rows$share > 0.002
  optical <- startsWith(as.character(rows$law), "thermal")
  data.frame(
    detector = rows$detector[1], "found, about 10 hit" = mean(rows$found[!many]),
    "found, 20 or more hit" = mean(rows$found[many]), "worst case" = min(rows$found[many]),
    "optical, about 10" = mean(rows$found[optical & !many]),
    "optical, 20 or more" = mean(rows$found[optical & many]),
    "RMSE ratio, mean" = geometric_mean(rows$ratio), "RMSE ratio, worst" = max(rows$ratio),
    check.names = FALSE
  )
}
report(rows_of(split(results, results$detector), summarise), "saturation-detection")
