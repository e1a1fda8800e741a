# A fit as a distribution. `log_tail(x)` and `quantile(log_p)` each give a matrix of the estimate
# and the two ends of its interval, for readings as they were digitised. `smooth_tail()` is for true
# levels. The fit `holds(x)` from `edge` up, where ln P(X > edge) is `log_share`. `unrecorded` is
# the number of readings above an upper limit for each recorded one.

fitted_law <- function(fit, level) {
  z <- stats::qnorm((1 + level) / 2)
  above <- if (inherits(fit, "scg_fit")) model_law(fit, z) else power_law(fit, level, z)
  below <- empirical_law(fit, z, above$unrecorded)
  spliced <- function(part, input, is_above) {
    values <- matrix(NA_real_, length(input), 3)
    if (any(is_above)) values[is_above, ] <- above[[part]](input[is_above])
    if (!all(is_above)) values[!is_above, ] <- below[[part]](input[!is_above])
    values
  }
  level_of <- function(x) if (reads_cells(fit)) true_level(fit, x) else x
  smooth_tail <- function(level) spliced("log_tail", level, level >= above$edge)
  list(
    edge = above$edge, log_share = above$log_share, unrecorded = above$unrecorded[1],
    holds = function(x) level_of(x) >= above$edge,
    smooth_tail = smooth_tail, log_tail = function(x) smooth_tail(level_of(x)),
    quantile = function(log_p) {
      levels <- spliced("quantile", log_p, log_p <= above$log_share)
      if (reads_cells(fit)) interval_readings(fit, levels) else levels
    }
  )
}

# ln P(X > x | X > threshold), and its inverse as ln x, for any gamma.
excess_law <- function(fit) {
  log_u <- log(tail_anchor(fit)$edge)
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
  anchor <- tail_anchor(fit)
  spread <- z * anchor$se
  unrecorded <- function(gamma) {
    if (anchor$upper == Inf) {
      return(0)
    }
    anchor$share / expm1(-excess$log_tail(anchor$upper, gamma))
  }
  log_share <- function(gamma) log(anchor$share + unrecorded(gamma)) - log1p(unrecorded(gamma))
  # `at(gamma, shift)` is a result on the log scale, with the log share moved by `shift`.
  band <- function(at) {
    centre <- at(fit$gamma, 0)
    reach <- function(end, shift) {
      distance <- sqrt((at(end, 0) - centre)^2 + (at(fit$gamma, shift) - centre)^2)
      replace(distance, is.infinite(centre), 0)
    }
    cbind(centre, centre - reach(ends[1], -spread), centre + reach(ends[2], spread))
  }
  list(
    edge = anchor$edge, log_share = log_share(fit$gamma),
    unrecorded = unrecorded(c(fit$gamma, ends)),
    log_tail = function(x) {
      pmin(band(function(gamma, shift) log_share(gamma) + shift + excess$log_tail(x, gamma)), 0)
    },
    quantile = function(log_p) {
      exp(band(function(gamma, shift) excess$log_quantile(log_p - log_share(gamma) - shift, gamma)))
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
    edge = fit$threshold, log_share = pscg(fit$threshold, model, FALSE, TRUE),
    unrecorded = if (has_kind(fit, "upper")) rep(exp(log_odds(fit$frame$upper, model)), 3) else 0,
    log_tail = function(x) band(log_odds(x, model), reach(x)),
    quantile = function(log_p) {
      logs <- band(stats::qlogis(log_p, log.p = TRUE), -reach(qscg(log_p, model, FALSE, TRUE)))
      qscg(logs, model, FALSE, TRUE)
    }
  )
}
