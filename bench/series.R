# Simulated series whose large values cluster. Each has the gamma of its marginal law, and its
# extremal index where that has a closed form.

settled <- function(n, make) utils::tail(as.vector(make(n + 500)), n)

autoregression <- function(phi, noise) {
  function(n) settled(n, function(n) stats::filter(noise(n), phi, "recursive"))
}

moving_maximum <- function(weights, gamma) {
  function(n) {
    shocks <- stats::embed(rexp(n + length(weights) - 1)^-gamma, length(weights))
    do.call(pmax, lapply(seq_along(weights), function(i) weights[i] * shocks[, i]))
  }
}

decaying_maximum <- function(phi) {
  step <- function(last, shock) max(phi * last, shock)
  function(n) settled(n, function(n) Reduce(step, (1 - phi) / rexp(n), accumulate = TRUE))
}

garch <- function(a, b = 0) {
  function(n) {
    z <- rnorm(n + 500)
    variance <- Reduce(function(v, z) 1 + (a * z^2 + b) * v, z, 1, accumulate = TRUE)
    utils::tail(z * sqrt(variance[seq_along(z)]), n)
  }
}

# Kesten's equation: the mean of (a Z^2 + b)^(1 / (2 gamma)) is 1.
garch_gamma <- function(a, b = 0) {
  moment <- function(k) integrate(function(z) (a * z^2 + b)^k * dnorm(z), -Inf, Inf)$value - 1
  1 / (2 * uniroot(moment, c(0.3, 8), tol = 1e-8)$root)
}

normal_copula <- function(phi, level) {
  series <- autoregression(phi, function(n) rnorm(n, sd = sqrt(1 - phi^2)))
  function(n) level(pnorm(-series(n)))
}

serial <- function(set, gamma, index, draw) {
  list(set = set, gamma = gamma, index = index, draw = draw)
}

series <- list(
  "AR 0.5, Cauchy" = serial("tuning", 1, 0.5, autoregression(0.5, rcauchy)),
  "AR 0.9, Student 2" = serial("tuning", 0.5, 0.19, autoregression(0.9, student(2))),
  "AR 0.7, Pareto" = serial("tuning", 1, 0.3, autoregression(0.7, pareto(1))),
  "maximum of 3" = serial("tuning", 1, 1 / 3, moving_maximum(rep(1, 3), 1)),
  "maximum of 5, fading" = serial("tuning", 1, 1 / 3, moving_maximum(5:1, 1)),
  "ARCH 0.9" = serial("tuning", garch_gamma(0.9), NA, garch(0.9)),
  "copula 0.8, Pareto" = serial("tuning", 0.5, NA, normal_copula(0.8, function(p) p^-0.5)),
  "copula 0.95, Burr" = serial("tuning", 1, NA, normal_copula(0.95, function(p) 1 / p - 1)),
  "AR 0.8, Cauchy" = serial("held out", 1, 0.2, autoregression(0.8, rcauchy)),
  "AR 0.6, Student 3" = serial("held out", 1 / 3, 0.784, autoregression(0.6, student(3))),
  "AR 0.3, Pareto" = serial("held out", 0.7, 1 - 0.3^(1 / 0.7), autoregression(0.3, pareto(0.7))),
  "maximum of 10" = serial("held out", 0.5, 0.1, moving_maximum(rep(1, 10), 0.5)),
  "maximum, with an echo" = serial("held out", 1, 0.625, moving_maximum(c(1, 0, 0, 0.6), 1)),
  "decaying maximum 0.85" = serial("held out", 1, 0.15, decaying_maximum(0.85)),
  "ARCH 0.6" = serial("held out", garch_gamma(0.6), NA, garch(0.6)),
  "GARCH 0.25, 0.7" = serial("held out", garch_gamma(0.25, 0.7), NA, garch(0.25, 0.7)),
  "copula 0.5, Frechet" = serial("held out", 1, NA, normal_copula(0.5, function(p) 1 / qexp(p))),
  "copula 0.9, Pareto" = serial("held out", 2, NA, normal_copula(0.9, function(p) p^-2))
)
