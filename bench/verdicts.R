# How often the checks pass.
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
