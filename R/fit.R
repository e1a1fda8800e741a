#' Estimate how heavy a tail is
#'
#' Estimates the extreme value index \eqn{\gamma} and the tail exponent \eqn{\alpha = 1 / \gamma},
#' for which \eqn{P(X > x)} falls like \eqn{x^{-\alpha}}. With no other argument it finds detector
#' saturation, chooses the tail length, gives an interval that allows for bias, and checks the fit.
#'
#' The default also says how probably the tail is a power law, tapered, light or bounded, and its
#' [quantiles][quantile.tail_fit()] serve for all of these. Its \eqn{\gamma} assumes a power law.
#' For the parameters of another law, name an `estimator`: `"gpd"`, or any other of
#' [tail_laws()]. For annual or other block maxima, use [`"gev"`][est_gev]. For a tail that depends
#' on something, use [tail_regression()].
#'
#' @section Which interval you get:
#' * With `k = "auto"`, the interval **allows for bias, for the choice of \eqn{k} and for
#'   clusters**. See [k_auto()].
#' * With a given `k` or `threshold`, or a rule from [tail_selectors], it is the **classical**
#'   interval \eqn{\hat\gamma \pm z \cdot se}, cut off at 0 for a power law. `gpd` and the
#'   other laws that maximise a likelihood have the **profile** likelihood's interval instead. These
#'   allow for neither, and at a chosen \eqn{k} they miss the truth much more often than their
#'   confidence level says. With `clusters = TRUE` they allow for clusters.
#'
#' The upper tail is fitted. For a lower one, such as losses among returns, fit `-x`.
#'
#' `"auto"` may get better from one release to the next, so its results may change. A named
#' method's results do not.
#'
#' @param x A numeric vector of observations, at most \eqn{10^9} of them; for more, see
#'   [tail_pool()]. Integers, `integer64`, a `difftime`, and a one-column matrix or data frame will
#'   do. A `ts`, `zoo` or `xts` object brings its [times][tail_time]. Give the observations in the
#'   order of time, if they have one. If they were counted, binned, weighted, censored or cut off,
#'   give a [tail_data()], a `Surv` object or a histogram. The counts of a `table` are taken as the
#'   observations.
#'
#'   `Inf` is an over-range reading: counted, and always trimmed. Zeros and negatives count in `n`,
#'   and only `"gpd"`, `"exponential"` and the laws of maxima can use them. If the median is
#'   negative and under 100 values are positive, the default does too, and has the \eqn{\gamma} of
#'   `"gpd"`.
#' @param estimator A name or a constructor from [tail_estimators] or [est_gev()], or `"auto"`. That
#'   is the bias-corrected estimate of [k_auto()] when `k` is `"auto"` too, and Hill's otherwise.
#' @param k The tail length: `"auto"`, a name or a constructor from [tail_selectors], or a whole
#'   number. It counts from the very top, so it includes the trimmed values. A method that
#'   reads ranges uses all of the bin or code that holds the `k`th value. Otherwise `"gpd"` leaves
#'   out values that equal its threshold, if they are a fifth of the tail or an atom (see
#'   [k_auto()]), and the fit's `k` is then smaller.
#' @param ... Must be empty. It makes a misspelt argument an error.
#' @param threshold `NULL`, or a positive number in place of `k`: the tail is the values above it.
#'   If that is every positive value, the smallest is kept back as the threshold. For `"gpd"` it may
#'   have any sign, and the law starts at the threshold itself.
#' @param saturation `"auto"` for [detect_saturation()], `"none"`, or a positive number: the value
#'   from which observations are distrusted. Set it below any noise around the limit.
#' @param trim `NULL`, or a whole number: how many of the largest values to distrust. It wins over
#'   `saturation`. Over-range readings are among them, and are trimmed even if they are more.
#' @param level A number between 0 and 1: the confidence level of the interval.
#' @param na.rm `TRUE` or `FALSE`: leave out `NA` and `NaN`? Otherwise they are an error, unless the
#'   observations have times.
#' @param clusters `TRUE` or `FALSE`: should a classical or a profile interval allow for large
#'   values that cluster in time? With `k = "auto"` it always does. See [tail_dependence].
#' @param threads A whole number up to 256: the threads for a rule that resamples, or for the
#'   samples of a [tail_batch()].
#' @return A list of class `tail_fit`, which stays small and survives [saveRDS()]:
#' \describe{
#'   \item{`gamma`, `alpha`}{The estimates. `alpha` is `Inf` if \eqn{\gamma \le 0}.}
#'   \item{`se`, `conf_int`, `level`}{The standard error and the interval for \eqn{\gamma}.}
#'   \item{`interval`, `lean`}{`"bias_aware"`, `"classical"` or `"profile"`, and the skew of the
#'     first: see [k_auto()].}
#'   \item{`k`, `trim`, `threshold`}{The tail length, the trimmed count, and \eqn{x_{(k+1)}}. For
#'     bins, the threshold is the edge at which the tail starts. `"gpd"` keeps a given one.}
#'   \item{`n`, `n_positive`, `n_missing`}{The counts of all values, positive ones, and `NA`.
#'     Counts are integers, unless `n` is too large for that.}
#'   \item{`estimator`, `selector`}{The methods' names. A given `k` is `"fixed"`, and a given
#'     threshold is `"threshold"`.}
#'   \item{`shapes`}{For the default, and for an estimator of a power law with `k = "auto"`: the
#'     probabilities that the tail is a `power` law, `tapered`, `light` or `bounded`. See
#'     [tail_extrapolation]. They are `NA` if the values have no spread.}
#'   \item{`details`}{What the estimator adds, such as its `scale`, `end_point` or `cutoff`.}
#'   \item{`selection`}{The selector's evidence, `details` and `curve`; `NULL` for a given `k`.}
#'   \item{`saturation`}{As from [detect_saturation()].}
#'   \item{`extremal_index`}{1, or less if large observations cluster in time: see
#'     [tail_dependence].}
#'   \item{`blocks`}{For [est_gev()] with a `block`: that, and the blocks that were `left_out`.}
#'   \item{`diagnostics`}{A data frame of `check`, `ok`, `message`, `note` and `verdict`: see
#'     [tail_diagnostics].}
#'   \item{`sketch`}{A few hundred order statistics, for plots, quantiles and tests.}
#'   \item{`call`}{For [update()][update.tail_fit]. `all.equal()` passes over it.}
#' }
#' Its other fields are for the package's own use.
#' @references [Rácz and others (2020)][roguetail-package].
#' @seealso [tail_data()], [tail_fit_methods], [tail_plots], [quantile.tail_fit()], [tail_test()],
#'   [tail_laws()], [return_level()], [tail_residuals], [scg_fit()]
#' @examples
#' set.seed(1)
#' x <- rscg(1e4, scg_model("thermal", gamma = 2, limit = 1e6))
#' tail_fit(x)
#' tail_fit(x, "qq", k = 1000, saturation = 9e5)
#' tail_fit(x, k = "guillou_hall")
#' @export
tail_fit <- function(x, estimator = "auto", k = "auto", ..., threshold = NULL, saturation = "auto",
                     trim = NULL, level = 0.95, na.rm = FALSE, # nolint: object_name_linter.
                     threads = 1, clusters = FALSE) {
  settings <- if (nargs() == 1 && !missing(x)) {
    default_settings
  } else {
    # A formula comes with `data`, which would else be the first complaint.
    if (!missing(x) && inherits(x, "formula")) fail_not_numeric(x)
    check_no_dots(...)
    threshold <- in_unit_of(threshold, x)
    tail_settings(estimator, k, threshold, saturation, trim, level, na.rm, threads, clusters)
  }
  with_call(run_tail_fit(x, settings), match.call(), "tail_fit", environment())
}

