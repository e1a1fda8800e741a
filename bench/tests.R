# The size and power of tail_test().
source("bench/common.R")
source("bench/families.R")
set.seed(bench_seed(1203))

# The share of p-values at or below 0.05. The first seven tails are exact power laws.
splices <- paste("spliced", c("Pareto", "Weibull", "uniform", "log-normal", "exponential"))
laws <- c(
  list(Pareto = pareto(1), "Pareto, clipped at 2%" = function(n) pmin(pareto(1)(n), 50)),
  lapply(families[splices], `[[`, "draw"),
  list(
    "thermal 2" = optical("thermal", 2), "Student 2" = student(2), "log-normal 1" = rlnorm,
    "log-normal 2.8" = function(n) rlnorm(n, sdlog = 2.8), exponential = rexp,
    "Pareto, cut off at 0.5%" = function(n) pmin(pareto(1)(n), 1 + 200 * rexp(n))
  )
)
alternatives <- c("gpd", "truncated", "cutoff", "weibull", "lognormal", "exponential")
rejected <- function(samples, p_values) rowMeans(repeated(samples, p_values) <= 0.05)
against_each <- function(fit) vapply(alternatives, function(law) tail_test(fit, law)$p.value, 0)
rejections <- function(law) {
  rejected(400, function() {
    x <- law(2000)
    fit <- tail_fit(x)
    c(
      any = tail_test(fit, resamples = 99)$p.value,
      "any, ks" = tail_test(tail_fit(x, k = "ks"), resamples = 99)$p.value, against_each(fit)
    )
  })
}
report(data.frame(law = names(laws), t(sapply(laws, rejections)), check.names = FALSE), "tests", 2)

cases <- expand.grid(gamma = c(0.25, 1, 3), k = c(25, 100, 2000))
sizes <- function(gamma, k) {
  rejected(1000, function() against_each(tail_fit(pareto(gamma)(k + 1), k = k, trim = 0)))
}
report(cbind(cases, t(do.call(mapply, c(sizes, cases)))), "tests-given-k", 2)

own <- list(
  gpd = function(n) runif(n)^-0.3, gpd = runif, truncated = function(n) runif(n, 0.01, 1)^-2,
  cutoff = function(n) pmin(pareto(1)(n), 1 + 100 * rexp(n))
)
own_size <- function(estimator, draw) {
  p_value <- function(k) tail_test(tail_fit(draw(2000), estimator, k))$p.value
  rejected(1000, function() c("k = 100" = p_value(100), "k = 1,000" = p_value(1000)))
}
labels <- c("gpd, 0.3", "gpd, uniform", "truncated", "cutoff")
rates <- t(mapply(own_size, names(own), own))
report(data.frame(law = labels, rates, check.names = FALSE), "tests-own", 2)

# The same gamma, or 0.5 against 0.7, in default fits of 3,000 values.
bodies <- function(gamma) {
  list(
    Pareto = pareto(gamma), Frechet = frechet(gamma), "Burr -1" = burr(gamma, -1),
    Student = student(1 / gamma), "gen. Pareto" = burr(gamma, -gamma),
    "spliced Weibull" = spliced(gamma, 0.15, function(p) qweibull(p, 1.5)),
    "spliced log-normal" = spliced(gamma, 0.1, qlnorm)
  )
}
equality <- function(law, heavier) {
  rejected(1000, function() {
    fit <- tail_fit(law(3000))
    p_value <- function(other) tail_test(fit, tail_fit(other(3000)))$p.value
    c(
      itself = p_value(law), Pareto = p_value(pareto(0.5)), Student = p_value(student(2)),
      "batch of 8" = tail_test(tail_batch(replicate(8, law(3000))))$p.value,
      "power at 0.7" = p_value(heavier)
    )
  })
}
rates <- t(mapply(equality, bodies(0.5), bodies(0.7)))
report(data.frame(body = rownames(rates), rates, check.names = FALSE), "tests-equality", 2)
