#' Test a tail's law, or whether tails have the same gamma
#'
#' Tests the values that a fit used against any other law, or against a named one. For a fit of a
#' power law, **a small p-value is evidence against the power law**. A large one does not prove it.
#' With a second fit, or a batch, it tests whether \eqn{\gamma} is the same.
#'
#' @section Against any law:
#' For a power law this is a bootstrap test. The statistic is \eqn{\sqrt{k - j}} times the two-sided
#' Kolmogorov-Smirnov distance from Hill's fit. Each resample has that Pareto tail above the
#' threshold, and the sample's own body below it, and is trimmed by the same count. The p-value is
#' \eqn{(1 + b) / (1 + B)}, with \eqn{b} of the \eqn{B} resamples at least as far off. The test runs
#' on the [future::plan()] that you have set, and `set.seed()` fixes it.
#'
#' That distance hardly sees the few largest values. And where a rule chose \eqn{k}, the tail often
#' extends a little past the power law, which is no evidence against its top. So **with a chosen
#' \eqn{k}** the distance is taken on the top quarter of the tail, or 30 values, and each resample
#' chooses its \eqn{k} again. With \eqn{p} the smaller of that p-value and the one against
#' `"cutoff"`, the result is \eqn{1 - (1 - p)^2}. With a given \eqn{k}, run the test against
#' `"cutoff"` yourself.
#'
#' Ties and a [tail_data()] are read as cells. The distance is then taken at their edges, from the
#' likeliest power law on them, and resamples are rounded, binned, weighted, censored or cut off as
#' the data were. The weights and the censoring of a resample follow those near each value.
#'
#' A fit by `gpd`, `gev` or another parametric law is tested for **the law that was fitted**, with
#' no resampling. The tail is cut into blocks, which start at 6 values and double from the top down.
#' The statistic is the Poisson deviance of their counts from the law's cumulative hazard, and is
#' referred to \eqn{\chi^2} on one degree fewer than there are blocks, or as many on a bound.
#'
#' A fit by `gamma_mle` is tested for a power law, which its log-gamma law only approaches, so a
#' long tail is rejected even where that law is right. That law is judged by the fit's checks, as
#' [tail_diagnostics] explains.
#'
#' @section Against a named law:
#' The fit's law is compared with any of those in [tail_laws()], by maximum likelihood on the order
#' statistics or cells that the fit keeps. If the laws are nested, the simpler is the null
#' hypothesis. A fit that is tested against the law that it fitted compares that with the power law.
#' For a null power law:
#'
#' | against | the power law is | so twice the log-ratio is |
#' |---|---|---|
#' | `"gpd"` | inside it | \eqn{\chi^2_1} |
#' | `"lognormal"`, `"weibull"` | its limit | 0 half the time, and \eqn{\chi^2_1} otherwise |
#' | `"truncated"`, `"cutoff"` | a limit with no finite information | simulated |
#'
#' The last depends on \eqn{\gamma} and on the trimming, and can be as large as \eqn{\chi^2_2}. It
#' is taken from 1,000 tails of up to 400 values, with a fixed seed of its own. Below a p-value of
#' 0.02 it is continued as \eqn{\chi^2_2} falls. The test against `"gpd"` is as sensitive as the
#' distance to a tail that is too long, so with a chosen \eqn{k} it too takes the top quarter. With
#' fewer than 100 values, the first two rows are simulated as well.
#'
#' A fit of maxima compares `"gumbel"`, as the null, with `"gev"`, on \eqn{\chi^2_1}.
#'
#' Laws that are not nested, such as a power law and `"exponential"`, get Vuong's one-sided
#' test: the log-ratio over its standard error is standard normal if they fit equally well. A
#' p-value near 1 then says that the fit's law is the better. With fewer than 100 values, it is at
#' least the simulated one of a null power law. With weights, ratios are scaled as Rao and Scott's
#' are.
#'
#' @section Is gamma the same:
#' The statistic is Cochran's: the sum of each estimate's squared distance from their weighted mean,
#' in its own standard errors. It is taken in \eqn{\ln \gamma} if every interval is positive. The
#' samples must be independent. With `k = "auto"` the errors allow for bias, so the samples may have
#' different bodies. The usual check in optics, that a second run on a narrower range gives the same
#' \eqn{\gamma}, is this test.
#'
#' @param fit A `tail_fit` or a `tail_batch`; or an `scg_fit`, if `against` is a fit. An [scg_fit()]
#'   has its own test of fit, in its diagnostics.
#' @param against A string: `"any"`, or a law of [tail_laws()]. Or a second `tail_fit` or `scg_fit`.
#'   Leave it out for a batch.
#' @param ... Must be empty.
#' @param resamples A whole number up to 100,000, for a power law against `"any"`.
#' @return An `htest`. Against a named law, `estimate` is the null law's log-likelihood less the
#'   other's.
#' @references The tests follow Clauset, Shalizi and Newman (2009) and Vuong (1989). [Rácz and
#'   others (2020)][roguetail-package], section 3.2, shows how like a power law a log-normal sample
#'   can look.
#' @examples
#' set.seed(1)
#' fit <- tail_fit(rparetotail(1000, gamma = 1))
#' tail_test(fit, resamples = 99)
#' tail_test(tail_fit(rlnorm(5000), k = 1000), "lognormal")
#'
#' steeper <- tail_fit(rparetotail(1000, gamma = 0.7))
#' tail_test(fit, steeper)
#' @export
tail_test <- function(fit, against = "any", ..., resamples = 499) {
  check_no_dots(...)
  check_class(fit, "fit", c("tail_fit", "scg_fit", "tail_batch"))
  resamples <- check_count(resamples, "resamples", 1, max_resamples)
  if (inherits(fit, "tail_batch")) {
    if (!missing(against)) fail("argument", "A batch is tested alone. Leave `against` out.")
    return(batch_test(fit))
  }
  if (inherits(against, c("tail_fit", "scg_fit"))) {
    labels <- c(deparse1(substitute(fit)), deparse1(substitute(against)))
    return(pair_test(current_fit(fit), current_fit(against), labels))
  }
  fit <- testable_fit(fit)
  # The released default listed the choices, and wrappers may pass that on.
  if (identical(against, c("any", "lognormal", "exponential"))) against <- "any"
  against <- check_choice(against, "against", c("any", core_laws(NULL, 0, of_maxima(fit))))
  test <- if (against != "any") {
    comparison_test(fit, against)
  } else if (fit$kind == "parametric") {
    deviance_test(fit)
  } else {
    bootstrap_test(fit, resamples)
  }
  test$data.name <- test$data.name %||% describe_used(fit)
  structure(test, class = "htest")
}

