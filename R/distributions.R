#' Pareto, log-gamma and harmonic-generation laws
#'
#' The paper's other distributions, under names that mask no common package. Each is an increasing
#' function of a gamma variable \eqn{G}.
#'
#' * **Pareto** (`paretotail`): \eqn{P(X > x) = (x / \mathrm{scale})^{-1/\gamma}} above `scale`.
#' * **Log-gamma** (`loggamma`): \eqn{X = \mathrm{scale} \cdot e^G}, where \eqn{G} has the given
#'   `shape` and rate \eqn{1 / \gamma}. Shape 1 is Pareto; any other adds a logarithmic correction.
#' * **Harmonic generation** (`harmonicgen`): \eqn{X = G^{\mathrm{order}}}, where \eqn{G} has the
#'   given `rate`, and shape 1 for a thermal pump or 1/2 for bright squeezed vacuum. It is
#'   heavy-tailed, but \eqn{\gamma = 0}: every moment exists.
#'
#' @inheritParams scg_model
#' @param shape,scale,order,rate Positive numbers.
#' @return A numeric vector, with `NA` wherever the input has one. A probability outside
#'   \eqn{[0, 1]} gives `NaN`, with a warning.
#' @references The paper (see [roguetail-package]), Tables 1 and 2.
#' @name tail_distributions
#' @examples
#' pparetotail(100, gamma = 2, lower.tail = FALSE)
#' qloggamma(0.99, gamma = 1, shape = 2)
#' dharmonicgen(1:3, "bsv", order = 2)
#' rparetotail(3, gamma = 0.5)
NULL

shaped_like <- function(values, input) {
  kept <- attributes(input)[c("dim", "dimnames", "names")]
  attributes(values) <- kept[lengths(kept) > 0]
  values
}

from_log <- function(logs, input, keep_log, arg) {
  shaped_like(if (check_flag(keep_log, arg)) logs else exp(logs), input)
}

log_probabilities <- function(p, is_log) {
  p <- check_numbers(p, "p")
  outside <- which(if (check_flag(is_log, "log.p")) p > 0 else p < 0 | p > 1)
  if (length(outside)) {
    caution("`p` has", counted(length(outside), "value"), "outside [0, 1]. Each gives NaN.")
    p[outside] <- NaN
  }
  if (is_log) p else log(p)
}

# A law is a gamma variable and a map: `to` goes from G to X, and `from` goes back.
loggamma_law <- function(gamma, shape, scale) {
  rate <- 1 / check_positive(gamma, "gamma")
  scale <- check_positive(scale, "scale")
  shape <- check_positive(shape, "shape")
  list(
    shape = shape, rate = rate, lowest = scale,
    to = function(g) ifelse(g < 700, scale * exp(g), exp(g + log(scale))),
    from = function(x) ifelse(x / scale < Inf, log1p((x - scale) / scale), log(x) - log(scale)),
    log_density = function(x, g) stats::dgamma(g / gamma, shape, log = TRUE) - log(gamma) - log(x)
  )
}

harmonic_law <- function(pump, order, rate) {
  shape <- pump_shapes[[check_choice(pump, "pump", pumps)]]
  order <- check_positive(order, "order")
  rate <- check_positive(rate, "rate")
  list(
    shape = shape, rate = rate, lowest = 0,
    to = function(g) g^order, from = function(x) x^(1 / order),
    log_density = function(x, g) {
      power <- if (shape == order) 0 else (shape / order - 1) * log(x)
      shape * log(rate) - lgamma(shape) - log(order) + power - rate * g
    }
  )
}

law_random <- function(law, n) {
  as.double(law$to(stats::rgamma(check_count(n, "n", 0), law$shape) / law$rate))
}

law_density <- function(law, x, keep_log) {
  x <- check_numbers(x, "x")
  inside <- pmax(x, law$lowest)
  logs <- law$log_density(inside, law$from(inside))
  logs[x < law$lowest | x == Inf] <- -Inf
  from_log(logs, x, keep_log, "log")
}

law_probability <- function(law, q, lower, keep_log) {
  g <- law$rate * law$from(pmax(check_numbers(q, "q"), law$lowest))
  logs <- stats::pgamma(g, law$shape, lower.tail = check_flag(lower, "lower.tail"), log.p = TRUE)
  from_log(logs, q, keep_log, "log.p")
}

law_quantile <- function(law, p, lower, is_log) {
  g <- stats::qgamma(
    log_probabilities(p, is_log), law$shape,
    lower.tail = check_flag(lower, "lower.tail"), log.p = TRUE
  )
  known <- !is.na(g)
  g[known] <- law$to(g[known] / law$rate)
  shaped_like(g, p)
}

# nolint start: object_name_linter.

#' @rdname tail_distributions
#' @export
rparetotail <- function(n, gamma, scale = 1) {
  law_random(loggamma_law(gamma, 1, scale), n)
}

#' @rdname tail_distributions
#' @export
dparetotail <- function(x, gamma, scale = 1, log = FALSE) {
  law_density(loggamma_law(gamma, 1, scale), x, log)
}

#' @rdname tail_distributions
#' @export
pparetotail <- function(q, gamma, scale = 1, lower.tail = TRUE, log.p = FALSE) {
  law_probability(loggamma_law(gamma, 1, scale), q, lower.tail, log.p)
}

#' @rdname tail_distributions
#' @export
qparetotail <- function(p, gamma, scale = 1, lower.tail = TRUE, log.p = FALSE) {
  law_quantile(loggamma_law(gamma, 1, scale), p, lower.tail, log.p)
}

#' @rdname tail_distributions
#' @export
rloggamma <- function(n, gamma, shape, scale = 1) {
  law_random(loggamma_law(gamma, shape, scale), n)
}

#' @rdname tail_distributions
#' @export
dloggamma <- function(x, gamma, shape, scale = 1, log = FALSE) {
  law_density(loggamma_law(gamma, shape, scale), x, log)
}

#' @rdname tail_distributions
#' @export
ploggamma <- function(q, gamma, shape, scale = 1, lower.tail = TRUE, log.p = FALSE) {
  law_probability(loggamma_law(gamma, shape, scale), q, lower.tail, log.p)
}

#' @rdname tail_distributions
#' @export
qloggamma <- function(p, gamma, shape, scale = 1, lower.tail = TRUE, log.p = FALSE) {
  law_quantile(loggamma_law(gamma, shape, scale), p, lower.tail, log.p)
}

#' @rdname tail_distributions
#' @export
rharmonicgen <- function(n, pump = c("thermal", "bsv"), order = 2, rate = 1) {
  law_random(harmonic_law(pump, order, rate), n)
}

#' @rdname tail_distributions
#' @export
dharmonicgen <- function(x, pump = c("thermal", "bsv"), order = 2, rate = 1, log = FALSE) {
  law_density(harmonic_law(pump, order, rate), x, log)
}

#' @rdname tail_distributions
#' @export
pharmonicgen <- function(q, pump = c("thermal", "bsv"), order = 2, rate = 1, lower.tail = TRUE,
                         log.p = FALSE) {
  law_probability(harmonic_law(pump, order, rate), q, lower.tail, log.p)
}

#' @rdname tail_distributions
#' @export
qharmonicgen <- function(p, pump = c("thermal", "bsv"), order = 2, rate = 1, lower.tail = TRUE,
                         log.p = FALSE) {
  law_quantile(harmonic_law(pump, order, rate), p, lower.tail, log.p)
}

# nolint end
