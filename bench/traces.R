# extract_pulses() on simulated oscilloscope traces of 10,000 pulses, and its speed.
source("bench/common.R")
source("bench/laboratory.R")
set.seed(bench_seed(1402))

# Heights in codes, with a share of them past the top of an 8-bit range.
sources <- list(
  thermal = list(draw = function(n) laboratory(n, floor = 0, noise = 0), clipped = 0.02),
  bsv = list(draw = function(n) laboratory(n, "bsv", floor = 0, noise = 0), clipped = 0.005),
  "Pareto 1" = list(draw = function(n) 1 / runif(n), clipped = 0.005),
  "Pareto 0.5" = list(draw = function(n) runif(n)^-0.5, clipped = 0.001)
)

# The simplest rule, which is told the period and the polarity: each period's highest sample, less
# the median of the trace.
highest <- function(trace, count, polarity) {
  trace <- polarity * trace
  ends <- round(seq(0, length(trace), length.out = count + 1))
  peaks <- as.vector(tapply(trace, rep(seq_len(count), diff(ends)), max))
  replace(peaks - stats::median(trace), peaks == max(trace), Inf)
}

measure <- function(case, source = "thermal", ..., measure = "peak", segments = FALSE) {
  scope <- list(...)
  law <- sources[[source]]
  scale <- 220 / stats::quantile(law$draw(1e6), 1 - law$clipped)
  least <- 10 * max(1, scope$noise)
  runs <- repeated(300, function() {
    heights <- scale * law$draw(1e4)
    polarity <- sample(c(-1, 1), 1)
    trace <- do.call(oscilloscope, c(list(heights, polarity = polarity), scope))
    input <- if (segments) matrix(trace, 1e4, byrow = TRUE) else trace
    pulses <- extract_pulses(input, measure = measure)
    # Hill's estimate, down to 10 times the noise, with the same ranks for both.
    gap <- function(values) {
      hill <- function(x) tail_fit(x, k = sum(heights > least), trim = sum(values == Inf))$gamma
      hill(values) / hill(heights) - 1
    }
    # An ideal meter has the same range, and as much noise as is left in the faint pulses.
    unit <- stats::median((pulses / heights)[heights > 50 & pulses < Inf])
    noise <- stats::mad((pulses / unit - heights)[heights < stats::median(heights)])
    meter <- replace(heights + noise * rnorm(1e4), heights > 220, Inf)
    default <- tail_fit(pulses)$gamma
    c(
      gap = gap(pulses), highest = gap(highest(trace, 1e4, polarity)),
      default = default / tail_fit(heights)$gamma - 1,
      meter = tail_fit(meter)$gamma / tail_fit(heights)$gamma - 1,
      all = length(pulses) == 1e4
    )
  })
  data.frame(
    case, source,
    "every pulse" = mean(runs["all", ]), "mean gap" = mean(runs["gap", ]),
    "within 2%" = mean(abs(runs["gap", ]) <= 0.02), "highest sample" = mean(runs["highest", ]),
    "default's gap" = mean(runs["default", ]), "ideal meter's" = mean(runs["meter", ]),
    check.names = FALSE
  )
}

accuracy <- function() {
  rbind(
    rows_of(names(sources), measure, case = "as described"),
    measure("area", measure = "area"),
    measure("triggered segments", period = 32, segments = TRUE),
    measure(
      "no ringing, period 9.37, width 0.8",
      response = "gaussian", period = 9.37, width = 0.8
    ),
    measure(
      "overlapping, period 12.37, width 2", "Pareto 0.5",
      response = "gaussian", period = 12.37, width = 2
    ),
    measure("slow decay, period 41.3, width 2", response = "decay", period = 41.3, width = 2),
    measure("jitter of one width", jitter = 1.5),
    measure("wandering phase, drift 15", "Pareto 1", wander = 0.05, drift = 15),
    measure("slow noise of 2 codes", "Pareto 1", noise = 2, colour = 0.7)
  )
}

speed <- function() {
  race <- function(case, trace) {
    force(trace)
    data.frame(
      case,
      "time over sort()'s" = seconds(function() extract_pulses(trace), 3) /
        seconds(function() sort(trace), 3), check.names = FALSE
    )
  }
  train <- function(period, ...) oscilloscope(2 / runif(1e7 / period), period, ...)
  rbind(
    race("period 6.3", train(6.3, width = 0.7, jitter = 0.1, response = "gaussian")),
    race("period 23.7", train(23.7)),
    race("period 23.7, not digitised", jitter(train(23.7), amount = 0.5)),
    race("period 1,000.4", train(1000.4, width = 20)),
    race("segments of 50, in rows", matrix(train(50), ncol = 50, byrow = TRUE)),
    race("no period", train(40, wander = 20))
  )
}

parts <- list(accuracy = accuracy, speed = speed)
asked <- commandArgs(TRUE)
for (name in if (length(asked)) asked else names(parts)) {
  report(parts[[name]](), paste0("traces-", name))
}
