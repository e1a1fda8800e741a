# What a check is written with. R/diagnostics.R has the table of checks, and the files that sort
# between this one and that have its rows.

fit_kinds <- c(
  automatic = "the default", power = "a named power-law estimator", loggamma = "`gamma_mle`",
  parametric = "a parametric law", model = "`scg_fit()`, `scg_sweep()`",
  regression = "`tail_regression()`"
)
power_kinds <- c("automatic", "power", "loggamma")
tail_kinds <- c(power_kinds, "parametric")
sample_kinds <- c(tail_kinds, "model")

# A row of the table of checks:
#   name, kinds   and `unless`, an earlier check whose failure leaves this one out
#   statistic     what it measures and when it fails, for the help
#   limits        its thresholds by name, each a list of the value and the reason for it
#   finding       what its failure makes of the tail; the lowest `rank` leads the printout
#   shape         TRUE if it judges the shape of a power law
#   of_gamma      TRUE if it bears on the default's gamma alone, and not on its quantiles
#   judge         a function of the fit, the sample and the limits, which gives a verdict(), or NULL
#                 where the check does not apply
#
# A batch gives a judge of the `tail_kinds` a stack in place of a fit: many fits that have the same
# texts and flags, with a column for each number (see src/core/fit/many.h). So it must decide by
# vector operations and either(). Its messages are only ever made for one fit.
new_check <- function(name, kinds, statistic, judge, limits = list(), finding = NULL, rank = NULL,
                      shape = FALSE, of_gamma = FALSE, unless = NULL) {
  list(
    unless = unless, judge = judge, limits = lapply(limits, `[[`, 1),
    reasons = vapply(limits, `[[`, "", 2), name = name, kinds = kinds, statistic = statistic,
    finding = finding, rank = rank, shape = shape, of_gamma = of_gamma
  )
}

verdict_marks <- c(failed = "x", note = "i", "cannot tell" = "?", passed = "v")

# Whether a check `failed`, and a function that `says` the verdict and its message. `failed` is NA
# where the statistic does not exist. `if_passed` may be another verdict.
verdict <- function(failed, if_failed, if_passed, if_unknown = "The data are too few to tell.") {
  list(failed = failed, says = function() {
    if (is.na(failed[1])) {
      c("cannot tell", if_unknown)
    } else if (failed) {
      c("failed", paste(if_failed, collapse = " "))
    } else if (is.list(if_passed)) {
      if_passed$says()
    } else {
      c("passed", if_passed)
    }
  })
}

passed <- function(message) verdict(FALSE, NULL, message)

note <- function(...) {
  list(failed = FALSE, says = function() c("note", paste(c(...), collapse = " ")))
}

# isTRUE() for each element.
surely <- function(test) if (length(test)) !is.na(test) & test else FALSE

# One of two verdicts, either of which may be NULL.
either <- function(test, yes, no = NULL) {
  if (all(test)) {
    yes
  } else if (!any(test)) {
    no
  } else {
    list(failed = ifelse(test, surely(yes$failed), surely(no$failed)))
  }
}

# FALSE becomes NA where the check could not have failed.
unless_blind <- function(failed, blind) ifelse(failed | surely(!blind), failed, NA)

# A comparison of two estimates of gamma cannot tell if it would miss so large a ratio.
resolution_limit <- list(2, "a check that would miss this ratio of two estimates cannot tell")

# What has this probability, or more, is said to be probable.
probable <- 0.8

span_limit <- list(4, "over less, almost any law looks like a power law")
