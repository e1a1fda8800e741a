# scg_fit() on a simulated bench with several modes, a baseline and depletion, and the checks of
# gamma_mle. n = 10,000.
source("bench/common.R")
source("bench/laboratory.R")
set.seed(bench_seed(1401))

# `bench` goes to laboratory(), and the rest to scg_fit(). `dark` is the length of a dark run.
measure <- function(case, pump, bench, dark = 0, ...) {
  bench <- utils::modifyList(list(n = 1e4, pump = pump, gamma = 2), bench)
  gamma <- bench$gamma
  runs <- repeated(300, function() {
    x <- do.call(laboratory, bench)
    fit <- scg_fit(x, pump, ..., dark = if (dark > 0) dark_run(dark, bench$offset))
    failed <- fit$diagnostics$check[!fit$diagnostics$ok]
    freed <- setdiff(names(coef(fit))[-(1:5)], fit$fixed)
    truth <- c(bench, modes = 1, offset = 0, depletion = Inf)
    c(
      error = fit$gamma / gamma - 1, covered = covers(fit$conf_int, gamma),
      width = diff(fit$conf_int) / gamma, any = length(failed) > 0,
      own = if (length(freed)) covers(confint(fit, freed[1]), truth[[freed[1]]]) else NA,
      offset = "offset" %in% failed, depletion = "depletion" %in% failed, pump = "pump" %in% failed
    )
  })
  share <- rowMeans(runs)
  data.frame(
    pump, case,
    "rel. RMSE" = sqrt(mean(runs["error", ]^2)), "rel. bias" = share[["error"]],
    coverage = share[["covered"]], "rel. width" = stats::median(runs["width", ]),
    "own coverage" = share[["own"]], "offset named" = share[["offset"]],
    "depletion named" = share[["depletion"]], "pump blamed" = share[["pump"]],
    "any check failed" = share[["any"]], check.names = FALSE
  )
}

pumps <- c("thermal", "bsv")
accuracy <- c("pump", "case", "rel. RMSE", "rel. bias", "coverage")
naming <- c("offset named", "depletion named", "pump blamed", "any check failed")

parts <- list(
  modes = function() {
    rows_of(pumps, function(pump) {
      rows_of(c(1, 1.5, 2, 3, 4, 5), function(modes) {
        measure(paste("modes =", modes), pump, list(modes = modes), fixed = list(modes = modes))
      })
    })[c(accuracy, naming)]
  },
  freed = function() {
    rows_of(pumps, function(pump) {
      rbind(
        rows_of(c(-300, 2000), function(offset) {
          measure(paste("dark run, offset", offset), pump, list(offset = offset), dark = 1e3)
        }),
        rows_of(if (pump == "thermal") c(-2000, -300, 2000) else -300, function(offset) {
          measure(paste("free offset,", offset), pump, list(offset = offset), free = "offset")
        }),
        rows_of(c(1e5, 1e6, 1e8, Inf), function(level) {
          case <- paste("free depletion,", level)
          measure(case, pump, list(depletion = level), free = "depletion")
        }),
        rows_of(c(1, 3), function(modes) {
          measure(paste("free modes,", modes), pump, list(modes = modes), free = "modes")
        }),
        measure("dark run, no floor", pump, list(offset = -300, floor = 0), dark = 1e3),
        measure("free offset, no floor", pump, list(offset = -300, floor = 0), free = "offset"),
        measure(
          "free depletion, 1e+06; dark run; 2 modes given", pump,
          list(modes = 2, offset = 1000, depletion = 1e6),
          dark = 1e3, fixed = list(modes = 2), free = "depletion"
        )
      )
    })[c(accuracy, "rel. width", "own coverage", "any check failed")]
  },
  named = function() {
    faults <- list(
      list(), list(limit = 1e6), list(limit = 1e5), list(gamma = 3), list(offset = -2000),
      list(offset = -300), list(offset = 1000), list(offset = 2000), list(depletion = 1e5),
      list(depletion = 1e7), list(modes = 2), list(floor = 0), list(floor = 0, offset = -300),
      list(floor = 0, offset = 2000)
    )
    rows_of(pumps, function(pump) {
      rows_of(faults, function(fault) {
        case <- if (length(fault)) toString(paste(names(fault), "=", fault)) else "clean"
        measure(case, pump, fault)
      })
    })[c("pump", "case", "rel. bias", naming)]
  },
  loggamma = function() {
    failing <- function(true, given, k) {
      fit <- function() tail_fit(exp(rgamma(1e4, true)), est_gamma_mle(given), k)
      mean(repeated(300, function() !glance(fit())$ok))
    }
    shapes <- data.frame(true = c(0.5, 2, 5, 20, 5, 2), given = c(0.5, 2, 5, 20, 0.5, 5))
    lengths <- list("k = 500" = 500, "k = 3,000" = 3000, "k = \"auto\"" = "auto")
    cbind(shapes, lapply(lengths, function(k) mapply(failing, shapes$true, shapes$given, list(k))))
  },
  cost = function() {
    time <- function(pump, bench, ...) {
      samples <- replicate(10, do.call(laboratory, c(list(1e4, pump), bench)), simplify = FALSE)
      arguments <- list(...)
      seconds(function() for (x in samples) do.call(scg_fit, c(list(x, pump), arguments)), 3)
    }
    held <- function(pump, ...) time(pump, list(...), fixed = list(...))
    rows_of(pumps, function(pump) {
      times <- c(
        "2 modes" = held(pump, modes = 2), "2.3 modes" = held(pump, modes = 2.3),
        "offset" = held(pump, offset = 500), "depletion" = held(pump, depletion = 1e6),
        "free offset" = time(pump, list(), free = "offset"),
        "free depletion" = time(pump, list(depletion = 1e6), free = "depletion"),
        "free modes" = time(pump, list(), free = "modes")
      )
      data.frame(pump, as.list(times / time(pump, list())), check.names = FALSE)
    })
  }
)

asked <- commandArgs(TRUE)
for (name in if (length(asked)) asked else names(parts)) {
  report(parts[[name]](), paste0("optics-", name))
}