# Everything that can be checked without the data. Batches and studies do this once.
tail_settings <- function(estimator = "auto", k = "auto", threshold = NULL, saturation = "auto",
                          trim = NULL, level = 0.95, na.rm = FALSE, # nolint: object_name_linter.
                          threads = 1, clusters = FALSE) {
  plan <- fit_plan(estimator, k, threshold)
  if (check_flag(clusters, "clusters") && !plan$bias_aware) plan$clusters <- TRUE
  list(
    plan = plan, saturation = check_saturation(saturation),
    trim = if (!is.null(trim)) check_trim(trim),
    level = check_between(level, "level"), na_rm = check_flag(na.rm, "na.rm"),
    threads = check_count(threads, "threads", 1, max_threads)
  )
}

run_tail_fit <- function(x, settings) {
  series <- complete_series(as_series(x), settings$na_rm, settings$plan)
  found <- fit_in_core(core_fit, series, settings, resampling_progress(environment()))
  fit <- new_tail_fit(found$fit, plan_used(found$fit, settings$plan), series)
  sample <- checked_sample(found$findings, series)
  fit$diagnostics <- diagnose(fit, sample)
  if (leads_with_quantiles(fit)) fit$statistics$downward <- points_down(sample)
  class(fit) <- "tail_fit"
  fit
}

