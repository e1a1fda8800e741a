# Literal forms of the laws above u, with their parameters in the order that a fit gives them.

ref_tails <- list(
  pareto = function(x, u, p) (x / u)^(-1 / p[1]),
  gpd = function(x, u, p) pmax(1 + p[1] * (x - u) / p[2], 0)^(-1 / p[1]),
  truncated = function(x, u, p) {
    cut <- (p[2] / u)^(-1 / p[1])
    pmax((x / u)^(-1 / p[1]) - cut, 0) / (1 - cut)
  },
  cutoff = function(x, u, p) (x / u)^(-1 / p[1]) * exp(-(x - u) / p[2]),
  weibull = function(x, u, p) exp((u / p[2])^p[1] - (x / p[2])^p[1]),
  lognormal = function(x, u, p) plnorm(x, p[1], p[2], FALSE) / plnorm(u, p[1], p[2], FALSE),
  exponential = function(x, u, p) exp(-(x - u) / p[1])
)

# By a complex step, which is exact to rounding, for the laws that allow one.
ref_density <- function(law, x, u, p) {
  switch(law,
    gpd = pmax(1 + p[1] * (x - u) / p[2], 0)^(-1 / p[1] - 1) / p[2],
    truncated = (x <= p[2]) * (x / u)^(-1 / p[1]) / (p[1] * x * (1 - (p[2] / u)^(-1 / p[1]))),
    lognormal = dlnorm(x, p[1], p[2]) / plnorm(u, p[1], p[2], FALSE),
    -Im(ref_tails[[law]](complex(real = x, imaginary = 1e-20 * x), u, p)) / (1e-20 * x)
  )
}

# Of the top k values, with the `trim` largest censored.
ref_loglik <- function(law, x, k, p, trim = 0, u = sort(x, TRUE)[k + 1]) {
  used <- sort(x, TRUE)[(trim + 1):k]
  censored <- if (trim > 0) trim * log(ref_tails[[law]](used[1], u, p)) else 0
  sum(log(ref_density(law, used, u, p))) + censored
}

# The maximum of `loglik` near `start`, as c(parameters, value).
ref_best <- function(loglik, start) {
  start <- unname(start)
  loss <- function(p) max(-1e300, min(-suppressWarnings(loglik(p * start)), 1e300, na.rm = TRUE))
  if (length(start) == 1) {
    best <- optimize(loss, c(0.2, 5), tol = 1e-10)
    return(c(best$minimum * start, -best$objective))
  }
  best <- list(par = rep(1.05, length(start)))
  for (round in 1:2) best <- optim(best$par, loss, control = list(reltol = 1e-15, maxit = 2000))
  c(best$par * start, -best$value)
}

# The GEV law, with p = c(gamma, location, scale).
ref_gev_below <- function(x, p) exp(-pmax(1 + p[1] * (x - p[2]) / p[3], 0)^(-1 / p[1]))

ref_gev_loglik <- function(x, p, weights = 1) {
  t <- 1 + p[1] * (x - p[2]) / p[3]
  if (p[3] <= 0 || any(t <= 0)) {
    return(-Inf)
  }
  sum(weights * (-log(p[3]) - (1 + 1 / p[1]) * log(t) - t^(-1 / p[1])))
}

ref_gev_quantile <- function(prob, p) p[2] + p[3] * ((-log(prob))^-p[1] - 1) / p[1]
