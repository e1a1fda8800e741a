# Simulated readings of each kind. The default's handling of cells was settled on the "tuning"
# cases, with other seeds. The "held out" ones were first run after the last change to their kind.
source("bench/families.R")

# `take(n)` gives `data`, what the fit is given, and `exact`, the values before they were spoilt.
reading_case <- function(kind, gamma, set, take, n = 1e4) {
  list(kind = kind, gamma = gamma, set = set, take = take, n = n)
}

# Each reading is spoilt on its own.
spoilt <- function(draw, spoil) {
  function(n) {
    x <- draw(n)
    list(data = spoil(x), exact = x)
  }
}

zeta_tail <- function(alpha, x) {
  sums <- function(q) sum((q + 0:999)^-(1 + alpha)) + (q + 999.5)^-alpha / alpha
  vapply(floor(x) + 1, sums, 0) / sums(1)
}

# Devroye's rejection method.
zeta <- function(alpha) {
  function(n) {
    x <- floor(runif(3 * n + 100)^(-1 / alpha))
    ratio <- (1 + 1 / x)^alpha
    kept <- runif(length(x)) * x * expm1(alpha * log1p(1 / x)) / (2^alpha - 1) <= ratio / 2^alpha
    x[kept][seq_len(n)]
  }
}

yule_simon <- function(alpha) function(n) 1 + rgeom(n, exp(-rexp(n, alpha)))

digitiser <- function(bits, full_scale, to_code = round) {
  step <- full_scale / (2^bits - 1)
  function(x) step * pmin(to_code(x / step), 2^bits - 1)
}

binned <- function(breaks) {
  breaks <- c(-Inf, breaks, Inf)
  function(x) {
    tail_data(counts = tabulate(findInterval(x, breaks), length(breaks) - 1), breaks = breaks)
  }
}
log_bins <- function(from, to, per_decade = 10) binned(10^seq(from, to, by = 1 / per_decade))

# A value's chance of being drawn is proportional to size(x), out of a pool 50 times as large.
size_biased <- function(draw, size) {
  function(n) {
    pool <- draw(50 * n)
    chance <- size(pool)
    for (round in 1:5) chance <- pmin(1, chance * n / sum(chance))
    kept <- runif(length(pool)) < chance
    list(data = tail_data(pool[kept], weights = 1 / chance[kept]), exact = pool[seq_len(n)])
  }
}

# A Pareto law drawn in proportion to x^power is another Pareto law.
biased_pareto <- function(gamma, power) {
  function(n) {
    x <- pareto(1 / (1 / gamma - power))(n)
    list(data = tail_data(x, weights = x^-power), exact = pareto(gamma)(n))
  }
}

censored_by <- function(limits) {
  function(x) {
    limit <- limits(length(x))
    tail_data(pmin(x, limit), censored = x > limit)
  }
}

dropped_above <- function(upper) function(x) tail_data(x[x <= upper], upper = upper)

scaled_by <- function(factor, draw) function(n) factor * draw(n)
thermal <- function(gamma, ...) optical("thermal", gamma, ...)
alone <- function(draw) function(n) list(data = draw(n))

