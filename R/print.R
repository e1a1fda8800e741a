# How fits read on the console: the data, the estimate, a verdict, and one pointer to help.

# `mark` is "i" for information, "v" for a pass, "x" for a failure and "?" for no answer.
bullets <- function(mark, text) {
  marks <- c(
    i = cli::col_cyan(cli::symbol$info), v = cli::col_green(cli::symbol$tick),
    x = cli::col_red(cli::symbol$cross), "?" = cli::col_yellow("?")
  )
  bullet <- function(mark, text) {
    lines <- strwrap(text, width = max(30, cli::console_width() - 2))
    paste(c(marks[[mark]], rep(" ", length(lines) - 1)), lines)
  }
  unlist(Map(bullet, rep_len(mark, length(text)), text), use.names = FALSE)
}

# As figure(), but with the digits that it takes to tell an interval's ends apart.
interval_figures <- function(values, width = values[3] - values[2]) {
  digits <- ceiling(log10(abs(values[1]) / width)) + 1
  if (!isTRUE(digits > 3 && digits <= 15)) {
    return(figure(values))
  }
  # A whole number is easier to read than a mantissa of nearly as many digits.
  further <- floor(log10(max(abs(values)))) + 1 - digits
  if (further %in% 0:3) sprintf("%.0f", values) else sprintf("%#.*g", digits, values)
}

# Most papers in optics quote the density's exponent, so it stands beside alpha.
estimate_lines <- function(fit, estimates, fixed = NULL) {
  values <- cbind(estimates, confint(fit, names(estimates)))
  rows <- rep(seq_along(estimates), 1 + (names(estimates) == "alpha"))
  density <- duplicated(rows)
  labels <- replace(names(estimates)[rows], density, "alpha + 1")
  text <- apply(values[rows, , drop = FALSE] + density, 1, interval_figures)
  interval <- ifelse(is.na(values[rows, 2]), "none", paste(text[2, ], "to", text[3, ]))
  interval[names(estimates)[rows] %in% fixed] <- "fixed"
  interval[density] <- paste0(interval[density], "   (exponent of the density)")
  paste(
    format(c("", labels)), format(c("estimate", text[1, ]), justify = "right"),
    c(interval_name(fit$level), interval),
    sep = "   "
  )
}

describe_missing <- function(count, of_rows = FALSE) {
  sprintf("Left out %s.", counted(count, if (of_rows) "incomplete row" else "missing value"))
}

verdict_lines <- function(fit, every_check, brief) {
  checks <- fit$diagnostics
  if (brief) {
    of_gamma <- checks$check %in% unprinted_checks(fit)
    # An end may be the detector's doing, and its remedy would change the quantiles too.
    checks$note <- ifelse(of_gamma, checks$check == "upper_end" & !checks$ok, checks$note)
    checks <- checks[!of_gamma | checks$note, ]
  }
  shown <- !checks$note & (every_check | !checks$ok)
  failures <- sum(!checks$ok)
  untold <- checks$check[checks$verdict == "cannot tell"]
  treatment <- if (fit$kind == "model") "censored" else "trimmed"
  last <- paste0(
    if (failures == 0) "No check" else counted(failures, "check"), " failed",
    if (length(untold)) sprintf(", and %s cannot tell", or_list(ticked(untold), "and")),
    ". See ?tail_diagnostics."
  )
  c(
    if (fit$n_missing > 0) bullets("i", describe_missing(fit$n_missing, fit$kind == "regression")),
    bullets("i", describe_saturation(fit$saturation, treatment)),
    if (fit$kind != "model") bullets("i", describe_alternative(fit$saturation)),
    bullets("i", checks$message[checks$note]),
    bullets(verdict_marks[checks$verdict[shown]], checks$message[shown]),
    if (brief) {
      strwrap(left_out_gamma, cli::console_width())
    } else if (failures == 0) {
      bullets("v", last)
    } else {
      strwrap(last, cli::console_width())
    }
  )
}

left_out_gamma <- "summary() has gamma, and the checks that it fails. See ?tail_extrapolation."

describe_method <- function(fit) {
  plan <- fit$methods
  if (is_default(fit)) {
    return("automatic method")
  }
  if (of_maxima(fit)) {
    return(plan$estimator$label)
  }
  length <- if (is.null(plan$selector)) {
    paste("k =", with_commas(fit$k))
  } else if (plan$bias_aware) {
    "k chosen automatically"
  } else {
    paste("k by", plan$selector$label)
  }
  paste0(plan$estimator$label, ", ", length)
}

describe_used <- function(fit) {
  sprintf(
    "%s from %s to %s", counted(fit$usage$values, "value"), figure(fit$statistics$smallest),
    figure(fit$statistics$top)
  )
}

# A finer grid is only the number of digits that a file has.
is_coarse <- function(step, value) step > 1e-4 * abs(value)

describe_grid <- function(frame) {
  paste0(
    sprintf("The values lie in steps of %g, so each stands for a range.", signif(frame$step, 3)),
    if (frame$shift == 0.5) " They look rounded down.",
    if (frame$shift == -0.5) " They look rounded up."
  )
}

