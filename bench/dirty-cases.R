# Simulated power laws, each spoilt in one way. `gamma` and `level` are those of the law that the
# readings' owner is after: a cut or a taper is part of it, and a detector's fault is not.

bases <- list(
  Pareto = list(set = "tuning", gamma = 1, exact = TRUE, level = function(p) 1 / p),
  Burr = list(set = "tuning", gamma = 0.5, level = function(p) (1 / p - 1)^0.5),
  Student = list(set = "tuning", gamma = 0.5, level = function(p) qt(p, 2, lower.tail = FALSE)),
  "steep Pareto" = list(set = "tuning", gamma = 0.4, exact = TRUE, level = function(p) p^-0.4),
  "Pareto 0.7" = list(set = "held out", gamma = 0.7, exact = TRUE, level = function(p) p^-0.7),
  Frechet = list(set = "held out", gamma = 2, level = function(p) (-log1p(-p))^-2),
  "gen. Pareto" = list(set = "held out", gamma = 0.8, level = function(p) p^-0.8 - 1)
)

# `spoil` takes a base's level function, the sample size and a strength. It gives a way to `draw`,
# and the true `level` if that is not the base's.
faults <- list(
  "truncated top" = list(strengths = c(2, 5, 10, 30, 100), spoil = function(level, n, lost) {
    cut <- function(p) level(lost / n + p * (1 - lost / n))
    list(draw = function() cut(runif(n)), level = cut)
  }),
  "tapered top" = list(strengths = c(2, 5, 10, 30, 100), spoil = function(level, n, beyond) {
    scale <- level(beyond / n)
    log_share <- function(log_p) log_p - (level(exp(log_p)) - level(0.5)) / scale
    list(
      draw = function() pmin(level(runif(n)), level(0.5) + scale * rexp(n)),
      level = function(p) {
        level(exp(uniroot(function(u) log_share(u) - log(p), log(c(p, 0.5)))$root))
      }
    )
  }),
  "offset" = list(strengths = c(3, 10, 30, 100, 1000), spoil = function(level, n, times) {
    shifted <- function(p) level(p) + times * level(0.25)
    list(draw = function() shifted(runif(n)), level = shifted)
  }),
  "soft compression" = list(strengths = c(3, 10, 30, 100), spoil = function(level, n, hit) {
    list(draw = function() level(hit / n) * atan(level(runif(n)) / level(hit / n)))
  }),
  "wild outliers" = list(strengths = c(1, 3, 10), spoil = function(level, n, count) {
    wild <- function() level(1 / n) * 10^runif(count, 1, 3)
    list(draw = function() replace(level(runif(n)), sample.int(n, count), wild()))
  })
)

dirty_cases <- rows_of(names(faults), function(fault) {
  expand.grid(
    fault = fault, base = names(bases), strength = faults[[fault]]$strengths, n = c(1e3, 1e4),
    stringsAsFactors = FALSE
  )
})

dirty_law <- function(case) {
  base <- bases[[case$base]]
  utils::modifyList(base, faults[[case$fault]]$spoil(base$level, case$n, case$strength))
}

# Tails that are no power law.
light_laws <- list(
  exponential = rexp, normal = rnorm, "log-normal 1" = rlnorm,
  "log-normal 2.8" = function(n) rlnorm(n, sdlog = 2.8),
  "log-normal 0.4" = function(n) rlnorm(n, sdlog = 0.4),
  "Weibull 0.5" = function(n) rweibull(n, 0.5), "gamma 3" = function(n) rgamma(n, 3)
)
