# Fits the prior odds of the models of a pile, and the loss, in src/core/sample/saturation.cpp.
source("bench/common.R")
source("bench/families.R")
source("bench/pile-cases.R")
source("bench/populations.R")
source("tests/testthat/helper-ordinary.R")
set.seed(bench_seed(2601))
internal <- asNamespace("roguetail")
models <- c("clipped", "compressed", "smooth", "fading", "cut", "hump", "cap")

evidence <- function(x) {
  sample <- internal$open_sample(x, FALSE)
  on.exit(internal$close_sample(sample))
  found <- internal$core_weigh_pile(sample$handle)
  c(found$at_stake / length(x), found$likelihoods)
}

# An error costs `cost`, and one that trims over a twentieth `deep` more.
case <- function(group, samples, draw, saturated = FALSE, cost = 1, deep = 0) {
  runs <- t(repeated(samples, function() evidence(draw()), at_least = 1))
  colnames(runs) <- c("share", models)
  data.frame(group, saturated, runs, cost = cost + deep * (runs[, 1] > 0.05))
}
tuning <- function(laws) Filter(function(law) law$set == "tuning", laws)

# Each group's rate of errors counts by its cost. A cut costs little: a check then fails.
ordinary_cases <- rows_of(tuning(ordinary_laws), function(law) {
  rows_of(c(50, 200, 1e3, 1e4), function(n) case("ordinary", 300, function() law$draw(n), cost = 5))
})
clean_cases <- rows_of(tuning(families), function(family) {
  rows_of(c(100, 500, 5e3), function(n) {
    case("clean", 400, function() family$draw(n), cost = 1, deep = 40)
  })
})
spoilt <- c("Pareto", "Burr -1", "Student 2", "inverse gamma", "thermal 2", "thermal 3")
quiet <- list(draw = optical("thermal", 2, detector_noise = 30))
spoilt_cases <- rows_of(c(families[spoilt], list(quiet)), function(family) {
  rows_of(quantile(family$draw(1e6), 1 - c(0.001, 0.003, 0.01, 0.1, 0.3)), function(limit) {
    through <- function(fun) function() fun(family$draw(1e4))
    rbind(
      rows_of(setdiff(names(detectors), "Inf"), function(name) {
        case(name, 40, through(function(x) detectors[[name]](x, limit)[[1]]), TRUE, cost = 0.5)
      }),
      case("cut", 40, through(function(x) x[x < limit]), cost = 0.02),
      case("tapered", 40, through(function(x) pmin(x, limit * rexp(1e4))), cost = 1)
    )
  })
})
columns <- do.call(c, lapply(c("datasets", "MASS", "ggplot2"), numeric_columns))
columns <- Filter(function(x) length(unique(x[x > 0])) > 2, columns[!names(columns) %in% top_coded])
real_cases <- rows_of(columns, function(x) case("real", 1, function() x, cost = 5))
# Solar flares taper, much as a power law does under mild compression.
flares <- case("flares", 1, function() clauset("flares"), cost = 0.03)
cases <- rbind(ordinary_cases, real_cases, flares, clean_cases, spoilt_cases)
cases$cost <- cases$cost / as.vector(table(cases$group)[cases$group])
likelihoods <- as.matrix(cases[models])

log_odds <- function(constants, rows = TRUE) {
  odds <- sweep(likelihoods[rows, ], 2, constants[models], "*")
  bar <- 1 + constants[["loss"]] * cases$share[rows]
  log(rowSums(odds[, 1:2]) + 1e-300) - log(bar * rowSums(odds[, -(1:2)]) + 1e-299)
}

# The decision is softened, so that the loss is smooth, and the constants are held near a guess.
guess <- log(c(stats::setNames(c(0.1, 0.1, 1, 0.3, 0.01, 0.1, 0.02), models), loss = 100))
weighed <- cases$share > 0
loss <- function(moves) {
  trims <- plogis(3 * log_odds(exp(guess + moves), weighed))
  sum((cases$cost[weighed] * abs(trims - cases$saturated[weighed]))) + 0.002 * sum(moves^2)
}
fitted <- exp(guess + optim(0 * guess, loss, method = "BFGS")$par)
fitted[models] <- fitted[models] / fitted[["smooth"]]
fitted <- signif(fitted, 1)
report(data.frame(constant = names(fitted), value = fitted), "tune-saturation")
rates <- tapply(log_odds(fitted) > 0, cases$group, mean)
report(data.frame(cases = names(rates), trimmed = as.vector(rates)), "tune-saturation-rates")
