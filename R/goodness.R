#' Test whether a tail is a power law
#'
#' Tests the values that a fit used against any other law, or against a log-normal or an exponential
#' tail. In each, **a small p-value is evidence against the power law**. A large one does not prove
#' it.
#'
#' @details
#' **`"any"`** is a bootstrap goodness-of-fit test. The statistic is \eqn{\sqrt{k - j}} times the
#' two-sided Kolmogorov-Smirnov distance from Hill's fit. Each resample has that Pareto tail above
#' the threshold, and the sample's own body below it. It is trimmed by the same count, and **its
#' \eqn{k} is chosen again** by the fit's rule. The p-value is \eqn{(1 + b) / (1 + B)}, with \eqn{b}
#' of the \eqn{B} resamples at least as far off. The test runs on the [future::plan()] that you
#' have set, and `set.seed()` fixes it.
#'
#' Ties and a [tail_data()] are read as cells. The distance is then taken at their edges, from the
#' likeliest power law on them, and resamples are rounded, binned, weighted, censored or cut off as
#' the data were. The weights and the censoring of a resample follow those near each level.
#'
#' The default fit picks a stretch on which a power law holds, so testing it seldom rejects even a
#' log-normal sample. For more power, test a fit with `k = "ks"` or a longer, given `k`.
#'
#' **`"lognormal"`** is a likelihood-ratio test. A power law is the limit of log-normal tails, so
#' twice the log-ratio is 0 half the time and \eqn{\chi^2_1} otherwise.
#'
#' **`"exponential"`** is Vuong's one-sided test: the log-ratio over its standard error is standard
#' normal if the two laws fit equally well. A p-value near 1 says that the power law is the better.
#'
#' The two comparisons take \eqn{k} as given. Their likelihood is that of the order statistics which
#' the fit keeps (the top hundred, then one in every 2% of rank), with the trimmed values censored;
#' or that of its cells. With weights, the ratio is scaled as Rao and Scott's is.
#'
#' @param fit A `tail_fit`. An [scg_fit()] has its own test of fit, in its diagnostics.
#' @param against A string: `"any"`, `"lognormal"` or `"exponential"`.
#' @param ... Must be empty.
#' @param resamples A whole number up to 100,000, for `"any"`.
#' @return An `htest`. For a comparison, `estimate` is the power law's log-likelihood less the other
#'   law's.
#' @references The tests follow Clauset, Shalizi and Newman (2009) and Vuong (1989). The paper (see
#'   [roguetail-package]), section 3.2, shows how like a power law a log-normal sample can look.
#' @examples
#' set.seed(1)
#' tail_test(tail_fit(rparetotail(1000, gamma = 1)), resamples = 99)
#' tail_test(tail_fit(rlnorm(5000), k = 1000), "lognormal")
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
    return(pair_test(fit, against, c(deparse1(substitute(fit)), deparse1(substitute(against)))))
  }
  check_testable(fit)
  # The released default listed the choices, and wrappers may pass that on.
  if (identical(against, c("any", "lognormal", "exponential"))) against <- "any"
  against <- check_choice(against, "against", c("any", core_laws(NULL)))
  test <- if (against != "any") {
    comparison_test(fit, against)
  } else if (owns_law(fit)) {
    misfit_test(fit)
  } else {
    bootstrap_test(fit, resamples)
  }
  test$data.name <- test$data.name %||% describe_used(fit)
  structure(test, class = "htest")
}

comparison_test <- function(fit, against) {
  own <- fit[["law"]]$name %||% "pareto"
  if (own == against) own <- "pareto"
  if (own == against) {
    fail("argument", "The fit's own law is the power law. Test it against another, or \"any\".")
  }
  tail <- kept_tail(fit)
  unsuited <- setdiff(c(own, against), core(core_laws(tail)))
  if (length(unsuited)) {
    fail(
      "method", sprintf("%s does not suit these values:", quoted(unsuited[1])),
      if (unsuited[1] == "zeta") "it is for whole numbers with ties." else "it needs a threshold above 0.",
      "tail_laws() lists the laws that do."
    )
  }
  found <- core(core_compare(tail, own, against))
  if (is.null(found)) {
    fail("estimate", "One of the two laws has no estimate on these values. Fit a longer tail.")
  }
  list(
    statistic = stats::setNames(found$statistic, if (found$nested) "LR" else "z"),
    estimate = c("log-likelihood ratio" = found$ratio), p.value = found$p_value,
    alternative = paste(found$other, "fits better"),
    method = paste(
      if (found$nested) "Likelihood ratio test of" else "Vuong's test of", found$null, "against",
      found$other
    )
  )
}

misfit_test <- function(fit) {
  if (is.na(fit$statistics$p_value)) {
    fail("too_short", "A test of this law needs about 25 values, not all tied. Fit a longer tail.")
  }
  list(
    statistic = c(deviance = fit$statistics$deviance), parameter = c(df = fit$statistics$df),
    p.value = fit$statistics$p_value, alternative = "the tail has another law",
    method = paste("Goodness of fit of", fit$law$label)
  )
}

bootstrap_test <- function(fit, resamples) {
  if (fit$format == 1 && fit$statistics$distinct < (fit$k - fit$trim) / 2) {
    caution(
      "Most of the tail's values are tied, and this saved fit does not say how they were rounded.",
      "Trust only a large p-value, or fit the data again."
    )
  }
  job <- list(fit = fit, plan = resampling_plan(fit))
  distances <- unlist(map_tasks(seq_len(resamples), resampled_distance, job, draw_seed()))
  if (anyNA(distances)) {
    caution(sum(is.na(distances)), "resamples could not be fitted, and count as far off.")
  }
  observed <- fit$statistics$distance
  list(
    statistic = c("sqrt(k) D" = observed), parameter = c(resamples = resamples),
    p.value = (1 + sum(distances >= observed | is.na(distances))) / (1 + resamples),
    alternative = "the tail is not a power law",
    method = paste0(
      "Bootstrap goodness of fit of a power law",
      if (!is.null(fit$selection)) ", with k chosen again each time"
    )
  )
}

resampled_distance <- function(input, job, stream) {
  fit <- job$fit
  refit <- function() {
    drawn <- draw_resample(fit, job$plan)
    sample <- open_sample(drawn$data, FALSE)
    on.exit(close_sample(sample))
    trim <- max(drawn$trim, sample$over_range)
    k <- if (!is.null(fit$selection)) {
      estimate_power(sample, fit$methods, choose_length(sample, fit$methods, trim, 1L), trim)$k
    } else if (tail_is_exact(fit)) {
      fit$k
    } else {
      length_above(sample, below_tail(fit), trim)
    }
    estimator <- bind_method(fit$methods$estimator, sample)
    core(core_distance(sample$handle, estimator, trim, k, kept_depth(sample, fit$methods, k)))
  }
  tryCatch(refit(), roguetail_error = function(error) NA_real_)
}

# A level that the tail's readings exceed, and no others do.
below_tail <- function(fit) {
  frame <- fit$frame
  frame$edge - frame$shift * frame$step
}
