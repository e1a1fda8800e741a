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
