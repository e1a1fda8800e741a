# The light laws with k = "auto": the quantile at 0.2 / n, under each allowance on the variance.
source("bench/common.R")
set.seed(bench_seed(2803))

# Each is a quantile function, and holds its law exactly, above a body, or only in the limit.
above_body <- function(law) function(p) ifelse(p > 0.6, law(p), law(0.6) * (0.7 + p / 2))
cases <- list(
  tuning = list(
    exponential = list(qexp, above_body(qexp), function(p) qgamma(p, 3), qlogis),
    weibull = list(function(p) qweibull(p, 0.6), above_body(qexp), qnorm, function(p) qgamma(p, 2)),
    lognormal = list(qlnorm, above_body(qlnorm), function(p) qlnorm(p, 0, 0.5) + 1)
  ),
  "held out" = list(
    exponential = list(
      function(p) -log(-log(p)), function(p) qchisq(p, 1), function(p) qgamma(p, 1.5)
    ),
    weibull = list(function(p) qweibull(p, 2), function(p) qexp(p)^3 + 1, function(p) qchisq(p, 1)),
    lognormal = list(
      function(p) qlnorm(p, 0, 2), function(p) qlnorm(p) - 0.5,
      above_body(function(p) qlnorm(p, 0, 0.4))
    )
  )
)

factors <- c(1, 2.8, 5.6)
judged <- function(estimator, law, n) {
  truth <- log(law(1 - 0.2 / n))
  runs <- repeated(100, function() {
    fit <- tail_fit(law(runif(n)), estimator)
    vapply(factors, function(factor) {
      fit$law$estimate$doubt <- factor * fit$law$estimate$doubt
      log(pmax(unlist(quantile(fit, 1 - 0.2 / n)[2:4]), 1e-9)) - truth
    }, double(3))[TRUE]
  })
  rmse <- sqrt(mean(runs[1, ]^2))
  low <- runs[3 * seq_along(factors) - 1, ] / rmse
  high <- runs[3 * seq_along(factors), ] / rmse
  cbind(
    coverage = rowMeans(low <= 0 & high >= 0), "half-width" = apply(high - low, 1, median) / 2,
    score = rowMeans(pmin(high - low + 40 * (pmax(low, 0) - pmin(high, 0)), 100))
  )
}

rows <- lapply(names(cases), function(set) {
  lapply(names(cases[[set]]), function(estimator) {
    each <- lapply(cases[[set]][[estimator]], function(law) {
      (judged(estimator, law, 1000) + judged(estimator, law, 1e4)) / 2
    })
    means <- Reduce(`+`, each) / length(each)
    data.frame(set, estimator, allowance = factors, means, check.names = FALSE)
  })
})
report(do.call(rbind, unlist(rows, recursive = FALSE)), "light-laws")