reading_cases <- local({
  cases <- list()
  add <- function(kind, name, gamma, set, take, ...) {
    cases[[paste0(kind, ": ", name)]] <<- reading_case(kind, gamma, set, take, ...)
  }
  tune <- function(kind, name, gamma, ...) add(kind, name, gamma, "tuning", ...)
  hold <- function(kind, name, gamma, ...) add(kind, name, gamma, "held out", ...)

  kind <- "whole numbers"
  tune(kind, "zeta 2", 1 / 2, alone(zeta(2)))
  tune(kind, "zeta 1", 1, alone(zeta(1)))
  tune(kind, "Pareto 0.7, rounded down", 0.7, spoilt(pareto(0.7), floor))
  tune(kind, "Pareto 1 from 2.56, rounded", 1, spoilt(scaled_by(2.56, pareto(1)), round))
  tune(kind, "Burr -1, rounded up", 0.6, spoilt(scaled_by(3, burr(0.6, -1)), ceiling))
  tune(kind, "Poisson of Frechet", 0.8, spoilt(frechet(0.8), function(x) rpois(length(x), x)))
  tune(kind, "zeta 1.5", 1 / 1.5, alone(zeta(1.5)))
  tune(kind, "zeta 2.5", 1 / 2.5, alone(zeta(2.5)))
  tune(kind, "Pareto 0.5, rounded up", 0.5, spoilt(pareto(0.5), ceiling))
  tune(kind, "Student 2.5, rounded", 0.4, spoilt(scaled_by(4, student(2.5)), round))
  tune(kind, "Yule-Simon 1.5", 1 / 1.5, alone(yule_simon(1.5)))
  tune(kind, "Yule-Simon 2", 1 / 2, alone(yule_simon(2)))
  tune(kind, "zeta 1.25", 0.8, alone(zeta(1.25)))
  tune(kind, "zeta 3", 1 / 3, alone(zeta(3)))
  tune(kind, "Yule-Simon 1.2", 1 / 1.2, alone(yule_simon(1.2)))
  tune(kind, "Pareto 0.5 from 5, rounded down", 0.5, spoilt(scaled_by(5, pareto(0.5)), floor))
  tune(kind, "gen. Pareto 0.7, rounded", 0.7, spoilt(scaled_by(2, burr(0.7, -0.7)), round))
  hold(kind, "zeta 1.75", 1 / 1.75, alone(zeta(1.75)))
  hold(kind, "Yule-Simon 1.35", 1 / 1.35, alone(yule_simon(1.35)))
  hold(kind, "Pareto 0.8 from 10, rounded down", 0.8, spoilt(scaled_by(10, pareto(0.8)), floor))
  hold(kind, "Frechet 0.6, rounded", 0.6, spoilt(scaled_by(5, frechet(0.6)), round))
  hold(kind, "Poisson of Pareto", 1, spoilt(pareto(1), function(x) rpois(length(x), x)))

  kind <- "8 to 10 bits"
  tune(kind, "Pareto 1, 8 bits", 1, spoilt(scaled_by(3, pareto(1)), digitiser(8, 255)))
  tune(kind, "thermal 2, 8 bits", 2, spoilt(thermal(2), digitiser(8, 1e6)))
  tune(kind, "Frechet 0.5, 10 bits", 0.5, spoilt(frechet(0.5), digitiser(10, 50)))
  tune(kind, "Pareto 2, 8 bits, down", 2, spoilt(pareto(2), digitiser(8, 500, floor)))
  tune(kind, "thermal 1.5, 10 bits", 1.5, spoilt(thermal(1.5, gain = 1000), digitiser(10, 1e6)))
  tune(kind, "Burr -2.5, 8 bits", 0.7, spoilt(burr(0.7, -2.5), digitiser(8, 40)))
  tune(kind, "Pareto 0.7, 8 bits", 0.7, spoilt(pareto(0.7), digitiser(8, 60)))
  tune(kind, "thermal 3, 8 bits, down", 3, spoilt(thermal(3), digitiser(8, 2e6, floor)))
  tune(kind, "Cauchy, 10 bits", 1, spoilt(student(1), digitiser(10, 300)))
  hold(kind, "Pareto 1.2, 8 bits", 1.2, spoilt(pareto(1.2), digitiser(8, 150)))
  hold(kind, "thermal 2.5, 10 bits, down", 2.5, spoilt(thermal(2.5), digitiser(10, 4e6, floor)))
  hold(kind, "Student 2, 8 bits", 0.5, spoilt(student(2), digitiser(8, 30)))

  kind <- "12 bits"
  tune(kind, "Pareto 1", 1, spoilt(pareto(1), digitiser(12, 500)))
  tune(kind, "thermal 2", 2, spoilt(thermal(2), digitiser(12, 1e6)))
  tune(kind, "Student 3", 1 / 3, spoilt(student(3), digitiser(12, 30)))
  tune(kind, "Pareto 0.5, down", 0.5, spoilt(pareto(0.5), digitiser(12, 100, floor)))
  tune(kind, "gen. Pareto 1.2", 1.2, spoilt(burr(1.2, -1.2), digitiser(12, 2000)))
  tune(kind, "thermal 1.5", 1.5, spoilt(thermal(1.5, gain = 1000), digitiser(12, 2e6)))
  tune(kind, "Pareto 1.5", 1.5, spoilt(pareto(1.5), digitiser(12, 1000)))
  tune(kind, "Frechet 0.7, down", 0.7, spoilt(frechet(0.7), digitiser(12, 200, floor)))
  tune(kind, "Fisher F", 0.5, spoilt(families[["Fisher F"]]$draw, digitiser(12, 100)))
  hold(kind, "Pareto 0.7", 0.7, spoilt(pareto(0.7), digitiser(12, 300)))
  hold(kind, "Burr -1.3, down", 1, spoilt(burr(1, -1.3), digitiser(12, 800, floor)))
  hold(kind, "thermal 3", 3, spoilt(thermal(3), digitiser(12, 5e6)))

  kind <- "ten bins a decade"
  tune(kind, "Pareto 0.5", 0.5, spoilt(pareto(0.5), log_bins(0, 2)))
  tune(kind, "Pareto 2, first bin part full", 2, spoilt(pareto(2), log_bins(-0.03, 6)))
  tune(kind, "thermal 2", 2, spoilt(thermal(2), log_bins(2, 8)))
  tune(kind, "Burr -1", 1, spoilt(burr(1, -1), log_bins(-2, 3)))
  tune(kind, "Pareto 1", 1, spoilt(pareto(1), log_bins(0, 3)))
  tune(kind, "Student 2.5", 0.4, spoilt(student(2.5), log_bins(-1, 1.5)))
  tune(kind, "gen. extreme 0.5", 0.5, spoilt(families[["gen. extreme 0.5"]]$draw, log_bins(-1, 2)))
  hold(kind, "Pareto 0.7 from 3", 0.7, spoilt(scaled_by(3, pareto(0.7)), log_bins(0, 3)))
  hold(kind, "Cauchy", 1, spoilt(student(1), log_bins(-1, 3)))
  hold(kind, "thermal 3", 3, spoilt(thermal(3), log_bins(3, 9)))

  kind <- "coarser bins"
  tune(kind, "Pareto 1, 100 linear", 1, spoilt(pareto(1), binned(0:100 * 2)))
  tune(kind, "thermal 2, 200 linear", 2, spoilt(thermal(2), binned(0:200 * 2500)))
  tune(kind, "Frechet 1, 3 a decade", 1, spoilt(frechet(1), log_bins(-1, 3, 3)))
  tune(kind, "Burr -2.5, 50 linear", 0.7, spoilt(burr(0.7, -2.5), binned(0:50)))
  tune(kind, "Student 2.5, 40 linear", 0.4, spoilt(student(2.5), binned(0:40 / 2)))
  tune(kind, "Pareto 2, 1 a decade", 2, spoilt(pareto(2), log_bins(0, 6, 1)))
  hold(kind, "Frechet 0.7, 60 linear", 0.7, spoilt(frechet(0.7), binned(0:60)))
  hold(kind, "Cauchy, 100 linear", 1, spoilt(student(1), binned(-10:90 * 3)))
  hold(kind, "Burr -0.6, 2 a decade", 1.5, spoilt(burr(1.5, -0.6), log_bins(-3, 5, 2)))

  kind <- "weights"
  tune(kind, "Pareto 0.5, by size", 0.5, biased_pareto(0.5, 1))
  tune(kind, "Burr -1, by size", 0.5, size_biased(burr(0.5, -1), identity))
  tune(kind, "Pareto 1, against size", 1, biased_pareto(1, -0.3))
  tune(kind, "Frechet 1, at random", 1, size_biased(frechet(1), function(x) rlnorm(length(x))))
  hold(kind, "Pareto 1, by root size", 1, biased_pareto(1, 0.5))
  hold(kind, "gen. Pareto 0.4, by size", 0.4, size_biased(burr(0.4, -0.4), function(x) 1 + x))
  strata <- function(x) 1 + 9 * (x > 3)
  hold(kind, "Dagum, two strata", 0.5, size_biased(families$Dagum$draw, strata))

  kind <- "censoring"
  tune(kind, "Pareto 1, 40%", 1, spoilt(pareto(1), censored_by(pareto(1.5))))
  tune(kind, "Burr -1, 25%", 0.5, spoilt(burr(0.5, -1), censored_by(burr(1.5, -1))))
  tune(kind, "Frechet 1, uniform limits", 1, spoilt(frechet(1), censored_by(function(n) {
    runif(n, 0, 100)
  })))
  hold(kind, "Pareto 0.5, 10%", 0.5, spoilt(pareto(0.5), censored_by(pareto(4.5))))
  hold(kind, "gen. Pareto 1.2, 40%", 1.2, spoilt(burr(1.2, -1.2), censored_by(burr(1.8, -1.8))))
  hold(kind, "Dagum, 40%", 0.5, spoilt(families$Dagum$draw, censored_by(frechet(0.75))))

  kind <- "upper"
  tune(kind, "Pareto 2, 1% dropped", 2, spoilt(pareto(2), dropped_above(1e4)))
  tune(kind, "Pareto 1, 10% dropped", 1, spoilt(pareto(1), dropped_above(10)))
  tune(kind, "thermal 2, 1% dropped", 2, spoilt(thermal(2), dropped_above(1e6)))
  tune(kind, "Burr -1, 0.1% dropped", 1, spoilt(burr(1, -1), dropped_above(1e3)))
  tune(kind, "Student 2, none dropped", 0.5, spoilt(student(2), dropped_above(1e4)))
  tune(kind, "Frechet 1, 2% dropped", 1, spoilt(frechet(1), dropped_above(50)))
  hold(kind, "Pareto 0.5, 3% dropped", 0.5, spoilt(pareto(0.5), dropped_above(6)))
  bright <- thermal(1.5, gain = 1000)
  hold(kind, "thermal 1.5, cut at 5e6", 1.5, spoilt(bright, dropped_above(5e6)))
  hold(kind, "Burr -2.5, 1% dropped", 0.7, spoilt(burr(0.7, -2.5), dropped_above(25)))
  hold(kind, "gen. Pareto 1.2, 0.5% dropped", 1.2, spoilt(burr(1.2, -1.2), dropped_above(600)))
  cases
})
