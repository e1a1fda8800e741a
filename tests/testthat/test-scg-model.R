models <- list(
  scg_model("thermal", 2), scg_model("bsv", 2, limit = 1e6),
  scg_model("thermal", 1, pump_noise = 0),
  scg_model("bsv", 1, pump_noise = 0, floor = 0), scg_model("bsv", 3, 5, 0.2, 100, 1e5, 2000),
  scg_model("thermal", 0.5, 1e-9, 2, 0, Inf, 0)
)

test_that("pscg agrees with a million simulated values", {
  for (model in models) {
    x <- seeded(1, rscg(1e6, model))
    p <- c(1e-4, 0.01, 0.2, 0.5, 0.8, 0.9, 0.99, 0.9999)
    found <- pscg(quantile(x, p, names = FALSE), model)
    expect_lt(max(abs(found - p) / sqrt(p * (1 - p) / 1e6)), 4)
  }
})

test_that("pscg agrees with direct integration over the pump", {
  for (pump in c("thermal", "bsv")) {
    for (noise in c(0.05, 1)) {
      model <- scg_model(pump, 2, pump_noise = noise, floor = 0, detector_noise = 0)
      direct <- function(x) {
        t <- asinh(sqrt(x / 200))
        inner <- function(v) {
          2 * v * dgamma(v^2, if (pump == "bsv") 0.5 else 1) *
            (pnorm(v^2 - t, sd = noise) + pnorm(-v^2 - t, sd = noise))
        }
        part <- function(a, b) integrate(inner, a, b, rel.tol = 1e-11, abs.tol = 0)$value
        part(0, sqrt(t)) + part(sqrt(t), sqrt(t + 50))
      }
      x <- 10^c(-1, 2, 4, 8, 14)
      expect_lt(max(abs(pscg(x, model, lower.tail = FALSE) / sapply(x, direct) - 1)), 1e-8)
    }
  }
})

test_that("the far tail is the paper's asymptote, for both of its noise settings", {
  x <- 10^c(12, 30, 300)
  for (noise in 0:1) {
    model <- scg_model("thermal", 2, pump_noise = noise)
    paper <- (exp(-noise^2) * 4 * x / 200)^-0.5 * (1 - 200 / (4 * x))
    expect_equal(pscg(x, model, lower.tail = FALSE) / paper, rep(1, 3), tolerance = 1e-9)
    expect_equal(scg_asymptote(x, model) / paper, rep(1, 3))
    bsv <- scg_model("bsv", 2, pump_noise = noise)
    expect_equal(pscg(1e300, bsv, FALSE) / scg_asymptote(1e300, bsv), 1, tolerance = 0.005)
  }
  quiet <- scg_model("thermal", 1, pump_noise = 0, detector_noise = 0)
  expect_equal(pscg(1e5, quiet, FALSE) / scg_asymptote(1e5, quiet), 1, tolerance = 1e-5)
  steep <- scg_model("thermal", 0.1, pump_noise = 0)
  expect_equal(pscg(1e300, steep, FALSE, log.p = TRUE), -10 * log(4e300 / 200))
})

test_that("dscg is the derivative of pscg, and qscg its inverse, far into both tails", {
  for (model in models) {
    for (lower in c(TRUE, FALSE)) {
      log_p <- c(-100, -20, -5, -1, -0.3)
      x <- qscg(log_p, model, lower, log.p = TRUE)
      expect_equal(pscg(x, model, lower, log.p = TRUE), log_p, tolerance = 1e-7)
      step <- 1e-4 * exp(log_p - dscg(x, model, log = TRUE))
      slope <- (pscg(x + step, model, lower) - pscg(x - step, model, lower)) / (2 * step)
      expect_equal(abs(slope) / dscg(x, model), rep(1, 5), tolerance = 1e-4)
    }
  }
})

test_that("without detector noise the floor and the limit are point masses", {
  model <- scg_model("thermal", 2, pump_noise = 0, limit = 1e6, detector_noise = 0)
  above <- exp(-asinh(sqrt(c(1e3, 1e6) / 200)))
  expect_equal(pscg(c(999, 1e3, 1e6 - 1e-6, 1e6), model), c(0, 1 - above, 1))
  expect_identical(qscg(c(0, 0.5, 0.999, 1), model), c(1e3, 1e3, 1e6, 1e6))
})

test_that("the functions behave as R's own distributions do", {
  model <- models[[1]]
  expect_identical(pscg(c(a = -Inf, b = NA, c = Inf), model), c(a = 0, b = NA, c = 1))
  expect_identical(qscg(c(0, 1), model), c(-Inf, Inf))
  expect_identical(dscg(numeric(), model), numeric())
  expect_identical(rscg(0, model), numeric())
  expect_warning(expect_identical(qscg(2, model), NaN), class = "roguetail_warning")
  expect_identical(scg_model("bsv", rate = 4), scg_model("bsv", 0.5))
  expect_refused(scg_model("bsv"), "argument", "gamma")
  expect_refused(scg_model("laser", 1), "argument", "pump")
  expect_refused(scg_model("bsv", 1, limit = 10), "argument", "above `floor`")
  expect_refused(pscg(1, list()), "argument", "scg_model")
})

