# What does a sweep of the pump's power gain over its separate runs, and what does it show?
source("bench/common.R")
source("bench/laboratory.R")
set.seed(bench_seed(1))

power <- c(10, 15, 20, 25, 30)

runs_at <- function(gammas, pump, n = 1e4, ...) {
  lapply(gammas, function(gamma) laboratory(n, pump, gamma, limit = 1e6, ...))
}

cases <- list(
  list(pump = "thermal", top = 3), list(pump = "bsv", top = 3), list(pump = "thermal", top = 1.5),
  list(pump = "bsv", top = 4.5, n = 2000), list(pump = "thermal", top = 2, pump_noise = 0.3),
  list(pump = "bsv", top = 2, pump_noise = 1.5)
)
report(rows_of(cases, function(case) {
  truth <- case$top * power / max(power)
  found <- repeated(200, function() {
    sweep <- scg_sweep(
      do.call(runs_at, c(list(truth), case[names(case) != "top"])), power, case$pump
    )
    model <- scg_model(case$pump, case$top * 22 / 30, pump_noise = c(case$pump_noise, 1)[1])
    far <- quantile(sweep, 1e-5, power = 22, lower.tail = FALSE)
    with(sweep$runs, c(
      gamma - truth, separate - truth, covers(sweep$conf_int, case$top / 30),
      covers(far[c("conf_low", "conf_high")], qscg(1e-5, model, lower.tail = FALSE)),
      diff(log(sweep$conf_int)) / 2, sweep$proportionality$p_value < 0.01, glance(sweep)$ok
    ))
  })
  error <- sqrt(rowMeans(found[1:10, ]^2, na.rm = TRUE))
  data.frame(
    case = paste(names(case), case, collapse = ", "), error = error[5] / case$top,
    best_ratio = min(error[1:5] / error[6:10]), worst_ratio = max(error[1:5] / error[6:10]),
    stats::setNames(
      as.list(rowMeans(found[11:15, ])),
      c("covers", "quantile_covers", "half_width", "flagged", "passes")
    )
  )
}), "sweep", 2)

# gamma at the highest power falls short of the line through the lowest by so much.
report(rows_of(c(0.05, 0.1, 0.2, 0.3), function(short) {
  bend <- short / (20 - 30 * short)
  truth <- 0.1 * power / (1 + bend * power)
  flagged <- function(pump) {
    mean(repeated(100, function() {
      grepl("proportionality", glance(scg_sweep(runs_at(truth, pump), power, pump))$failed)
    }))
  }
  data.frame(short, thermal = flagged("thermal"), bsv = flagged("bsv"))
}), "sweep-levelling", 2)

# The strongest run alone, against the sweep, each with the modes free.
cases <- data.frame(
  pump = rep(c("thermal", "bsv"), 3:2), modes = c(1, 2, 4, 1, 3), top = c(3, 2, 1, 3, 2)
)
report(cbind(cases, t(mapply(function(pump, modes, top) {
  rowMeans(repeated(100, function() {
    runs <- runs_at(top * power / 30, pump, modes = modes)
    sweep <- scg_sweep(runs, power, pump, free = "modes")
    alone <- scg_fit(runs[[5]], pump, free = "modes")
    ends <- confint(sweep, "modes")
    c(
      error = log(coef(sweep)[["modes"]] / modes)^2,
      error_alone = log(coef(alone)[["modes"]] / modes)^2,
      covers = covers(ends, modes), names_it = ends[1] > modes - 1 && ends[2] < modes + 1,
      gamma_error = log(sweep$gamma_per_power * 30 / top)^2,
      gamma_error_alone = log(alone$gamma / top)^2
    )
  }))^c(0.5, 0.5, 1, 1, 0.5, 0.5)
}, cases$pump, cases$modes, cases$top))), "sweep-modes", 2)
