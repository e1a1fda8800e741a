#' What the checks of a fit mean
#'
#' Every fit has `diagnostics`: a data frame with a row for each `check`, its `verdict` and its
#' `message`. `ok` is `FALSE` only if it failed.
#'
#' | verdict | meaning | printed |
#' |---|---|---|
#' | `"failed"` | The fit should not be trusted. The message says why, and gives the remedy. | yes |
#' | `"note"` | It passed, but this is worth knowing. The column `note` marks these too. | yes |
#' | `"cannot tell"` | The data say too little, so it is no evidence for the fit. | by name |
#' | `"passed"` | The data could have failed it, and did not. | by `summary()` |
#'
#' Passing does not prove a power law: a small log-normal sample often passes, and so does a taper
#' that looks like the end of a slow trend.
#'
#' The checks take each observation as a range with a weight (see [tail_data()]). So they allow for
#' bins, weights, censoring and an upper limit, and for ties whether or not the estimator does.
#' Those of a power law also allow for clusters.
#'
#' The law of `gamma_mle` only nears a power law. So its checks of shape are run on
#' \eqn{e^{\gamma H(x)}}, with \eqn{H} the law's cumulative hazard, which has an exact power law if
#' the fit is right. `exponential` uses the law's own likelihood.
#'
#' @section The first sentence:
#' A printed fit starts with what kind of tail it is, and how far it can be extrapolated. If no
#' check failed, that is as far as the 95% interval for an exceedance probability has ends
#' within a factor of 100, and at most to a chance of `1 / (100 * n)`. A value that the data exceed
#' is never called rarer than `1 / n`. If a check failed, the sentence names the gravest finding,
#' and goes only as far as the empirical distribution can be trusted: the value that about ten
#' clusters exceed.
#'
#' The default's quantiles do not assume a power law, so the checks of one bear on its \eqn{\gamma}
#' alone, and do not shorten that range. If they fail, and its `shapes` favour another kind of tail,
#' it prints quantiles in place of \eqn{\gamma}. `summary()` still has both.
#'
#' @eval describe_checks()
#' @references [Rácz and others (2020)][roguetail-package], sections 2 and 3.3.
#' @name tail_diagnostics
#' @examples
#' set.seed(1)
#' tail_fit(rexp(5000))
#' tail_fit(rparetotail(5000, gamma = 1))$diagnostics[c("check", "verdict")]
NULL

# Every check, in the order in which a fit lists them.
all_checks <- list(
  regression_search_check, regression_size_check, terms_check, rate_check, residual_law_check,
  residual_drift_check,
  model_convergence_check, model_bounds_check, identification_check, model_fit_check, pump_check,
  law_fit_check, law_bounds_check, heavy_tail_check, exponential_check, plateau_check,
  offset_check, tail_size_check, ties_check, clustering_check, drift_check, censoring_check,
  samples_check, agreement_check, outliers_check, saturation_check, upper_end_check,
  usable_range_check, order_bounds_check, selector_check, convergence_check, moments_check,
  modes_check, baseline_check, depletion_check, proportionality_check
)
names(all_checks) <- vapply(all_checks, `[[`, "", "name")

checks_by_kind <- lapply(stats::setNames(nm = names(fit_kinds)), function(kind) {
  Filter(function(check) kind %in% check$kinds, all_checks)
})

new_diagnostics <- function(check, verdict, message) {
  new_table(list(
    check = check, ok = verdict != "failed", message = message, note = verdict == "note",
    verdict = verdict
  ))
}

# The verdict of each check for this kind of fit, or stack of fits, that applies to it.
judge_fit <- function(fit, sample) {
  bent <- fit$kind == "loggamma"
  shaped <- if (bent) on_hazard_scale(fit, sample$hazard)
  verdicts <- list()
  for (check in checks_by_kind[[fit$kind]]) {
    applies <- if (is.null(check$unless)) TRUE else !surely(verdicts[[check$unless]]$failed)
    judged <- if (bent && check$shape) shaped else fit
    verdicts[[check$name]] <- either(applies, judge_one(check, judged, sample))
  }
  verdicts
}

# A message is made later, and must still see these arguments.
judge_one <- function(check, fit, sample) {
  force(fit)
  check$judge(fit, sample, check$limits)
}

diagnose <- function(fit, sample) {
  said <- vapply(judge_fit(fit, sample), function(verdict) verdict$says(), c("", ""))
  checks <- colnames(said)
  said <- unname(said)
  if (fit$kind == "loggamma") {
    bent <- said[1, ] == "failed" & vapply(checks_by_kind$loggamma[checks], `[[`, NA, "shape")
    said[2, bent] <- paste(said[2, bent], bent_remedy)
  }
  new_diagnostics(checks, said[1, ], said[2, ])
}

bent_remedy <- "This allows for the bend of the fitted law, so check its `shape` and `scale` too."

# A gamma_mle fit as the checks of shape should see it, with the statistics `found` on that scale.
on_hazard_scale <- function(fit, found) {
  taken <- c(
    "upper", "lower", "drift_se", "unrounded", "qq", "qq_se", "shift_free", "below_outliers",
    "outliers", "outlier_gap", "ending", "log_span"
  )
  fit$statistics[taken] <- found[taken]
  fit$statistics$against_exponential <- fit$statistics$against_exponential + found$gain
  fit
}

# The section of ?tail_diagnostics that lists the checks, as lines for roxygen2.
describe_checks <- function() {
  describe <- function(check) {
    kinds <- if (length(check$kinds) == length(fit_kinds)) "every fit" else fit_kinds[check$kinds]
    if (setequal(check$kinds, sample_kinds)) kinds <- "every fit of one sample"
    limits <- sprintf(
      "* *%s* = %g: %s.", names(check$limits), signif(as.double(check$limits), 3), check$reasons
    )
    c(
      sprintf("**`%s`**, for %s.", check$name, or_list(kinds, "and")), check$statistic,
      if (length(check$unless)) sprintf("It is left out where `%s` fails.", check$unless), "",
      if (length(limits)) c(limits, "")
    )
  }
  gsub(" +", " ", c("@section The checks:", unlist(lapply(all_checks, describe))))
}
