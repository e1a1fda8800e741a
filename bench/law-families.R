# Simulated distributions for the estimators that have a law of their own. The constants of their
# automatic tail length were fitted on the "tuning" ones, and the "seen" ones shaped its form. In
# the "slow" ones gamma is approached logarithmically, so no tail length is free of bias.
source("bench/families.R")

gen_pareto <- function(gamma) function(n) (runif(n)^-gamma - 1) / gamma
gen_extreme <- function(gamma) function(n) 5 + (rexp(n)^-gamma - 1) / gamma

any_tail <- list(
  "gen. Pareto 0.3" = family(0.3, gen_pareto(0.3), "tuning"),
  "gen. Pareto -0.3" = family(-0.3, gen_pareto(-0.3), "tuning"),
  "exponential" = family(0, rexp, "tuning"),
  "Gumbel" = family(0, function(n) 5 - log(rexp(n)), "tuning"),
  "beta 2, 3" = family(-1 / 3, function(n) rbeta(n, 2, 3), "tuning"),
  "gen. extreme -0.2" = family(-0.2, gen_extreme(-0.2), "tuning"),
  "Frechet 0.5" = family(0.5, frechet(0.5), "tuning"),
  "Student 3" = family(1 / 3, student(3), "tuning"),
  "Burr -0.5" = family(1, burr(1, -0.5), "tuning"),
  "Burr -2" = family(0.5, burr(0.5, -2), "tuning"),
  "spliced log-normal" = family(1, spliced(1, 0.1, qlnorm), "tuning"),
  "thermal 2" = family(2, optical("thermal", 2), "tuning"),
  "uniform" = family(-1, runif, "held out"),
  "beta 3, 2" = family(-1 / 2, function(n) rbeta(n, 3, 2), "held out"),
  "beta 2, 5" = family(-1 / 5, function(n) rbeta(n, 2, 5), "held out"),
  "logistic" = family(0, rlogis, "held out"),
  "Pareto 0.5" = family(0.5, pareto(0.5), "held out"),
  "gen. extreme 0.2" = family(0.2, gen_extreme(0.2), "held out"),
  "Student 2" = family(1 / 2, student(2), "held out"),
  "Student 4" = family(1 / 4, student(4), "held out"),
  "Burr -1" = family(0.5, burr(0.5, -1), "held out"),
  "Fisher F" = family(1 / 2, function(n) rf(n, 6, 4), "held out"),
  "spliced Weibull" = family(0.6, families[["spliced Weibull"]]$draw, "held out"),
  "rounded gen. Pareto" = family(0.2, function(n) round(3 * gen_pareto(0.2)(n)), "held out"),
  "gamma 3" = family(0, function(n) rgamma(n, 3), "slow"),
  "normal" = family(0, rnorm, "slow"),
  "log-normal" = family(0, rlnorm, "slow")
)

# A heavy family that stops at, or fades out around, the level which a `share` of it exceeds.
ended <- function(name, share, set, fades) {
  base <- families[[name]]
  level <- withr::with_seed(1, unname(quantile(base$draw(1e6), 1 - share)))
  draw <- function(n) {
    x <- base$draw(if (fades) n else 2 * n)
    if (fades) pmin(x, level * rexp(n)) else head(x[x <= level], n)
  }
  family(base$gamma, draw, set)
}

ended_tails <- function(fades) {
  cases <- data.frame(
    name = c(
      "Pareto", "Frechet", "Burr -2", "Student 2", "thermal 2", "spliced log-normal",
      "spliced Pareto", "Cauchy", "Burr -1", "inverse gamma", "shifted Pareto", "spliced gamma",
      "two Paretos", "spliced uniform", "spliced Weibull", "Dagum", "stable 1.4", "thermal 1.5"
    ),
    share = c(0.01, 0.003), set = rep(c("tuning", "seen", "held out"), each = 6)
  )
  tails <- Map(ended, cases$name, cases$share, cases$set, fades)
  stats::setNames(tails, sprintf("%s, %g%%", cases$name, 100 * cases$share))
}

law_families <- list(
  gpd = any_tail, moment = any_tail, truncated = ended_tails(FALSE), cutoff = ended_tails(TRUE)
)