# What the arguments ask for: an estimator, and one of a selector, a k and a threshold.
fit_plan <- function(estimator = "auto", k = "auto", threshold = NULL) {
  automatic <- identical(estimator, "auto")
  plan <- list(estimator = if (automatic) default_estimator else as_estimator(estimator))
  if (!automatic || !identical(k, "auto") || !is.null(threshold)) {
    plan$traits <- estimator_traits(plan$estimator)
  }
  plan <- c(plan, length_plan(plan, k, threshold))
  plan$bias_aware <- identical(plan$selector$name, "auto") && is.null(plan$selector$fun)
  plan$averaged <- automatic && plan$bias_aware
  plan
}

length_plan <- function(plan, k, threshold) {
  if (has_trait(plan, "maxima")) {
    if (!identical(k, "auto") || !is.null(threshold)) {
      fail(
        c("k", "method"), "A law of maxima uses them all, so it has no `k` or `threshold`.",
        "Call tail_fit() without those, or use \"gpd\" for the values above a threshold."
      )
    }
    NULL
  } else if (!is.null(threshold)) {
    if (!identical(k, "auto")) fail("k", "Give `k` or `threshold`, not both: each sets the other.")
    check <- if (has_trait(plan, "any_sign")) check_finite else check_positive
    list(threshold = check(threshold, "threshold"))
  } else if (!is.numeric(k)) {
    list(selector = as_selector(k))
  } else if (length(k) == 1) {
    list(k = check_whole_lengths(k))
  } else {
    fail("k", sprintf("`k` must be one number, not %d. For several, use `tail_path()`.", length(k)))
  }
}

fit_fields <- c(
  "gamma", "alpha", "se", "conf_int", "lean", "level", "interval", "k", "trim", "threshold", "n",
  "n_positive", "n_missing", "estimator", "selector", "details", "selection", "saturation",
  "diagnostics", "sketch", "methods", "statistics", "cells", "frame", "law", "loglik", "body",
  "largest", "extremal_index"
)

# From the core's list. A field that it lacks is NULL, so that `$` cannot match a longer name.
new_tail_fit <- function(found, plan, series) {
  fit <- found[fit_fields]
  names(fit) <- fit_fields
  fit$n_missing <- missing_count(series)
  fit$methods <- plan
  class(fit$saturation) <- "tail_saturation"
  if (!is.null(fit$selection$curve)) fit$selection$curve <- new_table(fit$selection$curve)
  fit$record <- series[["kept"]]
  fit$blocks <- series[["blocks"]]
  with_log_odds(with_usage(with_tables(fit), found))
}
