# Fits the constants of src/core/automatic/law_length.cpp, on the tuning families alone. Each sample
# is fitted at every trial length once, and the rule is then replayed with normal intervals.
source("bench/common.R")
source("bench/law-families.R")
source("tests/testthat/helper-trials.R")
set.seed(bench_seed(7))

# The first parameter is gamma, or for a power law that ends or fades, its reciprocal.
draw_case <- function(family, estimator, n) {
  offset <- estimator %in% c("gpd", "moment")
  first <- if (offset) identity else function(gamma) 1 / gamma
  paths <- repeated(100, function() {
    path <- tail_fit(family$draw(n), estimator, trim = 0)$selection$curve
    estimate <- first(path$gamma)
    list(list(k = path$k, estimate = estimate, variance = (path$se * estimate / path$gamma)^2))
  })
  # "gpd" is used more than the others together.
  list(
    paths = paths, truth = first(family$gamma), weight = if (estimator == "gpd") 3 else 1,
    allowance = if (offset) "allowance" else "from_zero"
  )
}

cases <- unlist(lapply(names(law_families), function(estimator) {
  tuning <- Filter(function(family) family$set %in% c("tuning", "seen"), law_families[[estimator]])
  c(lapply(tuning, draw_case, estimator, 1000), lapply(tuning, draw_case, estimator, 1e4))
}), recursive = FALSE)

replay <- function(case, constants) {
  runs <- vapply(case$paths, function(path) {
    rule <- reference_trials(path$k, path$estimate, path$variance, constants, case$allowance)
    c(abs(path$estimate[rule$used] - case$truth), sqrt(path$variance[rule$used] * rule$factor))
  }, double(2))
  past <- pmax(0, runs[1, ] - 1.96 * runs[2, ])
  c(
    rmse = sqrt(mean(runs[1, ]^2)), coverage = mean(past == 0),
    score = mean(2 * 1.96 * runs[2, ] + 40 * past)
  )
}

# The loss joins the error, the interval score, and any coverage that is short of 93%.
judge <- function(constants) {
  found <- as.data.frame(do.call(rbind, parallel::mclapply(cases, replay, constants)))
  average <- function(x) stats::weighted.mean(x, vapply(cases, `[[`, 0, "weight"))
  c(
    constants,
    rmse = exp(average(log(found$rmse))), coverage = average(found$coverage),
    loss = average(log(found$rmse) + log(found$score) / 2 + 4 * pmax(0, 0.93 - found$coverage))
  )
}

options(mc.cores = workers)
best <- stats::optim(
  double(5), function(change) judge(trial_constants * exp(change))[["loss"]],
  control = list(maxit = 100, parscale = rep(4, 5))
)
found <- rbind(judge(trial_constants), judge(trial_constants * exp(best$par)))
report(data.frame(constants = c("in the package", "refitted"), found), "tune-laws")
