# How a regression reads on the console.

#' @rdname tail_regression_methods
#' @export
print.tail_regression <- function(x, ...) {
  print_regression(current_regression(x), every_check = FALSE)
  invisible(x)
}

#' @export
print.summary.tail_regression <- function(x, ...) {
  print_regression(current_regression(x$fit), every_check = TRUE)
  invisible(x)
}

print_regression <- function(fit, every_check) {
  wrapped <- function(text) strwrap(text, cli::console_width(), exdent = 2)
  writeLines(c(
    strwrap(regression_verdict(fit), cli::console_width()), "",
    wrapped(c(regression_heading(fit), describe_formulas(fit))), "",
    coefficient_lines(fit, every_check), "",
    bullets("i", c(describe_gamma(fit), describe_threshold(fit), describe_rows(fit))),
    if (every_check) {
      bullets("i", sprintf("The log-likelihood is %.2f, and the AIC %.2f.", fit$loglik, AIC(fit)))
    },
    bullets("i", describe_record(fit[["record"]])),
    verdict_lines(fit, every_check, brief = FALSE)
  ))
}

regression_verdict <- function(fit) {
  failed <- failed_checks(fit)
  if (length(failed)) {
    what <- if (identical(failed, "rate")) "this fit's quantiles" else "this fit"
    return(sprintf("%s: do not rely on %s.", gravest_finding(fit, failed), what))
  }
  gamma <- parameters_at(fit, fit$examples, fit$level)$gamma
  kind <- if (fit$law == "pareto") {
    "looks like a power law"
  } else if (all(gamma$conf_high == 0)) {
    "is taken to be light"
  } else if (all(gamma$conf_low > 0)) {
    "is heavy"
  } else if (all(gamma$conf_high < 0)) {
    "is bounded"
  } else if (any(gamma$conf_low > 0)) {
    "is heavy for some of the covariates"
  } else {
    "may be light or heavy"
  }
  sprintf("This tail %s, and the residuals show nothing against the regression.", kind)
}

regression_heading <- function(fit) {
  sprintf("%s regression on %s", regression_laws[[fit$law]]$label, describe_exceedances(fit))
}

describe_exceedances <- function(fit) {
  if (of_maxima(fit)) {
    return(paste(with_commas(fit$n), "maxima"))
  }
  sprintf("%s in %s", counted(fit$k, "exceedance"), counted(fit$n, "observation"))
}

describe_formulas <- function(fit) {
  arguments <- names(regression_laws[[fit$law]]$blocks)
  sides <- vapply(fit$formulas, function(formula) deparse1(formula[[3]]), "")
  others <- sprintf("%s = ~%s", arguments, sides)[-1][sides[-1] != "1"]
  paste(c(deparse1(fit$formulas[[1]]), others), collapse = ", ")
}

coefficient_lines <- function(fit, with_tests) {
  table <- tidy(fit)
  text <- apply(table[c("estimate", "conf.low", "conf.high")], 1, interval_figures)
  right <- function(name, values) format(c(name, values), justify = "right")
  columns <- list(
    format(c("", table$term)), right("estimate", text[1, ]),
    if (with_tests) right("error", figure(table$std.error)),
    if (with_tests) right("p-value", format.pval(signif(table$p.value, 2), 2, 1e-10)),
    c(interval_name(fit$level), paste(text[2, ], "to", text[3, ]))
  )
  do.call(paste, c(Filter(length, columns), sep = "   "))
}

describe_span <- function(values) {
  ends <- interval_figures(range(values), diff(range(values)))
  if (ends[1] == ends[2] || isTRUE(all.equal(min(values), max(values)))) {
    paste("is", figure(values[1]))
  } else {
    sprintf("runs from %s to %s", ends[1], ends[2])
  }
}

# Where the table does not have it.
describe_gamma <- function(fit) {
  if (!is_constant(fit$terms[["shape"]])) {
    sprintf("gamma %s.", describe_span(parameters_at(fit, fit$examples, 0)$gamma$estimate))
  }
}

describe_threshold <- function(fit) {
  if (of_maxima(fit)) {
    return(NULL)
  }
  span <- describe_span(fit$threshold)
  if (fit$selector == "threshold") {
    return(sprintf("The threshold %s.", span))
  }
  height <- percent(signif(1 - fit$k / fit$n, 3))
  paste(
    sprintf("The threshold is the %s quantile at each row's covariates, and %s.", height, span),
    if (fit$selector == "auto") "The intervals allow for the choice of its height."
  )
}

describe_rows <- function(fit) {
  censored <- sum(fit$response$censored)
  c(
    if (fit$reading$ranges == 1 && is_coarse(fit$reading$step, stats::median(fit$response$x))) {
      describe_grid(list(step = fit$reading$step, shift = 0))
    },
    if (censored > 0) sprintf("Censored: %s.", counted(censored, "observation")),
    if (!is.null(fit$response$weights)) describe_effective(fit)
  )
}