# NULL if either law has no estimate.
compare_laws <- function(fit, first, second) {
  found <- core(core_compare(fit, fit$k, first, second))
  upper <- min(fit$k, fit$statistics$upper_k)
  if (isTRUE(found$two_sided == 1) && !is.null(fit$selection) && upper < fit$k) {
    on_top <- core(core_compare(fit, upper, first, second))
    values <- paste("the top quarter of", describe_used(fit))
    if (!is.null(on_top)) found <- c(on_top, values = values)
  }
  found
}

comparison_test <- function(fit, against) {
  own <- fit[["law"]]$name %||% "pareto"
  if (own == against) own <- simplest_law(fit)
  if (own == against) {
    fail("argument", "That is the law that was fitted. Test it against another, or \"any\".")
  }
  unsuited <- setdiff(c(own, against), suited_laws(fit))
  if (length(unsuited)) {
    fail(
      "method", sprintf("%s does not suit these values:", quoted(unsuited[1])),
      "most laws need a threshold above 0, and the zeta law whole numbers with ties.",
      "tail_laws() lists those that do suit them."
    )
  }
  found <- compare_laws(fit, own, against)
  if (is.null(found)) {
    fail("estimate", "One of the two laws has no estimate on these values. Fit a longer tail.")
  }
  list(
    statistic = stats::setNames(found$statistic, if (found$nested) "LR" else "z"),
    estimate = c("log-likelihood ratio" = found$ratio), p.value = found$p_value,
    alternative = paste(found$labels[2], "fits better"), data.name = found$values,
    method = paste(
      if (found$nested) "Likelihood ratio test of" else "Vuong's test of", found$labels[1],
      "against", found$labels[2]
    )
  )
}

deviance_test <- function(fit) {
  if (is.na(fit$statistics$p_value)) {
    fail("too_short", "A test of this law needs about 25 values, not all tied. Fit a longer tail.")
  }
  list(
    statistic = c(deviance = fit$statistics$deviance), parameter = c(df = fit$statistics$df),
    p.value = fit$statistics$p_value, alternative = "the tail has another law",
    method = paste("Goodness of fit of", fit$law$label)
  )
}
