#' The supercontinuum model
#'
#' The model of Rácz and others (2020) for the intensity that a detector records after
#' supercontinuum generation, with three things that a real bench adds: several modes, depletion and
#' an offset.
#' \deqn{Y = K \sinh^2(I + \omega_1), \quad
#'   X = \min(\max(Y / (1 + Y / D), l), L) + \omega_2 + b.}
#' The pump's intensity \eqn{I} has a gamma law with rate \eqn{2 / \gamma}. With \eqn{M} modes, its
#' shape is \eqn{M} for thermal light, and \eqn{M / 2} for bright squeezed vacuum (BSV). The noises
#' \eqn{\omega_1} and \eqn{\omega_2} are Gaussian with mean 0. The defaults are their settings, in
#' photons.
#'
#' @details
#' Probabilities are computed on the log scale, and keep their relative accuracy far into both
#' tails. Without detector noise the law has point masses at `floor` and `limit`: `pscg()` jumps
#' there, and `dscg()` is the density of the rest.
#'
#' `scg_asymptote()` is the asymptotic form of \eqn{P(X > x)} for large \eqn{x} below the limit.
#' With \eqn{\lambda} the rate and \eqn{K' = K e^{\lambda \sigma_1^2}}, for a shape of 1 it is
#' \deqn{(4 x / K')^{-\lambda / 2} (1 - \lambda K / (4x)).}
#' For another shape \eqn{a} it is \eqn{(4 x / K')^{-\lambda / 2} (\lambda t)^{a - 1} / \Gamma(a)}
#' with \eqn{t = \ln(4x / K) / 2}, which is approached only as fast as \eqn{1 / \ln x}. An offset
#' and depletion are first taken out of \eqn{x}.
#'
#' @section The number of modes:
#' The output hardly shows how many modes the pump has, but the pump does. Record its energy for
#' each pulse, subtract the baseline, and take `g2 <- mean(pump^2) / mean(pump)^2`, as
#' [rogue_stats()] does. That is 1 + 1 / shape, so
#'
#' | pump | `modes` |
#' |---|---|
#' | thermal | `1 / (g2 - 1)` |
#' | BSV | `2 / (g2 - 1)` |
#'
#' The result need not be a whole number. If the pump's detector is noisy, subtract the noise's
#' variance from `mean(pump^2)` first.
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
#' @param modes A positive number, \eqn{M}, from 1e-8 to 1e8: the modes of the pump.
#' @param offset A finite number, \eqn{b}: the baseline, which is the mean reading with no light.
#' @param depletion A number above `floor`, or `Inf`: the output \eqn{D} at which the pump is used
#'   up. Unlike the limit, it is part of the physics, and it bends the tail well below itself.
#' @param model The result of `scg_model()`.
#' @param n A whole number: how many values to simulate. A longer vector stands for its length.
#' @param x,q Numeric vectors of readings.
#' @param p A numeric vector of probabilities.
#' @param log,log.p `TRUE` or `FALSE`: are densities or probabilities logarithms?
#' @param lower.tail `TRUE` for \eqn{P(X \le q)}, or `FALSE` for \eqn{P(X > q)}.
#' @return `scg_model()` returns a list of its parameters, of class `scg_model`. The others return
#'   numeric vectors, with `NA` or `NaN` wherever their input has that. A probability outside
#'   \eqn{[0, 1]} gives `NaN`, with a warning.
#' @references [Rácz and others (2020)][roguetail-package], sections 4.1 and 4.2.
#' @seealso [scg_fit()], [tail_distributions]
#' @examples
#' model <- scg_model("thermal", gamma = 2)
#' model
#' rscg(3, model)
#' pscg(1e8, model, lower.tail = FALSE)
#' scg_asymptote(1e8, model)
#' qscg(c(0.5, 0.999), model)
#' dscg(1e4, model)
#'
#' pump <- rgamma(1e4, shape = 2) # the simulated energies of a thermal pump
#' g2 <- mean(pump^2) / mean(pump)^2
#' scg_model("thermal", gamma = 2, modes = 1 / (g2 - 1), offset = -300, depletion = 1e8)
#' @export
scg_model <- function(pump = c("thermal", "bsv"), gamma, gain = 200, pump_noise = 1, floor = 1e3,
                      limit = Inf, detector_noise = 1e3, rate = NULL, modes = 1, offset = 0,
                      depletion = Inf) {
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
    detector_noise = check_positive(detector_noise, "detector_noise", zero = TRUE),
    modes = check_between(modes, "modes", 1e-8, 1e8), offset = check_finite(offset, "offset"),
    depletion = check_positive(depletion, "depletion", infinite = TRUE)
  )
  if (model$pump_noise > 100) {
    fail_argument("pump_noise", "at most 100", pump_noise, "It is in the unit of sinh's argument.")
  }
  for (end in c("limit", "depletion")) {
    if (model[[end]] <= model$floor) fail_argument(end, "above `floor`", model[[end]])
  }
  structure(model, class = "scg_model")
}

pumps <- c("thermal", "bsv")
pump_labels <- c(thermal = "thermal", bsv = "bright squeezed vacuum")

# What the model of Racz, Ruppert and Filip (2020) assumes. A model that was saved without these has
# them too.
ideal_bench <- c(modes = 1, offset = 0, depletion = Inf)

complete_model <- function(model) {
  check_class(model, "model", "scg_model")
  absent <- setdiff(names(ideal_bench), names(model))
  replace(model, absent, as.list(ideal_bench[absent]))
}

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
  model <- complete_model(model)
  core(core_draw_model(check_draws(n), model))
}

#' @rdname scg_model
#' @export
dscg <- function(x, model, log = FALSE) {
  model <- complete_model(model)
  from_log(core(core_log_density(check_numbers(x, "x"), model)), x, log, "log")
}

#' @rdname scg_model
#' @export
pscg <- function(q, model, lower.tail = TRUE, log.p = FALSE) {
  model <- complete_model(model)
  lower <- check_flag(lower.tail, "lower.tail")
  from_log(core(core_log_probability(check_numbers(q, "q"), model, lower)), q, log.p, "log.p")
}

#' @rdname scg_model
#' @export
qscg <- function(p, model, lower.tail = TRUE, log.p = FALSE) {
  model <- complete_model(model)
  lower <- check_flag(lower.tail, "lower.tail")
  shaped_like(core(core_quantile(log_probabilities(p, log.p), model, lower)), p)
}

# nolint end

#' @rdname scg_model
#' @export
scg_asymptote <- function(q, model) {
  model <- complete_model(model)
  shaped_like(core(core_asymptote(check_numbers(q, "q"), model)), q)
}
