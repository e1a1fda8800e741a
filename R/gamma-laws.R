#' Pareto, log-gamma and harmonic-generation laws
#'
#' Three distributions of optical intensities, under names that mask no common package. Each is an
#' increasing function of a gamma variable \eqn{G}.
#'
#' * **Pareto** (`paretotail`): \eqn{P(X > x) = (x / \mathrm{scale})^{-1/\gamma}} above `scale`.
#' * **Log-gamma** (`loggamma`): \eqn{X = \mathrm{scale} \cdot e^G}, where \eqn{G} has the given
#'   `shape` and rate \eqn{1 / \gamma}. Shape 1 is Pareto; any other adds a logarithmic correction.
#' * **Harmonic generation** (`harmonicgen`): \eqn{X = G^{\mathrm{order}}}, where \eqn{G} has the
#'   given `rate`, and shape 1 for a thermal pump or 1/2 for bright squeezed vacuum. It is
#'   heavy-tailed, but \eqn{\gamma = 0}: every moment exists.
#'
#' @inheritParams scg_model
#' @param gamma,shape,scale,order,rate Numeric vectors of positive numbers, which are recycled.
#' @return A numeric vector, with `NA` or `NaN` wherever the input has that. A probability outside
#'   \eqn{[0, 1]} gives `NaN`, with a warning.
#' @references [Rácz and others (2020)][roguetail-package], Tables 1 and 2.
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

# Parameters and `input` at one length, as R's own distributions have them. Single parameters stay
# single. The result takes its shape from the first that has that length.
recycled <- function(input, parameters) {
  all <- c(list(input), parameters)
  size <- if (any(lengths(all) == 0)) 0 else max(lengths(all))
  stretch <- function(values) rep_len(values, if (length(values) == 1) min(1, size) else size)
  c(
    list(input = rep_len(input, size), like = all[[match(size, lengths(all))]]),
    lapply(parameters, stretch)
  )
}

check_parameters <- function(...) {
  check <- function(value, arg) {
    value <- check_numbers(value, arg)
    wrong <- !is.finite(value) | value <= 0
    if (any(wrong)) fail_argument(arg, "finite, positive numbers", value[wrong][1])
    value
  }
  parameters <- list(...)
  Map(check, parameters, names(parameters))
}

# A law is a gamma variable and a map: `to` goes from G to X, and `from` goes back. Each takes the
# recycled parameters too.
loggamma_law <- function(gamma, shape, scale) {
  check_given(gamma, "gamma")
  check_given(shape, "shape")
  list(
    parameters = check_parameters(gamma = gamma, shape = shape, scale = scale),
    rate = function(at) 1 / at$gamma, lowest = function(at) at$scale,
    to = function(g, at) {
      # A small scale may bring back what exp(g) alone would overflow.
      patched(at$scale * exp(g), g >= 700, exp(g + log(at$scale)))
    },
    from = function(x, at) {
      patched(log1p((x - at$scale) / at$scale), x / at$scale == Inf, log(x) - log(at$scale))
    },
    log_density = function(x, g, at) {
      g <- g / at$gamma
      standard <- if (is_exponential(at)) -g else stats::dgamma(g, at$shape, log = TRUE)
      standard - log(at$gamma) - log(x)
    }
  )
}

harmonic_law <- function(pump, order, rate) {
  shape <- c(thermal = 1, bsv = 0.5)[[check_choice(pump, "pump", pumps)]]
  list(
    parameters = check_parameters(shape = shape, order = order, rate = rate),
    rate = function(at) at$rate, lowest = function(at) 0,
    to = function(g, at) g^at$order, from = function(x, at) x^(1 / at$order),
    log_density = function(x, g, at) {
      power <- (shape / at$order - 1) * log(x)
      power[x == 0 & shape == at$order] <- 0
      shape * log(at$rate) - lgamma(shape) - log(at$order) + power - at$rate * g
    }
  )
}

# As ifelse(), but `other` is only computed if it is needed, and NaN stays NaN.
patched <- function(values, where, other) {
  where <- which(where)
  if (length(where)) values[where] <- other[where]
  values
}

# Then G has closed forms, which are several times as fast.
is_exponential <- function(at) identical(at$shape, 1)

# How many to draw: a vector stands for its length.
check_draws <- function(n) {
  check_given(n, "n")
  if (length(n) > 1) length(n) else check_count(n, "n", 0)
}

law_random <- function(law, n) {
  n <- check_draws(n)
  if (n > 0 && any(lengths(law$parameters) == 0)) {
    fail("argument", "A parameter is empty. Give at least one value for each.")
  }
  at <- recycled(seq_len(n), lapply(law$parameters, utils::head, n))
  law$to(stats::rgamma(n, at$shape) / law$rate(at), at)
}

law_density <- function(law, x, keep_log) {
  at <- recycled(check_numbers(x, "x"), law$parameters)
  x <- at$input
  inside <- pmax(x, law$lowest(at))
  logs <- law$log_density(inside, law$from(inside, at), at)
  logs[x < law$lowest(at) | x == Inf] <- -Inf
  from_log(patched(logs, is.na(x), x), at$like, keep_log, "log")
}

law_probability <- function(law, q, lower, keep_log) {
  at <- recycled(check_numbers(q, "q"), law$parameters)
  g <- law$rate(at) * law$from(pmax(at$input, law$lowest(at)), at)
  check_flag(lower, "lower.tail")
  logs <- if (is_exponential(at)) {
    stats::pexp(g, lower.tail = lower, log.p = TRUE)
  } else {
    stats::pgamma(g, at$shape, lower.tail = lower, log.p = TRUE)
  }
  from_log(patched(logs, is.na(at$input), at$input), at$like, keep_log, "log.p")
}

law_quantile <- function(law, p, lower, is_log) {
  at <- recycled(log_probabilities(p, is_log), law$parameters)
  check_flag(lower, "lower.tail")
  g <- if (is_exponential(at)) {
    stats::qexp(at$input, lower.tail = lower, log.p = TRUE)
  } else {
    stats::qgamma(at$input, at$shape, lower.tail = lower, log.p = TRUE)
  }
  shaped_like(patched(law$to(g / law$rate(at), at), is.na(g), at$input), at$like)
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
