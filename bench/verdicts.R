# How often the checks pass, and the size and power of tail_test().
source("bench/common.R")
source("bench/families.R")
set.seed(bench_seed(402))

laws <- list(
  exponential = rexp, normal = rnorm, "Pareto 0.5" = pareto(0.5), "Pareto 2" = pareto(2),
  "thermal 2" = optical("thermal", 2), "thermal 2, L = 1e6" = optical("thermal", 2, limit = 1e6),
  "thermal 2, L = 5e3" = optical("thermal", 2, limit = 5e3),
  "log-normal 1" = rlnorm, "log-normal 2.8" = function(n) rlnorm(n, sdlog = 2.8)
)
passes <- function(law, n) {
  passed <- function() tryCatch(glance(tail_fit(law(n)))$ok, roguetail_error = function(e) FALSE)
  mean(replicate(scaled(if (n > 1e4) 200 else 1000), passed()))
}
sizes <- c("n = 500" = 500, "n = 1,000" = 1e3, "n = 10,000" = 1e4, "n = 100,000" = 1e5)
rates <- sapply(sizes, function(n) sapply(laws, passes, n))
report(data.frame(law = names(laws), rates, check.names = FALSE), "verdicts")

# The share of p-values at or below 0.05. The first five tails are exact power laws.
use_workers()
laws <- c(
  lapply(families[c("Pareto", "spliced Pareto", "spliced Weibull")], `[[`, "draw"),
  list(
    "Pareto, clipped at 2%" = function(n) pmin(pareto(1)(n), 50),
    "spliced uniform" = families[["spliced uniform"]]$draw,
    "thermal 2" = optical("thermal", 2), "Student 2" = student(2), "log-normal 1" = rlnorm,
    "log-normal 2.8" = function(n) rlnorm(n, sdlog = 2.8), exponential = rexp
  )
)
rejections <- function(law) {
  rowMeans(0.05 >= future.apply::future_replicate(scaled(400), {
    x <- law(2000)
    fit <- tail_fit(x)
    c(
      "any, default k" = tail_test(fit, resamples = 99)$p.value,
      "any, ks" = tail_test(tail_fit(x, k = "ks"), resamples = 99)$p.value,
      "log-normal" = tail_test(fit, "lognormal")$p.value,
      exponential = tail_test(fit, "exponential")$p.value
    )
  }))
}
report(data.frame(law = names(laws), t(sapply(laws, rejections)), check.names = FALSE), "tests", 2)
