# The simulated distributions of the accuracy benchmarks. The default method's constants were tuned
# on the "tuning" families and variants of them, with other seeds, and never on the "held out" ones.

pareto <- function(gamma) function(n) runif(n)^-gamma
frechet <- function(gamma) function(n) rexp(n)^-gamma
burr <- function(gamma, rho) function(n) (runif(n)^rho - 1)^(-gamma / rho)
student <- function(df) function(n) rt(n, df)
loggamma <- function(gamma, shape) function(n) exp(gamma * rgamma(n, shape))
optical <- function(...) {
  model <- roguetail::scg_model(...)
  function(n) roguetail::rscg(n, model)
}

# The formula of Chambers, Mallows and Stuck, for a symmetric law.
stable <- function(alpha) {
  function(n) {
    v <- runif(n, -pi / 2, pi / 2)
    sin(alpha * v) / cos(v)^(1 / alpha) * (cos(v - alpha * v) / rexp(n))^((1 - alpha) / alpha)
  }
}

# An exact Pareto tail on the top `share` of another law, given by its quantile function.
spliced <- function(gamma, share, body) {
  function(n) {
    p <- runif(n)
    ifelse(p < share, body(1 - share) * (p / share)^-gamma, body(1 - p))
  }
}

# The survival function (1 - w) x^(-1 / gamma) + w x^(-(1 - rho) / gamma).
two_paretos <- function(gamma, rho, w) {
  function(n) runif(n)^-ifelse(runif(n) < w, gamma / (1 - rho), gamma)
}

family <- function(gamma, draw, set, logarithmic = FALSE) {
  list(gamma = gamma, draw = draw, set = set, logarithmic = logarithmic)
}

families <- list(
  "Pareto" = family(1, pareto(1), "tuning"),
  "Frechet" = family(1, frechet(1), "tuning"),
  "Burr -0.5" = family(0.5, burr(0.5, -0.5), "tuning"),
  "Burr -2" = family(1, burr(1, -2), "tuning"),
  "Student 2" = family(1 / 2, student(2), "tuning"),
  "Student 4" = family(1 / 4, student(4), "tuning"),
  "stable 1.3" = family(1 / 1.3, stable(1.3), "tuning"),
  "two Paretos" = family(1, two_paretos(1, -1, 0.5), "tuning"),
  "spliced log-normal" = family(1, spliced(1, 0.1, qlnorm), "tuning"),
  "spliced Pareto" = family(0.5, spliced(0.5, 0.2, function(p) (1 - p)^-0.8), "tuning"),
  "spliced Weibull" = family(0.6, spliced(0.6, 0.15, function(p) qweibull(p, 1.5)), "tuning"),
  "Burr -1.3" = family(1, burr(1, -1.3), "tuning"),
  "thermal 2" = family(2, optical("thermal", 2), "tuning"),
  "thermal 1, quiet pump" = family(1, optical("thermal", 1, pump_noise = 0), "tuning"),
  "log-gamma 2" = family(1, loggamma(1, 2), "tuning", logarithmic = TRUE),
  "Burr -1" = family(2, burr(2, -1), "tuning"),
  "gen. Pareto 0.7" = family(0.7, burr(0.7, -0.7), "tuning"),
  "gen. Pareto 0.3" = family(0.3, burr(0.3, -0.3), "tuning"),
  "Cauchy" = family(1, student(1), "tuning"),
  "Student 3" = family(1 / 3, student(3), "tuning"),
  "stable 0.8" = family(1 / 0.8, stable(0.8), "tuning"),
  "stable 1.7" = family(1 / 1.7, stable(1.7), "tuning"),
  "inverse gamma" = family(1 / 2, function(n) 1 / rgamma(n, 2), "tuning"),
  "Fisher F" = family(1 / 2, function(n) rf(n, 6, 4), "tuning"),
  "shifted Pareto" = family(1, function(n) 2 + 1 / runif(n), "tuning"),
  "noisy Pareto" = family(1, function(n) 1 / runif(n) + rnorm(n, sd = 3), "tuning"),
  "rounded Pareto" = family(0.8, function(n) round(2 * runif(n)^-0.8), "tuning"),
  "spliced exponential" = family(0.7, spliced(0.7, 0.05, qexp), "tuning"),
  "spliced uniform" = family(0.5, spliced(0.5, 0.3, qunif), "tuning"),
  "thermal 3" = family(3, optical("thermal", 3, gain = 50, pump_noise = 0.5), "tuning"),
  "log-gamma 0.5" = family(2, loggamma(2, 0.5), "tuning", logarithmic = TRUE),
  "BSV 2" = family(2, optical("bsv", 2), "tuning", logarithmic = TRUE),
  "Burr -0.6" = family(1.5, burr(1.5, -0.6), "held out"),
  "Burr -2.5" = family(0.7, burr(0.7, -2.5), "held out"),
  "gen. Pareto 0.4" = family(0.4, burr(0.4, -0.4), "held out"),
  "gen. Pareto 1.2" = family(1.2, burr(1.2, -1.2), "held out"),
  "gen. extreme 0.5" = family(0.5, function(n) rexp(n)^-0.5 - 1, "held out"),
  "Student 2.5" = family(0.4, student(2.5), "held out"),
  "stable 0.6" = family(1 / 0.6, stable(0.6), "held out"),
  "stable 1.4" = family(1 / 1.4, stable(1.4), "held out"),
  "Dagum" = family(0.5, function(n) (runif(n)^(-1 / 0.4) - 1)^-0.5, "held out"),
  "beta prime" = family(1 / 1.5, function(n) rgamma(n, 3) / rgamma(n, 1.5), "held out"),
  "Pareto x log-normal" = family(0.8, function(n) runif(n)^-0.8 * rlnorm(n, 0, 0.7), "held out"),
  "rounded Frechet" = family(1, function(n) round(3 / rexp(n)), "held out"),
  "spliced normal" = family(0.6, spliced(0.6, 0.1, qnorm), "held out"),
  "spliced gamma" = family(1.5, spliced(1.5, 0.25, function(p) qgamma(p, 2)), "held out"),
  "thermal 1.5" = family(1.5, optical("thermal", 1.5, gain = 1000), "held out"),
  "thermal 4" = family(4, optical("thermal", 4, floor = 3000, pump_noise = 0), "held out"),
  "BSV 3" = family(3, optical("bsv", 3), "held out", logarithmic = TRUE)
)