benches <- list(
  scg_model("thermal", 2, modes = 3, offset = -700), scg_model("bsv", 2, depletion = 1e5),
  scg_model("bsv", 5, modes = 2.6, offset = 40, depletion = 5e3),
  scg_model("thermal", 0.4, modes = 20.5, depletion = 1e6, limit = 9.99e5)
)

test_that("modes, depletion and the offset act in that order, on the released random stream", {
  literal <- function(n, shape, depletion, offset) {
    y <- 200 * sinh(rgamma(n, shape, 1) + rnorm(n))^2
    pmin(pmax(y / (1 + y / depletion), 1e3), 5e4) + rnorm(n, sd = 1e3) + offset
  }
  model <- scg_model("bsv", 2, limit = 5e4, modes = 3, offset = -20, depletion = 1e5)
  expect_equal(seeded(1, rscg(500, model)), seeded(1, literal(500, 1.5, 1e5, -20)))
  plain <- scg_model("thermal", 2, limit = 5e4)
  expect_equal(seeded(1, rscg(500, plain)), seeded(1, literal(500, 1, Inf, 0)))
  for (model in benches) {
    x <- seeded(1, rscg(3e5, model))
    p <- c(1e-3, 0.2, 0.5, 0.9, 0.99, 0.9999)
    found <- pscg(quantile(x, p, names = FALSE), model)
    expect_lt(max(abs(found - p) / sqrt(p * (1 - p) / 3e5)), 4)
  }
})

test_that("any number of modes agrees with direct integration over the pump", {
  for (modes in c(0.05, 1.3, 2, 5, 9, 40.5)) {
    for (noise in c(0, 0.05, 1, 3)) {
      model <- scg_model("thermal", 0.8, 1, noise, 0, Inf, 0, modes = modes)
      direct <- function(t) {
        inner <- function(v) {
          pump <- exp(v)
          past <- pnorm(pump - t, sd = noise) + pnorm(-pump - t, sd = noise)
          pump * dgamma(pump, modes, 2.5) * past
        }
        ends <- log(c(1e-300, 1e-30, 1e-3, t / 2, t, t + 1, t + 30, t + 200))
        part <- function(a, b) integrate(inner, a, b, rel.tol = 1e-11, abs.tol = 0)$value
        sum(mapply(part, ends[-8], ends[-1]))
      }
      t <- c(0.1, 2, 9, 25)
      expect_lt(max(abs(pscg(sinh(t)^2, model, FALSE) / sapply(t, direct) - 1)), 1e-8)
    }
  }
  quiet <- scg_model("bsv", 2, 1, 0, 0, Inf, 0, modes = 7)
  expect_equal(pscg(1e-8, quiet, log.p = TRUE), pgamma(asinh(1e-4), 3.5, log.p = TRUE))
  expect_equal(pscg(1e5, scg_model("bsv", 2, modes = 2)), pscg(1e5, scg_model("thermal", 2)))
})

test_that("d, p and q agree with each other up to and past the depletion", {
  for (model in benches) {
    for (lower in c(TRUE, FALSE)) {
      log_p <- c(-60, -8, -3, -0.5)
      x <- qscg(log_p, model, lower, log.p = TRUE)
      expect_equal(pscg(x, model, lower, log.p = TRUE), log_p, tolerance = 1e-7)
      step <- 1e-4 * exp(log_p - dscg(x, model, log = TRUE))
      slope <- (pscg(x + step, model, lower) - pscg(x - step, model, lower)) / (2 * step)
      expect_equal(abs(slope) / dscg(x, model), rep(1, 4), tolerance = 1e-4)
    }
  }
  quiet <- scg_model("thermal", 2, 200, 0, 0, Inf, 0, offset = 5, depletion = 1e4)
  expect_equal(pscg(c(5005, 10005), quiet, FALSE), c(exp(-asinh(sqrt(1e4 / 200))), 0))
  expect_identical(qscg(0:1, quiet), c(5, 10005))
  expect_identical(dscg(2e4, quiet), 0)
})

test_that("the asymptote holds with modes, an offset and depletion", {
  model <- scg_model("thermal", 2, modes = 2.5, offset = 1e280, depletion = 1e290)
  expect_equal(scg_asymptote(5e289, model) / pscg(5e289, model, FALSE), 1, tolerance = 0.005)
  expect_identical(scg_asymptote(2e290, model), 0)
})

test_that("a model saved without the three has their defaults, and bad ones are refused", {
  saved <- structure(unclass(models[[2]])[1:8], class = "scg_model")
  expect_identical(pscg(1e4, saved), pscg(1e4, models[[2]]))
  expect_identical(seeded(1, rscg(5, saved)), seeded(1, rscg(5, models[[2]])))
  expect_refused(scg_model("bsv", 1, modes = 0), "argument", "modes")
  expect_refused(scg_model("bsv", 1, offset = NA), "argument", "offset")
  expect_refused(scg_model("bsv", 1, depletion = 10), "argument", "above `floor`")
  for (modes in c(2e-8, 9e7)) {
    p <- pscg(c(-1e4, 1e3, 1e300), scg_model("bsv", 1, modes = modes))
    expect_true(all(p >= 0 & p <= 1) && !is.unsorted(p))
  }
})
