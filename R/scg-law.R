# An scg_fit as a distribution: see R/fitted-law.R. The limit is the detector's, and is left out.

# The core keeps the digits of either side, even of one that is nearly certain.
log_odds <- function(x, model) stats::qlogis(pscg(x, model, FALSE, TRUE), log.p = TRUE)

# The delta method, on the log-odds of exceeding a level.
delta_law <- function(fit, z) {
  model <- fit$model
  reach <- function(x) {
    error <- if (z > 0) delta_error(fit, function(moved) log_odds(x, moved)) else double(length(x))
    z * replace(error, !is.finite(error), 0)
  }
  band <- function(centre, reach) stats::plogis(centre + outer(reach, c(0, -1, 1)), log.p = TRUE)
  list(
    log_tail = function(x) band(log_odds(x, model), reach(x)),
    quantile = function(log_p) {
      levels <- matrix(qscg(log_p, model, FALSE, TRUE), length(log_p), 3)
      if (z > 0) {
        logs <- band(stats::qlogis(log_p, log.p = TRUE), -reach(levels[, 1]))
        levels[, -1] <- qscg(logs[, -1], model, FALSE, TRUE)
      }
      levels
    }
  )
}

model_law <- function(fit, level, z) {
  fit$model$limit <- Inf
  cases <- depletion_cases(fit, z)
  laws <- lapply(cases, function(case) delta_law(case$fit, case$z))
  envelope <- function(part) {
    function(input) {
      values <- do.call(cbind, lapply(laws, function(law) law[[part]](input)))
      cbind(values[, 1], row_ranges(values))
    }
  }
  model <- model_values(fit$model)
  ends <- vapply(cases, function(case) model_values(case$fit$model)$depletion, 0)
  ending <- c(ends[1], range(ends)) < Inf
  unrecorded <- if (has_kind(fit, "upper")) exp(log_odds(fit$frame$upper, fit$model)) else 0
  list(
    edge = fit$threshold, log_share = pscg(fit$threshold, fit$model, FALSE, TRUE),
    unrecorded = rep(unrecorded, 3),
    index = ifelse(ending, 0, c(fit$gamma, model_interval(fit, level))),
    log_end = if (any(ending)) {
      end <- max(ends[ends < Inf]) + model$offset
      pscg(end, replace(fit$model, "depletion", Inf), FALSE, TRUE)
    },
    log_tail = envelope("log_tail"), quantile = envelope("quantile")
  )
}
