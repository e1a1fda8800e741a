# What a check is written with. R/diagnostics.R has the table of checks, and the files that sort
# between this one and that have its rows.

fit_kinds <- c(
  automatic = "the default", power = "a named power-law estimator", loggamma = "`gamma_mle`",
  parametric = "a parametric law", model = "`scg_fit()`"
)
power_kinds <- c("automatic", "power", "loggamma")
tail_kinds <- c(power_kinds, "parametric")

verdict_marks <- c(failed = "x", note = "i", "cannot tell" = "?", passed = "v")

# A verdict and its message, which is only built if it is used. `failed` is NA where the statistic
# does not exist. `if_passed` may be a note().
verdict <- function(failed, if_failed, if_passed, if_unknown = "The data are too few to tell.") {
  if (is.na(failed[1])) {
    c("cannot tell", if_unknown)
  } else if (failed) {
    c("failed", paste(if_failed, collapse = " "))
  } else if (length(if_passed) == 2) {
    if_passed
  } else {
    passed(if_passed)
  }
}

passed <- function(message) c("passed", message)

note <- function(...) c("note", paste(c(...), collapse = " "))

# FALSE becomes NA where the check could not have failed.
unless_blind <- function(failed, blind) if (isFALSE(failed) && !isFALSE(blind)) NA else failed

# A comparison of two estimates of gamma cannot tell if it would miss so large a ratio.
resolution_limit <- list(2, "a check that would miss this ratio of two estimates cannot tell")

limits_of <- function(check) lapply(check$limits, `[[`, 1)

run_check <- function(check, fit, sample) check$judge(fit, sample, limits_of(check))

fails_check <- function(check, fit, sample) identical(run_check(check, fit, sample)[1], "failed")
