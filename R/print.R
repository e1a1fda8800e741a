# How fits read on the console: the data, the estimate, a verdict, and one pointer to help.

# `mark` is "i" for information, "v" for a pass and "x" for a failure.
bullets <- function(mark, text) {
  marks <- c(
    i = cli::col_cyan(cli::symbol$info), v = cli::col_green(cli::symbol$tick),
    x = cli::col_red(cli::symbol$cross)
  )
  bullet <- function(mark, text) {
    lines <- strwrap(text, width = max(30, cli::console_width() - 2))
    paste(c(marks[[mark]], rep(" ", length(lines) - 1)), lines)
  }
  unlist(Map(bullet, rep_len(mark, length(text)), text), use.names = FALSE)
}

# As figure(), but with the digits that it takes to tell an interval's ends apart.
interval_figures <- function(values) {
  digits <- ceiling(log10(abs(values[1]) / (values[3] - values[2]))) + 1
  if (isTRUE(digits > 3 && digits < 10)) sprintf("%#.*g", digits, values) else figure(values)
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

# A fit saved before format 4 does not mark its notes.
notes_of <- function(fit) {
  checks <- fit$diagnostics
  tied <- inherits(fit, "scg_fit") && pumps_tie(fit)
  checks[["note"]] %||% (checks$check %in% c("moments", if (tied) "pump"))
}

describe_missing <- function(count) sprintf("Left out %s.", counted(count, "missing value"))

verdict_lines <- function(fit, every_check) {
  checks <- fit$diagnostics
  informs <- notes_of(fit)
  shown <- !informs & (every_check | !checks$ok)
  failures <- sum(!checks$ok)
  treatment <- if (inherits(fit, "scg_fit")) "censored" else "trimmed"
  c(
    if (fit$n_missing > 0) bullets("i", describe_missing(fit$n_missing)),
    bullets("i", describe_saturation(fit$saturation, treatment)),
    bullets("i", checks$message[informs]),
    bullets(ifelse(checks$ok[shown], "v", "x"), checks$message[shown]),
    if (failures == 0) {
      bullets("v", "No check failed. See ?tail_diagnostics.")
    } else {
      sprintf("%s failed. See ?tail_diagnostics.", counted(failures, "check"))
    }
  )
}

describe_method <- function(fit) {
  plan <- fit$methods
  if (plan$averaged) {
    return("automatic method")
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

# A fit of format 1 kept only the threshold, which lies just below the values used.
describe_used <- function(fit) {
  smallest <- fit$statistics$smallest
  sprintf(
    if (is.null(smallest)) "%s above %s, up to %s" else "%s from %s to %s",
    counted(values_used(fit), "value"), figure(smallest %||% fit$threshold),
    figure(fit$statistics$top)
  )
}

describe_grid <- function(frame) {
  paste0(
    sprintf("The readings lie in steps of %g, so each stands for a range.", signif(frame$step, 3)),
    if (frame$shift == 0.5) " They look rounded down.",
    if (frame$shift == -0.5) " They look rounded up."
  )
}

# How the readings were taken, where that bears on the estimate.
describe_cells <- function(fit) {
  if (!reads_cells(fit)) {
    return(NULL)
  }
  cells <- fit$cells[tail_rows(fit), ]
  censored <- sum(cells$censored) / sum(cells$seen + cells$censored)
  # Bare values are read as ranges only by the default and by a discrete law.
  ranged <- fit$methods$averaged || fit$frame$ranges || has_kind(fit, "resolution")
  coarse <- fit$frame$step > 1e-4 * abs(fit$frame$edge)
  c(
    if (has_kind(fit, "breaks")) sprintf("They lie in %s.", counted(sum(cells$distinct), "bin")),
    if (coarse && ranged && !tail_is_exact(fit)) describe_grid(fit$frame),
    if (censored > 0) sprintf("%.3g%% of them are censored.", signif(100 * censored, 2)),
    if (has_kind(fit, "weights")) {
      sprintf("With their weights, they are worth %s.", counted(effective_values(fit), "value"))
    },
    describe_upper(fit)
  )
}

describe_upper <- function(fit) {
  if (has_kind(fit, "upper")) {
    unrecorded <- fitted_law(fit, fit$level)$unrecorded
    sprintf(
      "Readings above %s were not recorded. The fit puts %.3g%% of its law there.",
      figure(fit$frame$given$upper), signif(100 * unrecorded / (1 + unrecorded), 2)
    )
  }
}

lead_lines <- function(fit) c(strwrap(lead_sentence(fit), cli::console_width()), "")

tail_fit_lines <- function(fit, every_check) {
  estimates <- c(gamma = fit$gamma, alpha = fit$alpha, unlist(fit$details[law_quantities(fit)]))
  # alpha, and an end point, are left out where the law has none.
  estimates <- estimates[estimates < Inf | names(estimates) %in% names(coef(fit))]
  more <- if (fit$methods$averaged) fit$selection$details$modelled_to - fit$k else 0
  c(
    lead_lines(fit),
    sprintf("Tail index from %s (%s)", counted(fit$n, "observation"), describe_method(fit)),
    "",
    estimate_lines(fit, estimates),
    "",
    strwrap(sprintf(
      "Used %s%s.", describe_used(fit),
      if (more > 0) sprintf(", and %s more to measure the bias", with_commas(more)) else ""
    ), cli::console_width()),
    bullets("i", describe_cells(fit)),
    if (fit$interval != "bias_aware" && !is.null(fit$selection)) {
      bullets("i", sprintf("This %s interval ignores bias and the choice of k.", fit$interval))
    },
    verdict_lines(fit, every_check)
  )
}

#' @rdname tail_fit_methods
#' @export
print.tail_fit <- function(x, ...) {
  writeLines(tail_fit_lines(x, every_check = FALSE))
  invisible(x)
}

#' @export
print.summary.tail_fit <- function(x, ...) {
  writeLines(tail_fit_lines(x$fit, every_check = TRUE))
  invisible(x)
}

scg_fit_lines <- function(fit, every_check) {
  estimates <- append(coef(fit), c(alpha = fit$alpha), 1)
  fixed <- c(fit$fixed, if ("gamma" %in% fit$fixed) "alpha")
  c(
    lead_lines(fit),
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
    },
    verdict_lines(fit, every_check)
  )
}

#' @rdname tail_fit_methods
#' @export
print.scg_fit <- function(x, ...) {
  writeLines(scg_fit_lines(x, every_check = FALSE))
  invisible(x)
}

#' @export
print.summary.scg_fit <- function(x, ...) {
  writeLines(scg_fit_lines(x$fit, every_check = TRUE))
  invisible(x)
}
