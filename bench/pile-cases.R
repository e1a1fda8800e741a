# Simulated tops of samples: ordinary laws, which must not be trimmed, and detectors' faults.

two_humps <- function(share, lower, upper) {
  function(n) ifelse(runif(n) < share, upper(n), lower(n))
}
normal <- function(mean, sd = 1) function(n) rnorm(n, mean, sd)
ordinary <- function(kind, set, draw) list(kind = kind, set = set, draw = draw)

ordinary_laws <- list(
  exponential = ordinary("light", "tuning", rexp),
  normal = ordinary("light", "tuning", rnorm),
  "normal, mean 10" = ordinary("light", "tuning", normal(10)),
  "log-normal" = ordinary("light", "tuning", rlnorm),
  "Weibull 0.5" = ordinary("light", "tuning", function(n) rweibull(n, 0.5)),
  "gamma 3" = ordinary("light", "held out", function(n) rgamma(n, 3)),
  "Weibull 4" = ordinary("light", "held out", function(n) rweibull(n, 4)),
  Gumbel = ordinary("light", "held out", function(n) 5 - log(rexp(n))),
  "chi-squared 1" = ordinary("light", "held out", function(n) rchisq(n, 1)),
  uniform = ordinary("bounded", "tuning", runif),
  "beta 2, 2" = ordinary("bounded", "tuning", function(n) rbeta(n, 2, 2)),
  "beta 5, 1" = ordinary("bounded", "tuning", function(n) rbeta(n, 5, 1)),
  "beta 1, 2" = ordinary("bounded", "tuning", function(n) rbeta(n, 1, 2)),
  arcsine = ordinary("bounded", "tuning", function(n) rbeta(n, 0.5, 0.5)),
  "cut exponential" = ordinary("bounded", "tuning", function(n) qexp(0.95 * runif(n))),
  "beta 2, 5" = ordinary("bounded", "held out", function(n) rbeta(n, 2, 5)),
  "beta 3, 0.7" = ordinary("bounded", "held out", function(n) rbeta(n, 3, 0.7)),
  "cut normal" = ordinary("bounded", "held out", function(n) 3 + qnorm(0.9 * runif(n))),
  "logit-normal" = ordinary("bounded", "held out", function(n) plogis(rnorm(n, 0, 1.5))),
  "gen. Pareto -0.7" = ordinary("bounded", "held out", function(n) 1 - runif(n)^0.7),
  geyser = ordinary("two-humped", "tuning", two_humps(0.65, normal(2, 0.25), normal(4.3, 0.4))),
  "even, 4 apart" = ordinary("two-humped", "tuning", two_humps(0.5, normal(10), normal(14))),
  "a tenth, 6 apart" = ordinary("two-humped", "tuning", two_humps(0.1, rnorm, normal(6))),
  "a third, narrow" = ordinary("two-humped", "tuning", two_humps(0.3, normal(5), normal(10, 0.3))),
  "on an exponential" = ordinary("two-humped", "tuning", two_humps(0.2, rexp, normal(8))),
  "even, 5 from 0" = ordinary("two-humped", "held out", two_humps(0.5, rnorm, normal(5))),
  "a fifth, 10 apart" = ordinary(
    "two-humped", "held out", two_humps(0.2, normal(20, 2), normal(30))
  ),
  "on a gamma" = ordinary(
    "two-humped", "held out", two_humps(0.25, function(n) rgamma(n, 2), normal(12, 1.5))
  ),
  "two log-normals" = ordinary("two-humped", "held out", function(n) {
    exp(two_humps(0.4, normal(0, 0.4), normal(2, 0.15))(n))
  }),
  "whole normal" = ordinary("rounded", "tuning", function(n) round(rnorm(n, 20, 3))),
  "Poisson 3" = ordinary("rounded", "tuning", function(n) rpois(n, 3)),
  "uniform, 2 places" = ordinary("rounded", "tuning", function(n) round(runif(n), 2)),
  "five-point scale" = ordinary("rounded", "tuning", function(n) 1 + rbinom(n, 4, 0.7)),
  geometric = ordinary("rounded", "held out", function(n) rgeom(n, 0.2)),
  die = ordinary("rounded", "held out", function(n) sample(6, n, TRUE)),
  "gamma, 2 digits" = ordinary("rounded", "held out", function(n) signif(rgamma(n, 4, 0.5), 2)),
  "binomial 20" = ordinary("rounded", "held out", function(n) rbinom(n, 20, 0.85))
)

# Each detector gives the readings of `x`, and the level that someone who knew it would distrust.
smeared <- function(noise) {
  function(x, limit) list(pmin(x, limit) * (1 + noise * rnorm(length(x))), limit * (1 - 4 * noise))
}
detectors <- list(
  hard = function(x, limit) list(pmin(x, limit), limit),
  "smeared 0.1%" = smeared(0.001),
  "smeared 3%" = smeared(0.03),
  soft = function(x, limit) list(limit * tanh(x / limit), NA),
  "slow soft" = function(x, limit) list(limit * atan(x / limit), NA),
  "12-bit code" = function(x, limit) list(round(pmin(x / limit, 1) * 4095), 4095),
  "Inf" = function(x, limit) list(replace(x, x > limit, Inf), limit)
)
