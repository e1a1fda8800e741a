#' The usual statistics of rogue waves
#'
#' The five numbers that papers on rogue waves report. In a heavy tail some of them do not settle
#' however long the run, and saturation alters them all. The printout says which to distrust.
#'
#' @details
#' | column | definition | settles if |
#' |---|---|---|
#' | `significant` | The mean of the largest `floor(n / 3)` readings. | \eqn{\alpha > 1} |
#' | `abnormality` | The largest reading over that. | the tail ends |
#' | `rogue_share` | The share of readings above twice `significant`. | \eqn{\alpha > 1} |
#' | `kurtosis` | The fourth central moment over the squared variance. | \eqn{\alpha > 4} |
#' | `g2` | \eqn{g^{(2)} = \langle x^2 \rangle / \langle x \rangle^2}. | \eqn{\alpha > 2} |
#'
#' The kurtosis is 3 for a Gaussian. The others are measured from zero, so subtract any baseline. A
#' ratio is `NA` if what it divides by is not positive.
#'
#' The tail is judged by [tail_fit()]. If it is clearly heavy, a statistic *means nothing* where the
#' whole interval of \eqn{\alpha} is too low for it, and *may mean nothing* where a part is. The
#' abnormality then grows as \eqn{n^\gamma}, or as \eqn{n} if \eqn{\gamma > 1}. A heavy tail with
#' \eqn{\alpha > 8} is taken to be an offset's doing, and is not judged.
#'
#' An over-range reading is taken as the largest finite one, and a censored one as its recorded
#' value.
#'
#' @inheritParams tail_fit
#' @param x A numeric vector with one reading for each pulse or wave, as from [extract_pulses()]; or
#'   a [tail_data()] without bins.
#' @return A data frame of one row, of class `rogue_stats`. Its attribute `doubts` is a named
#'   character vector with an element for each column: `""`, or why it should not be relied on.
#' @seealso [tail_diagnostics], for the moments that a fit says exist.
#' @examples
#' set.seed(1)
#' rogue_stats(rexp(1e4)) # simulated thermal light
#' rogue_stats(rscg(1e4, scg_model("thermal", gamma = 2, limit = 1e6)))
#' @export
rogue_stats <- function(x, ..., saturation = "auto", na.rm = FALSE) { # nolint: object_name_linter.
  check_no_dots(...)
  saturation <- check_saturation(saturation)
  sample <- open_sample(x, na.rm)
  on.exit(close_sample(sample))
  data <- sample$data
  kinds <- data_kinds(data)
  if ("breaks" %in% kinds) {
    fail(
      "method", "Bins do not give the largest reading or the moments. Give the readings,",
      "or fit the bins with tail_fit()."
    )
  }
  if (sample$n < 3) fail("too_short", "A top third needs 3 readings or more. Collect more data.")
  listed <- data_values(data)
  weights <- (listed$counts %||% 1) * (listed$weights %||% 1)
  values <- core(core_rogue(listed$x, weights, sample$high, is.null(listed$weights)))
  fit <- tryCatch(tail_fit(data, saturation = saturation), roguetail_error = function(error) NULL)
  found <- rogue_caveats(fit, sample, names(values))
  notes <- c(
    if (sample$n_missing > 0) describe_missing(sample$n_missing),
    found$notes,
    if (anyNA(values)) "A ratio is NA because the mean is not positive: subtract the baseline."
  )
  structure(new_table(values, "rogue_stats"), doubts = found$caveats, notes = notes)
}

# The order of the moment that each statistic needs.
rogue_orders <- c(significant = 1, rogue_share = 1, g2 = 2, kurtosis = 4)

rogue_caveats <- function(fit, sample, columns) {
  caveats <- stats::setNames(rep("", length(columns)), columns)
  cut <- describe_rogue_cut(fit, sample)
  if (!is.null(cut)) caveats[] <- "spoilt by saturation"
  if (is.null(fit)) {
    return(list(caveats = caveats, notes = c(cut, "The tail cannot be judged: see tail_fit().")))
  }
  unquoted <- why_no_alpha(fit)
  if (!is.null(unquoted)) {
    return(list(caveats = caveats, notes = c(cut, unquoted)))
  }
  alpha <- confint(fit, "alpha")
  support <- moment_support(fit, rogue_orders)
  void <- names(which(support == 0))
  unsure <- names(which(support == 1))
  add <- function(names, caveat) {
    caveats[names] <<- sub("; $", "", paste(caveat, caveats[names], sep = "; "))
  }
  add(void, "means nothing")
  add(unsure, "may mean nothing")
  add("abnormality", "grows with n")
  listed <- function(names) or_list(ticked(names), "and")
  list(caveats = caveats, notes = c(
    cut,
    sprintf(
      "The tail is heavy, with alpha = %s (%s to %s), so `abnormality` grows with n.",
      figure(fit$alpha), figure(alpha[1]), figure(alpha[2])
    ),
    if (length(void)) {
      sprintf("Meaningless for this tail, which lacks the moment behind them: %s.", listed(void))
    },
    if (length(unsure)) sprintf("Perhaps meaningless, for want of a moment: %s.", listed(unsure)),
    if (length(failed_checks(fit))) "That fit fails a check, so see tail_fit() too."
  ))
}

# NULL if the fit's alpha says which moments exist.
why_no_alpha <- function(fit) {
  # No statistic here needs a moment of half this order.
  steep <- fit$alpha > 2 * max(rogue_orders)
  if ("heavy_tail" %in% failed_checks(fit)) {
    "The tail is not clearly heavy, so nothing suggests that a moment is missing."
  } else if (steep) {
    paste(
      "The tail is heavier than exponential, but the values lie too far from zero to show which",
      "moments exist. If they have a baseline, subtract it."
    )
  }
}

describe_rogue_cut <- function(fit, sample) {
  kinds <- data_kinds(sample$data)
  trim <- fit$trim %||% sample$over_range
  cause <- if (trim > 0) {
    sprintf("Saturation cuts %s short", counted(trim, "reading"))
  } else if ("censored" %in% kinds && any(sample$data$censored)) {
    "Censoring cuts readings short, as saturation does"
  } else if ("upper" %in% kinds) {
    "The largest readings were not recorded, as if saturated"
  }
  if (!is.null(cause)) paste0(cause, ", and spoils all five: they describe the detector too.")
}

#' @export
print.rogue_stats <- function(x, ...) {
  print(new_table(c(x)), digits = 4, row.names = FALSE)
  # Bound rows keep the first one's notes, which do not hold for the rest.
  if (nrow(x) == 1) writeLines(bullets("i", attr(x, "notes")) %||% character())
  invisible(x)
}
