# What a fit's checks come to: whether it passed, and the sentence that leads its printout.

failed_checks <- function(fit) fit$diagnostics$check[fit$diagnostics$ok %in% FALSE]

verdict_fields <- function(fit) {
  failed <- failed_checks(fit)
  list(ok = length(failed) == 0, failed = paste(failed, collapse = ", "))
}

# The checks that say nothing against the default's quantiles. A doubtful trim does.
checks_of_gamma <- function(fit) {
  checks <- if (is_default(fit)) Filter(function(check) check$of_gamma, checks_by_kind[[fit$kind]])
  setdiff(names(checks), if (fit$trim > 0) "upper_end")
}

unprinted_checks <- function(fit) if (leads_with_quantiles(fit)) checks_of_gamma(fit)

gravest_finding <- function(fit, failed) {
  checks <- Filter(function(check) check$name %in% failed, checks_by_kind[[fit$kind]])
  # A law that only nears a power law has no plateau to settle on.
  if (fit$kind == "loggamma" && any(c("plateau", "agreement") %in% failed)) {
    checks <- c(Filter(function(check) !check$shape, checks), list(law_fit_check))
  }
  ranks <- vapply(checks, function(check) check$rank %||% Inf, 0)
  if (any(ranks < Inf)) checks[[which.min(ranks)]]$finding else "This fit is in doubt"
}

kind_of_tail <- function(fit) {
  if (is_default(fit)) {
    return(paste("This tail", likeliest_shape(fit)))
  }
  sign <- 2 + isTRUE(fit$conf_int[1] > 0) - isTRUE(fit$conf_int[2] < 0)
  switch(fit$kind,
    model = "This tail follows the supercontinuum model",
    loggamma = "This tail nears a power law as the fitted law does",
    parametric = if (fit$law$name %in% c("gpd", "gev")) {
      paste("This tail", c("is bounded", "may be light or heavy", "is heavy")[sign])
    } else {
      paste("This looks like", fit$law$label)
    },
    "This tail looks like a power law"
  )
}

lead_sentence <- function(fit) {
  grave <- setdiff(failed_checks(fit), checks_of_gamma(fit))
  trusted <- length(grave) == 0
  known <- core(core_known_range(fit_distribution(fit, if (trusted) 0.95 else 0)$handle, trusted))
  range <- if (!is.na(known$quantile)) describe_known(known, fit)
  top <- fit$statistics$top
  if (!trusted) {
    finding <- gravest_finding(fit, grave)
    return(paste0(finding, ": do not rely on it", if (length(range)) " past ", range, "."))
  }
  sentence <- if (is.null(range)) {
    paste0(kind_of_tail(fit), ", but this fit cannot be extrapolated.")
  } else if (known$quantile > top) {
    sprintf("%s, and can be extrapolated to %s.", kind_of_tail(fit), range)
  } else {
    sprintf(
      "%s, and is known up to %s. The values used reach %s.", kind_of_tail(fit), range,
      tail_figure(top, fit)
    )
  }
  doubted <- length(failed_checks(fit)) > 0 && !leads_with_quantiles(fit)
  paste0(sentence, if (doubted) " Its gamma is in doubt.")
}

# As figure(), but with more digits where a large offset would hide the tail.
tail_figure <- function(value, fit) {
  interval_figures(value, max(value, fit$statistics$top) - fit$threshold)
}

describe_known <- function(known, fit) {
  odds <- signif(exp(-known$log_p), 1)
  record <- fit[["record"]]
  timed <- !is.null(unit_of(record$ends)) && !of_maxima(fit)
  sprintf(
    "about %s, which 1 %s in %s exceeds%s", tail_figure(known$quantile, fit), observation_name(fit),
    if (odds < 1e9) with_commas(odds) else figure(odds),
    if (timed) sprintf(" (1 in %s)", format_duration(odds / record$rate, record$ends, 1)) else ""
  )
}

observation_name <- function(fit) if (of_maxima(fit)) "maximum" else "observation"