# How the observations were taken, where that bears on the estimate.
describe_cells <- function(fit) {
  if (!fit$usage$on_cells) {
    return(NULL)
  }
  # Bare values are read as ranges only by the default and by a discrete law.
  ranged <- fit$kind == "automatic" || fit$frame$ranges || has_kind(fit, "resolution")
  coarse <- is_coarse(fit$frame$step, fit$frame$edge)
  c(
    if (has_kind(fit, "breaks")) {
      sprintf("They lie in %s.", counted(fit$statistics$distinct, "bin"))
    },
    if (coarse && ranged && !fit$statistics$exact) describe_grid(fit$frame),
    if (has_kind(fit, "censored")) describe_censored(fit),
    if (has_kind(fit, "weights")) describe_effective(fit),
    describe_upper(fit)
  )
}

describe_censored <- function(fit) {
  share <- core(core_censored_share(fit))
  if (share > 0) sprintf("%.3g%% of them are censored.", signif(100 * share, 2))
}

describe_effective <- function(fit) {
  sprintf("With weights, the tail's effective sample size is %s.", with_commas(fit$usage$effective))
}

describe_upper <- function(fit) {
  if (has_kind(fit, "upper")) {
    sprintf(
      "Values above %s were not recorded. The fit puts %.3g%% of its law there.",
      figure(fit$frame$given$upper), signif(100 * fit_distribution(fit)$lost, 2)
    )
  }
}

print_fit <- function(fit, every_check) {
  by_quantiles <- leads_with_quantiles(fit)
  brief <- by_quantiles && !every_check
  writeLines(c(
    strwrap(lead_sentence(fit), cli::console_width()), "",
    if (by_quantiles) quantile_lines(fit),
    if (fit$kind == "model") {
      scg_fit_lines(fit)
    } else if (brief) {
      bullets("i", describe_cells(fit))
    } else {
      tail_fit_lines(fit)
    },
    bullets("i", describe_record(fit[["record"]])),
    bullets("i", c(describe_shapes(fit), if (isTRUE(fit$statistics$downward)) downward_remedy)),
    verdict_lines(fit, every_check, brief)
  ))
}

quantile_heading <- function(fit) {
  sprintf("Quantiles from %s (%s)", counted(fit$n, "observation"), describe_method(fit))
}

# The values that about 10 observations exceed, and on to those that about 1 sample in 100 does.
quantile_lines <- function(fit) {
  odds <- 10^(max(2, floor(log10(fit$n))) + -1:2)
  found <- ask(fit_distribution(fit, fit$level), "quantile_of_largest", log1p(-1 / odds), 1)
  values <- do.call(cbind, found[1:3])
  known <- !is.na(found$estimate)
  text <- vapply(which(known), function(i) interval_figures(values[i, ]), character(3))
  c(
    quantile_heading(fit), "",
    paste(
      format(c("exceeded by", sprintf("1 in %s", with_commas(odds[known])))),
      format(c("estimate", text[1, ]), justify = "right"),
      c(interval_name(fit$level), sprintf("%s to %s", text[2, ], text[3, ])),
      sep = "   "
    ),
    ""
  )
}

tail_fit_lines <- function(fit) {
  indexed <- estimates_gamma(fit) && !of_maxima(fit)
  estimates <- append(unlist(parameter_values(fit)), if (indexed) c(alpha = fit$alpha), 1)
  # alpha, and an end point, are left out where the law has none.
  estimates <- estimates[estimates < Inf | names(estimates) %in% names(coef(fit))]
  more <- fit$usage$modelled_to - fit$k
  c(
    sprintf(
      "%s from %s (%s)", if (indexed) "Tail index" else "Parameters",
      if (of_maxima(fit)) paste(with_commas(fit$n), "maxima") else counted(fit$n, "observation"),
      describe_method(fit)
    ),
    "",
    estimate_lines(fit, estimates),
    "",
    strwrap(sprintf(
      "Used %s%s.", describe_used(fit),
      if (more > 0) sprintf(", and %s more to estimate the bias", with_commas(more)) else ""
    ), cli::console_width()),
    bullets("i", c(describe_blocks(fit[["blocks"]]), describe_cells(fit))),
    if (fit$interval != "bias_aware" && !is.null(fit$selection)) {
      bullets("i", sprintf("This %s interval ignores bias and the choice of k.", fit$interval))
    }
  )
}

#' @rdname tail_fit_methods
#' @export
print.tail_fit <- function(x, ...) {
  print_fit(current_fit(x), every_check = FALSE)
  invisible(x)
}

#' @export
print.summary.tail_fit <- function(x, ...) {
  print_fit(current_fit(x$fit), every_check = TRUE)
  invisible(x)
}

scg_fit_lines <- function(fit) {
  estimates <- append(coef(fit), c(alpha = fit$alpha), 1)
  fixed <- c(fit$fixed, if ("gamma" %in% fit$fixed) "alpha")
  c(
    sprintf(
      "Supercontinuum model from %s (%s pump)",
      counted(fit$n, "observation"), pump_labels[[fit$pump]]
    ),
    "",
    estimate_lines(fit, estimates, fixed),
    "",
    bullets("i", describe_upper(fit)),
    if (!"modes" %in% fit$diagnostics$check) bullets("i", describe_modes(fit)),
    if (!is.null(fit[["dark"]])) bullets("i", "The offset comes from the dark run."),
    if (fit$threshold > -Inf) {
      bullets("i", sprintf(
        "Tail only: the %s up to %s are censored.",
        counted(fit$n - fit$k, "value"), figure(fit$threshold)
      ))
    }
  )
}
