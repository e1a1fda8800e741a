# The format of a saved fit. Only this file knows of earlier ones: see CONTRIBUTING.md before
# changing a fit's fields.

fit_format <- 9L

# Every function that is given a fit starts here.
current_fit <- function(fit, classes = c("tail_fit", "scg_fit")) {
  check_class(fit, "fit", classes)
  format <- if (is.list(fit)) fit[["format"]]
  if (identical(format, fit_format)) {
    return(fit)
  }
  check_format(fit, fit_format)
  settle_fit(if (format < 7) migrate_fit(fit) else fit)
}

check_format <- function(fit, latest) {
  format <- if (is.list(fit)) fit[["format"]]
  if (!is_number(format)) fail("data", "This fit has no `format`. Fit the data again.")
  if (format > latest) {
    fail(
      "data", sprintf("This fit has format %g, from a later roguetail.", format),
      "Update the package, or fit the data again."
    )
  }
}

# Adds what format 7 has, where the fit implies it. `lacks` names the rest.
migrate_fit <- function(fit) {
  filled <- function(fields, ...) c(fields, list(...)[setdiff(...names(), names(fields))])
  absent <- c(
    rounding = fit$format < 2, likelihood = fit$format < 3,
    body = fit$format < 3 && inherits(fit, "tail_fit") && max(fit$sketch$rank) < fit$n,
    top_quarter = is.null(fit$statistics$upper_distance)
  )
  fit$lacks <- names(which(absent))
  fit$call <- attr(fit[["origin"]], "srcref")[[1]]
  fit$origin <- NULL
  fit$body <- as.double(fit[["body"]])
  fit$largest <- double()
  fit$extremal_index <- fit$extremal_index %||% 1
  fit$statistics <- filled(fit$statistics, exact = 1, order = 0, smallest = fit$threshold)
  fit$sketch$between <- fit$sketch$between %||% NaN
  if (inherits(fit, "scg_fit")) {
    fit$model <- complete_model(fit$model)
  } else {
    fit$methods$traits <- if (!fit$methods$averaged) estimator_traits(fit$methods$estimator)
  }
  checks <- fit$diagnostics
  tied <- inherits(fit, "scg_fit") &&
    abs(fit$rival$loglik - fit$loglik) <= pump_check$limits$lead
  notes <- checks[["note"]] %||% (checks$check %in% c("moments", if (tied) "pump"))
  fit$diagnostics <- new_diagnostics(
    checks$check, ifelse(notes, "note", ifelse(checks$ok, "passed", "failed")), checks$message
  )
  fit
}

# For a fit that the core did not make whole.
settle_fit <- function(fit) {
  fit[c("kind", "usage", "shapes")] <- NULL
  fit$statistics[c("shifted", "taper_odds")] <- NULL
  settled <- core(core_settle(fit))
  fit$statistics <- settled$statistics
  with_usage(fit, settled)
}

# Adds what the core has `settled` of a fit: any `shapes`, and
#   kind        "automatic" for the default; "power" for another estimate of a power law;
#               "loggamma" for gamma_mle, whose law only nears one; "parametric"; or "model"
#   parameters  the names of those that it reports
#   usage       `on_cells`, whether the estimate came from the cells; the `threshold` at which its
#               law starts, and the recorded `share` above that; the number of `values` used, and
#               of plain ones that they are worth, `effective`; the last rank that the estimate drew
#               on, `modelled_to`; whether its intervals are `widened` for clusters; and whether its
#               extrapolation counts `clusters` in place of values
with_usage <- function(fit, settled) {
  parameters <- switch(settled$kind,
    model = names(fit$maximum),
    parametric = setdiff(
      c(fit$methods$traits[["parameters"]] %||% "gamma", names(fit$details)), search_details
    ),
    "gamma"
  )
  fit[c("kind", "parameters", "usage", "format")] <-
    list(settled$kind, parameters, settled$usage, fit_format)
  fit$shapes <- unlist(settled[["shapes"]])
  fit
}

search_details <- c("boundary", "converged")

# The exponential, log-normal, Weibull and Gumbel laws take it to be 0.
estimates_gamma <- function(fit) "gamma" %in% fit$parameters
