# The estimators that have a law of their own, and the questions that are asked of a law.
source("bench/common.R")
source("bench/law-families.R")
set.seed(bench_seed(1201))

automatic <- function(estimator, name, n) {
  family <- law_families[[estimator]][[name]]
  runs <- repeated(400, function() {
    fit <- tail_fit(family$draw(n), estimator)
    c(fit$gamma - family$gamma, covers(fit$conf_int, family$gamma), diff(fit$conf_int) / 2, fit$k)
  })
  data.frame(
    estimator, family = name, set = family$set, n, coverage = mean(runs[2, ]),
    median_error = median(abs(runs[1, ])), half_width = median(runs[3, ]), k = median(runs[4, ])
  )
}
cases <- rows_of(names(law_families), function(estimator) {
  expand.grid(
    estimator = estimator, name = names(law_families[[estimator]]), n = c(1e3, 1e4),
    stringsAsFactors = FALSE
  )
})
rows <- do.call(rbind, do.call(Map, c(automatic, cases)))
utils::write.csv(rows, "bench/output/laws-auto-all.csv", row.names = FALSE)
summarise <- function(part) {
  worst <- which.min(part$coverage)
  data.frame(
    part[1, c("estimator", "set")],
    cases = nrow(part), "mean coverage" = mean(part$coverage), least = part$coverage[worst],
    "at" = sprintf("%s, n = %.0f", part$family[worst], part$n[worst]),
    "half-width / median error" = median(part$half_width / part$median_error), check.names = FALSE
  )
}
groups <- paste(rows$estimator, rows$set)
report(rows_of(split(rows, factor(groups, unique(groups))), summarise), "laws-auto")

# gamma = 2, with a `cut` share of the law gone.
truncation <- function(cut, k) {
  runs <- repeated(500, function() {
    x <- runif(5000, cut, 1)^-2
    fit <- tail_fit(x, "truncated", k)
    peer <- ReIns::trHill(head(sort(x, TRUE), fit$k + 1))$gamma[fit$k]
    c(fit$gamma, peer, covers(fit$conf_int, 2), covers(confint(fit, "end_point"), cut^-2))
  })
  rmse <- sqrt(rowMeans((runs[1:2, !is.na(runs[2, ])] - 2)^2))
  data.frame(
    cut, k = as.character(k), coverage = mean(runs[3, ]), "of the end" = mean(runs[4, ]),
    rmse = rmse[1], trHill = rmse[2], check.names = FALSE
  )
}
cuts <- rep(c(0.001, 0.01, 0.1), each = 2)
report(do.call(rbind, Map(truncation, cuts, list("auto", 2000))), "laws-truncated")

truths <- list(
  pareto = pareto(1), gpd = gen_pareto(0.3), truncated = function(n) 1 / runif(n, 0.005, 1),
  cutoff = function(n) pmin(1 / runif(n), 1 + 100 * rexp(n)),
  weibull = function(n) rweibull(n, 0.5), lognormal = function(n) rlnorm(n, 0, 1.5),
  exponential = rexp, zeta = function(n) sample(1e5, n, TRUE, (1:1e5)^-2.2),
  weibull = function(n) rharmonicgen(n, "thermal", 3),
  weibull = function(n) rharmonicgen(n, "bsv", 2)
)
ranking <- function(law, draw) {
  runs <- repeated(400, function() {
    laws <- tail_laws(tail_fit(draw(3000), k = 1000, saturation = "none"))
    c(laws$law[1] == law, laws$AIC[laws$law == law] - laws$AIC[1] <= 2)
  })
  data.frame(first = mean(runs[1, ]), "within 2" = mean(runs[2, ]), check.names = FALSE)
}
labels <- c(names(truths)[1:8], "third harmonic, thermal", "second harmonic, BSV")
report(cbind(law = labels, do.call(rbind, Map(ranking, names(truths), truths))), "laws-ranking")

# Each has the quantile function `at` of an upper tail probability.
risks <- list(
  "hill, Pareto 0.5" = list("hill", function(p) p^-0.5),
  "auto, Pareto 0.5" = list("auto", function(p) p^-0.5),
  "gpd, 0.3" = list("gpd", function(p) (p^-0.3 - 1) / 0.3),
  "gpd, exponential" = list("gpd", function(p) -log(p) - 20),
  "gpd, -0.4" = list("gpd", function(p) 1 - p^0.4),
  "moment, Pareto 0.3" = list("moment", function(p) p^-0.3),
  "moment, -0.4" = list("moment", function(p) 20 - p^0.4),
  "truncated, 1%" = list("truncated", function(p) (0.01 + 0.99 * p)^-2),
  "cutoff, 100" = list("cutoff", function(p) {
    x <- exp(seq(0, 8.5, by = 1e-3))
    stats::approx((1 - x) / 100 - log(x), x, log(p), rule = 2)$y
  })
)
risk <- function(case, k) {
  at <- case[[2]]
  level <- at(1e-4)
  shortfall <- integrate(function(t) at(1e-3 * exp(-t)) * exp(-t), 0, 40, rel.tol = 1e-6)$value
  rowMeans(repeated(400, function() {
    fit <- tail_fit(at(runif(5000)), case[[1]], k)
    c(
      level = covers(return_level(fit, 1e4)[3:4], level),
      shortfall = covers(suppressMessages(expected_shortfall(fit, 0.999))[3:4], shortfall)
    )
  }))
}
covered <- t(
  sapply(risks, function(case) c("k = 300" = risk(case, 300), auto = risk(case, "auto")))
)
report(data.frame(fit = names(risks), covered, check.names = FALSE), "laws-risk")
