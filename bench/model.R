# scg_fit(): accuracy and coverage under the model, and what a wrong model costs. n = 10,000.
source("bench/common.R")
source("bench/families.R")
use_workers()
set.seed(bench_seed(403))

# `draw` simulates the data, and `...` goes to scg_fit().
measure <- function(case, gamma, draw, ..., samples = 300) {
  args <- list(...)
  force(draw)
  runs <- future.apply::future_replicate(scaled(samples), {
    fit <- do.call(scg_fit, c(list(draw(1e4)), args))
    failed <- stats::setNames(!fit$diagnostics$ok, fit$diagnostics$check)
    c(
      plain = fit$maximum[["gamma"]] / gamma - 1, warned = fit$rival$loglik > fit$loglik - 2,
      error = fit$gamma / gamma - 1, covered = fit$conf_int[1] <= gamma && gamma <= fit$conf_int[2],
      any = any(failed), failed
    )
  })
  share <- rowMeans(runs)
  data.frame(
    case,
    "rel. RMSE" = sqrt(mean(runs["error", ]^2)), "rel. bias" = share[["error"]],
    "unpenalised RMSE" = sqrt(mean(runs["plain", ]^2)),
    coverage = share[["covered"]], "misfit flagged" = share[["model_fit"]],
    "weakly identified" = share[["identification"]], "not converged" = share[["convergence"]],
    "any check failed" = share[["any"]],
    "missed in silence" = mean(!runs["covered", ] & !runs["any", ] & !runs["warned", ]),
    check.names = FALSE
  )
}

true_model <- function(pump, gamma, ..., samples = 300) {
  settings <- unlist(list(gamma = gamma, ...))
  case <- paste0(pump, ", ", toString(paste(names(settings), "=", settings)))
  measure(case, gamma, optical(pump, gamma, ...), pump = pump, samples = samples)
}

report(rbind(
  true_model("bsv", 2, samples = 1000), true_model("bsv", 2, limit = 1e6, samples = 1000),
  true_model("thermal", 2, samples = 1000), true_model("thermal", 2, limit = 1e6, samples = 1000)
), "model-paper")

settings <- list(
  list(1), list(1.5), list(3), list(4), list(1, pump_noise = 0), list(2, pump_noise = 0),
  list(4, pump_noise = 0), list(2, gain = 20), list(2, gain = 2000),
  list(3, gain = 5000, pump_noise = 0.5), list(2, floor = 0), list(2, detector_noise = 0)
)
grid <- lapply(c("bsv", "thermal"), function(pump) {
  lapply(settings, function(setting) do.call(true_model, c(pump, setting)))
})
report(do.call(rbind, unlist(grid, recursive = FALSE)), "model-grid")

bsv <- optical("bsv", 2)
quiet <- optical("bsv", 2, detector_noise = 0)
soft <- function(n) 1e6 * tanh(quiet(n) / 1e6) + rnorm(n, sd = 1e3)
student_noise <- function(n) quiet(n) + 1e3 * rt(n, 5) / sqrt(5 / 3)
uniform_noise <- function(n) quiet(n) + 1e3 * runif(n, -sqrt(3), sqrt(3))
report(rbind(
  measure("right model, tail only", 2, bsv, "bsv", threshold = 6e3),
  measure("soft saturation", 2, soft, "bsv"),
  measure("soft saturation, level 2e5", 2, soft, "bsv", saturation = 2e5),
  measure("Student 5 noise", 2, student_noise, "bsv"),
  measure("Student 5 noise, tail only", 2, student_noise, "bsv", threshold = 1e4),
  measure("uniform noise", 2, uniform_noise, "bsv"),
  measure("uniform noise, tail only", 2, uniform_noise, "bsv", threshold = 6e3),
  measure("BSV fitted as thermal", 2, bsv, "thermal"),
  measure("thermal fitted as BSV", 2, optical("thermal", 2), "bsv")
), "model-wrong")

laws <- c(
  families[c("Burr -0.5", "Burr -1.3", "Burr -2", "Burr -1")],
  list(
    "log-logistic" = list(gamma = 1, draw = burr(1, -1)),
    "log-normal 1" = list(gamma = NA, draw = rlnorm),
    "log-normal 2.8" = list(gamma = NA, draw = function(n) rlnorm(n, sdlog = 2.8))
  )
)
other <- lapply(c("bsv", "thermal"), function(pump) {
  one <- function(name, law) measure(paste0(name, ", ", pump), law$gamma, law$draw, pump)
  do.call(rbind, Map(one, names(laws), laws))
})
report(do.call(rbind, other)[c("case", "misfit flagged", "any check failed")], "model-other-laws")
