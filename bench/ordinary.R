# False trims and absurd answers on ordinary data: simulated laws, and the columns of R packages.
source("bench/common.R")
source("bench/families.R")
source("bench/pile-cases.R")
source("tests/testthat/helper-ordinary.R")
set.seed(bench_seed(2602))
sizes <- c(50, 200, 1e3, 1e4)

# The share of its values that each sample loses. A handful of equal values may be refused.
trimmed <- function(draw, n, samples) {
  repeated(samples, function() {
    tryCatch(detect_saturation(draw(n))$trim / n, roguetail_error = function(error) 0)
  })
}

laws <- rows_of(names(ordinary_laws), function(name) {
  law <- ordinary_laws[[name]]
  rates <- vapply(sizes, function(n) mean(trimmed(law$draw, n, 1000) > 0), 0)
  data.frame(name, kind = law$kind, set = law$set, n = sizes, rate = 100 * rates)
})
report(rows_of(split(laws, laws[c("set", "kind")]), function(rows) {
  worst <- rows[which.max(rows$rate), ]
  data.frame(
    kind = worst$kind, set = worst$set, "% trimmed" = mean(rows$rate), "worst %" = worst$rate,
    "worst case" = sprintf("%s, n = %.0f", worst$name, worst$n), check.names = FALSE
  )
}), "ordinary-laws", 2)

held_out <- Filter(function(family) family$set == "held out", families)
report(rows_of(c(50, 200, 500, 1e3, 1e4), function(n) {
  lost <- unlist(lapply(held_out, function(family) trimmed(family$draw, n, 1500)))
  data.frame(
    n, "% trimmed" = 100 * mean(lost > 0), "% losing over a twentieth" = 100 * mean(lost > 0.05),
    check.names = FALSE
  )
}), "ordinary-heavy", 2)

sources <- list(
  tuning = c("datasets", "MASS", "ggplot2"),
  peers = c("evir", "extRemes", "ismev", "evd", "ReIns"),
  "looked at" = c("boot", "survival", "carData", "mlbench"),
  "held out" = c("AER", "HSAUR3", "fitdistrplus", "nlme", "lattice", "rpart", "cluster")
)
faults <- rows_of(names(sources), function(set) {
  columns <- suppressWarnings(do.call(c, lapply(sources[[set]], numeric_columns)))
  rows_of(c("auto", "gpd"), function(estimator) {
    rows_of(names(columns), function(name) {
      fit <- tryCatch(tail_fit(columns[[name]], estimator), roguetail_error = function(error) NULL)
      if (!is.null(fit)) {
        found <- as.list(absurdities(columns[[name]], fit))
        data.frame(set, estimator, name, found, deep = fit$trim > fit$n / 20)
      }
    })
  })
})
flags <- c("trimmed", "deep", "refuted", "far")
groups <- split(faults, list(faults$estimator, factor(faults$set, names(sources))))
report(rows_of(groups, function(rows) {
  data.frame(rows[1, c("set", "estimator")], fitted = nrow(rows), as.list(colSums(rows[flags])))
}), "ordinary-columns", 4)
report(faults[rowSums(faults[flags]) > 0, ], "ordinary-faults")
