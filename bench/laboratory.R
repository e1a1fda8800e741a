# A simulated optical bench, built from fields and not from the package's model.

# Each quadrature of each mode is Gaussian. Thermal light has two, and squeezed vacuum one.
pump_energy <- function(n, pump, modes, gamma) {
  quadratures <- modes * if (pump == "thermal") 2 else 1
  whole <- floor(quadratures)
  rest <- if (quadratures > whole) rchisq(n, quadratures - whole) else 0
  (rowSums(matrix(rnorm(n * whole)^2, n)) + rest) * gamma / 4
}

# One reading for each pulse, in photons.
laboratory <- function(n, pump = "thermal", gamma = 2, modes = 1, offset = 0, depletion = Inf,
                       gain = 200, pump_noise = 1, floor = 1e3, noise = 1e3, limit = Inf) {
  amplitude <- pump_energy(n, pump, modes, gamma) + pump_noise * rnorm(n)
  light <- gain * (cosh(2 * amplitude) - 1) / 2
  light <- light / (1 + light / depletion)
  offset + pmin(pmax(light, floor), limit) + noise * rnorm(n)
}

dark_run <- function(n, offset = 0, noise = 1e3) offset + noise * rnorm(n)

# A detector's response to a pulse at time 0, with a height of about 1.
responses <- list(
  gaussian = function(t, width) exp(-t^2 / (2 * width^2)),
  ringing = function(t, width) {
    exp(-t^2 / (2 * width^2)) -
      0.4 * (t > 1.5 * width) * exp(-(t - 1.5 * width) / (2.5 * width)) * sin(t / width - 1.5)
  },
  decay = function(t, width) {
    1.9 * pnorm(t, sd = width / 2) * exp(-pmax(t + width / 2, 0) / (1.5 * width))
  }
)

# An oscilloscope's codes. `heights`, `noise` and `drift` are in codes, and the rest in samples.
# `wander` is the step of a random walk in the pulses' times.
oscilloscope <- function(heights, period = 23.7, width = 1.5, response = "ringing", jitter = 0.3,
                         wander = 0, noise = 1, colour = 0, drift = 4, polarity = 1, bits = 8) {
  count <- length(heights)
  size <- round(count * period)
  walk <- cumsum(rnorm(count, sd = wander))
  due <- (seq_len(count) - 0.5) * period + walk - walk[count] * seq_len(count) / count
  times <- due + rnorm(count, sd = jitter)
  light <- double(size)
  for (lag in -ceiling(6 * width):ceiling(min(30 * width, 2 * period))) {
    at <- round(times) + lag
    inside <- at >= 1 & at <= size
    at <- at[inside]
    light[at] <- light[at] + heights[inside] * responses[[response]](at - times[inside], width)
  }
  white <- rnorm(size, sd = noise * sqrt(1 - colour^2))
  hiss <- as.vector(stats::filter(white, colour, "recursive"))
  turns <- seq_len(size) / size
  base <- 0.12 * 2^bits + drift * (sin(2 * pi * (7 * turns + runif(1))) + turns - 0.5)
  codes <- pmin(pmax(round(base + light + hiss), 0), 2^bits - 1)
  if (polarity > 0) codes else 2^bits - 1 - codes
}
