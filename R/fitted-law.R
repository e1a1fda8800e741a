# A fit as a distribution. `log_tail(x)` and `quantile(log_p)` each give a matrix of the estimate
# and the two ends of its interval. `log_share` is ln P(X > threshold), where the fit holds.

fitted_law <- function(fit, level) {
  z <- stats::qnorm((1 + level) / 2)
  above <- if (inherits(fit, "scg_fit")) model_law(fit, z) else power_law(fit, level, z)
  below <- empirical_law(fit$sketch, fit$n, z)
  spliced <- function(part, input, is_above) {
    values <- matrix(NA_real_, length(input), 3)
    if (any(is_above)) values[is_above, ] <- above[[part]](input[is_above])
    if (!all(is_above)) values[!is_above, ] <- below[[part]](input[!is_above])
    values
  }
  list(
    log_share = above$log_share,
    log_tail = function(x) spliced("log_tail", x, x >= fit$threshold),
    quantile = function(log_p) spliced("quantile", log_p, log_p <= above$log_share)
  )
}

# ln P(X > x | X > threshold), and its inverse as ln x, for any gamma.
excess_law <- function(fit) {
  log_u <- log(fit$threshold)
  if (fit$estimator != "gamma_mle" || !is.null(fit$methods$estimator$fun)) {
    return(list(
      log_tail = function(x, gamma) (log_u - log(x)) / gamma,
      log_quantile = function(log_p, gamma) log_u - gamma * log_p
    ))
  }
  settings <- fit$methods$estimator$settings
  if (is.na(settings$gain)) {
    to_z <- function(x) log(x) - log(settings$scale)
    to_log_x <- function(z) z + log(settings$scale)
  } else {
    to_z <- function(x) 2 * asinh(sqrt(x) / sqrt(settings$gain))
    to_log_x <- function(z) log(settings$gain / 4) + z + 2 * log1p(-exp(-z))
  }
  shape <- fit$details$shape
  log_s <- function(x, gamma) {
    stats::pgamma(to_z(x), shape, 1 / gamma, lower.tail = FALSE, log.p = TRUE)
  }
  list(
    log_tail = function(x, gamma) log_s(x, gamma) - log_s(fit$threshold, gamma),
    log_quantile = function(log_p, gamma) {
      log_p <- pmin(log_p + log_s(fit$threshold, gamma), 0)
      to_log_x(stats::qgamma(log_p, shape, 1 / gamma, lower.tail = FALSE, log.p = TRUE))
    }
  )
}

power_law <- function(fit, level, z) {
  excess <- excess_law(fit)
  ends <- pmax(confint(fit, level = level), 1e-6 * fit$gamma)
  log_share <- log(fit$k / fit$n)
  anchor <- z * sqrt(1 / fit$k - 1 / fit$n)
  # `at(gamma, shift)` is a result on the log scale, with ln(k / n) moved by `shift`.
  band <- function(at) {
    centre <- at(fit$gamma, 0)
    reach <- function(end, shift) {
      distance <- sqrt((at(end, 0) - centre)^2 + (at(fit$gamma, shift) - centre)^2)
      replace(distance, is.infinite(centre), 0)
    }
    cbind(centre, centre - reach(ends[1], -anchor), centre + reach(ends[2], anchor))
  }
  list(
    log_share = log_share,
    log_tail = function(x) {
      pmin(band(function(gamma, shift) log_share + shift + excess$log_tail(x, gamma)), 0)
    },
    quantile = function(log_p) {
      exp(band(function(gamma, shift) excess$log_quantile(log_p - log_share - shift, gamma)))
    }
  )
}

model_law <- function(fit, z) {
  log_odds <- function(x, model) pscg(x, model, FALSE, TRUE) - pscg(x, model, TRUE, TRUE)
  model <- replace(fit$model, "limit", Inf)
  reach <- function(x) {
    error <- delta_error(fit, function(moved) log_odds(x, replace(moved, "limit", Inf)))
    z * replace(error, !is.finite(error), 0)
  }
  band <- function(centre, reach) stats::plogis(centre + outer(reach, c(0, -1, 1)), log.p = TRUE)
  list(
    log_share = pscg(fit$threshold, model, FALSE, TRUE),
    log_tail = function(x) band(log_odds(x, model), reach(x)),
    quantile = function(log_p) {
      logs <- band(stats::qlogis(log_p, log.p = TRUE), -reach(qscg(log_p, model, FALSE, TRUE)))
      qscg(logs, model, FALSE, TRUE)
    }
  )
}

# Interpolates the sketch on log-log axes. The value of rank r is exceeded by r - 1 others.
empirical_law <- function(sketch, n, z) {
  kept <- sketch$x < Inf
  log_x <- log(sketch$x[kept])
  above <- sketch$rank[kept] - 1
  between <- function(from, to, at, ...) {
    if (length(unique(from)) < 2) NA * at else stats::approx(from, to, at, ...)$y
  }
  wilson <- function(p) {
    ends <- p + z^2 / (2 * n) + outer(z * sqrt(p * (1 - p) / n + (z / (2 * n))^2), c(-1, 1))
    cbind(p, pmin(pmax(ends / (1 + z^2 / n), 0), 1))
  }
  list(
    log_tail = function(x) {
      log(wilson(expm1(between(log_x, log1p(above), log(pmax(x, 0)), ties = min)) / n))
    },
    quantile = function(log_p) {
      counts <- n * wilson(exp(log_p))[, c(1, 3, 2), drop = FALSE]
      # An end of the interval may lie a little past the data, and stops at the last value.
      counts[, 2] <- pmin(counts[, 2], pmax(max(above), counts[, 1]))
      exp(between(log1p(above), log_x, log1p(counts), rule = 2:1))
    }
  )
}
