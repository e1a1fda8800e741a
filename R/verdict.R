# What a fit's checks come to: whether it passed, and the sentence that leads its printout.

failed_checks <- function(fit) fit$diagnostics$check[!fit$diagnostics$ok]

verdict_fields <- function(fit) {
  failed <- failed_checks(fit)
  list(ok = length(failed) == 0, failed = paste(failed, collapse = ", "))
}

gravest_finding <- function(fit) {
  failed <- failed_checks(fit)
  checks <- Filter(function(check) check$name %in% failed, checks_by_kind[[fit$kind]])
  # A law that only nears a power law has no plateau to settle on.
  if (fit$kind == "loggamma" && any(c("plateau", "agreement") %in% failed)) {
    checks <- c(Filter(function(check) !check$shape, checks), list(law_fit_check))
  }
  ranks <- vapply(checks, function(check) check$rank %||% Inf, 0)
  if (any(ranks < Inf)) checks[[which.min(ranks)]]$finding else "This fit is in doubt"
}

kind_of_tail <- function(fit) {
  sign <- 2 + isTRUE(fit$conf_int[1] > 0) - isTRUE(fit$conf_int[2] < 0)
  switch(fit$kind,
    model = "This tail follows the supercontinuum model",
    loggamma = "This tail nears a power law as the fitted law does",
    parametric = if (fit$law$name == "gpd") {
      paste("This tail", c("is bounded", "may be light or heavy", "is heavy")[sign])
    } else {
      paste("This looks like", fit$law$label)
    },
    "This tail looks like a power law"
  )
}

lead_sentence <- function(fit) {
  if (length(failed_checks(fit))) {
    return(sprintf(
      "%s: do not rely on it past the readings used, which reach %s.", gravest_finding(fit),
      figure(fit$statistics$top)
    ))
  }
  known <- core(core_known_range(fit_distribution(fit, 0.95)$handle))
  if (is.na(known$quantile)) {
    return("No check failed, but this fit cannot be extrapolated.")
  }
  odds <- signif(exp(-known$log_p), 1)
  sprintf(
    "%s, and %s about %s, which 1 reading in %s exceeds.", kind_of_tail(fit),
    if (known$quantile > fit$statistics$top) "can be extrapolated to" else "is known up to",
    figure(signif(known$quantile, 2)), if (odds < 1e9) with_commas(odds) else figure(odds)
  )
}
