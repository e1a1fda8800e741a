#' The supercontinuum model
#'
#' The paper's model of the intensity that a detector records after supercontinuum generation:
#' \deqn{X = \min(\max(K \sinh^2(I + \omega_1), l), L) + \omega_2.}
#' The pump's intensity \eqn{I} is exponential (thermal light), or gamma with shape 1/2 (bright
#' squeezed vacuum, BSV), with rate \eqn{2 / \gamma}. The noises \eqn{\omega_1} and \eqn{\omega_2}
#' are Gaussian with mean 0. The defaults are the paper's settings, in photons.
#'
#' @details
#' Probabilities are computed on the log scale, and keep their relative accuracy far into both
#' tails. Without detector noise the law has point masses at `floor` and `limit`: `pscg()` jumps
#' there, and `dscg()` is the density of the rest.
#'
#' `scg_asymptote()` is the paper's form of \eqn{P(X > x)} for large \eqn{x} below the limit. With
#' \eqn{\lambda} the rate and \eqn{K' = K e^{\lambda \sigma_1^2}}, for a thermal pump it is
#' \deqn{(4 x / K')^{-\lambda / 2} (1 - \lambda K / (4x)).}
#' For BSV it is \eqn{(4 x / K')^{-\lambda / 2} / \sqrt{\pi \lambda t}} with
#' \eqn{t = \ln(4x / K) / 2}, which is approached only as fast as \eqn{1 / \ln x}.
#'
#' @param pump A string: `"thermal"` or `"bsv"`.
#' @param gamma A positive number: the extreme value index.
#' @param gain A positive number, \eqn{K}.
#' @param pump_noise A number, zero or more: the standard deviation \eqn{\sigma_1} of
#'   \eqn{\omega_1}.
#' @param floor A number, zero or more: the noise floor \eqn{l}.
#' @param limit A number above `floor`, or `Inf`: the saturation limit \eqn{L}.
#' @param detector_noise A number, zero or more: the standard deviation \eqn{\sigma_2} of
#'   \eqn{\omega_2}.
#' @param rate A positive number in place of `gamma`: the pump's rate, \eqn{2 / \gamma}.
#' @param model The result of `scg_model()`.
#' @param n A whole number: how many values to simulate.
#' @param x,q Numeric vectors of readings.
#' @param p A numeric vector of probabilities.
#' @param log,log.p `TRUE` or `FALSE`: are densities or probabilities logarithms?
#' @param lower.tail `TRUE` for \eqn{P(X \le q)}, or `FALSE` for \eqn{P(X > q)}.
#' @return `scg_model()` returns a list of its parameters, of class `scg_model`. The others return
#'   numeric vectors, with `NA` wherever their input has one. A probability outside \eqn{[0, 1]}
#'   gives `NaN`, with a warning.
#' @references The paper (see [roguetail-package]), sections 4.1 and 4.2.
#' @seealso [scg_fit()], [tail_distributions]
#' @examples
#' model <- scg_model("thermal", gamma = 2)
#' model
#' rscg(3, model)
#' pscg(1e8, model, lower.tail = FALSE)
#' scg_asymptote(1e8, model)
#' qscg(c(0.5, 0.999), model)
#' dscg(1e4, model)
#' @export
scg_model <- function(pump = c("thermal", "bsv"), gamma, gain = 200, pump_noise = 1, floor = 1e3,
                      limit = Inf, detector_noise = 1e3, rate = NULL) {
  pump <- check_choice(pump, "pump", pumps)
  if (missing(gamma) == is.null(rate)) {
    fail("argument", "Give one of `gamma` and `rate`: gamma = 2 / rate.")
  }
  if (!is.null(rate)) gamma <- 2 / check_between(rate, "rate", 2e-4, 2e4)
  gamma <- check_between(gamma, "gamma", 1e-4, 1e4)
  model <- list(
    pump = pump, gamma = gamma, rate = as.double(rate %||% (2 / gamma)),
    gain = check_positive(gain, "gain"),
    pump_noise = check_positive(pump_noise, "pump_noise", zero = TRUE),
    floor = check_positive(floor, "floor", zero = TRUE),
    limit = check_positive(limit, "limit", infinite = TRUE),
    detector_noise = check_positive(detector_noise, "detector_noise", zero = TRUE)
  )
  if (model$pump_noise > 100) {
    fail_argument("pump_noise", "at most 100", pump_noise, "It is in the unit of sinh's argument.")
  }
  if (model$limit <= model$floor) fail_argument("limit", "above `floor`", limit)
  structure(model, class = "scg_model")
}

pumps <- c("thermal", "bsv")
pump_labels <- c(thermal = "thermal", bsv = "bright squeezed vacuum")
pump_shapes <- c(thermal = 1, bsv = 0.5)

#' @export
print.scg_model <- function(x, ...) {
  values <- unlist(x[-1])
  writeLines(c(
    sprintf("Supercontinuum model with a %s pump", pump_labels[[x$pump]]),
    sprintf("  %s  %g", format(names(values)), values)
  ))
  invisible(x)
}

# nolint start: object_name_linter.

#' @rdname scg_model
#' @export
rscg <- function(n, model) {
  check_class(model, "model", "scg_model")
  n <- check_count(n, "n", 0)
  intensity <- stats::rgamma(n, pump_shapes[[model$pump]], model$rate)
  signal <- (sqrt(model$gain) * sinh(intensity + stats::rnorm(n, sd = model$pump_noise)))^2
  pmin(pmax(signal, model$floor), model$limit) + stats::rnorm(n, sd = model$detector_noise)
}

#' @rdname scg_model
#' @export
dscg <- function(x, model, log = FALSE) {
  check_class(model, "model", "scg_model")
  from_log(core(core_log_density(check_numbers(x, "x"), model)), x, log, "log")
}

#' @rdname scg_model
#' @export
pscg <- function(q, model, lower.tail = TRUE, log.p = FALSE) {
  check_class(model, "model", "scg_model")
  lower <- check_flag(lower.tail, "lower.tail")
  from_log(core(core_log_probability(check_numbers(q, "q"), model, lower)), q, log.p, "log.p")
}

#' @rdname scg_model
#' @export
qscg <- function(p, model, lower.tail = TRUE, log.p = FALSE) {
  check_class(model, "model", "scg_model")
  lower <- check_flag(lower.tail, "lower.tail")
  shaped_like(core(core_quantile(log_probabilities(p, log.p), model, lower)), p)
}

# nolint end

#' @rdname scg_model
#' @export
scg_asymptote <- function(q, model) {
  check_class(model, "model", "scg_model")
  q <- check_numbers(q, "q")
  if (any(q <= model$gain / 4, na.rm = TRUE)) {
    fail("argument", "The asymptote is for large readings. Use `q` above `gain` / 4, or `pscg()`.")
  }
  t <- (log(q) - log(model$gain / 4)) / 2
  leading <- exp(model$rate * (model$rate * model$pump_noise^2 / 2 - t))
  if (model$pump == "thermal") {
    leading * (1 - model$rate * model$gain / q / 4)
  } else {
    leading / sqrt(pi * model$rate * t)
  }
}
