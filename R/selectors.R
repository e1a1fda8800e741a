#' Rules for choosing the tail length
#'
#' Pass one of these as `k` to [tail_fit()]. A name, such as `"ks"`, stands for its constructor with
#' the default settings. These are published rules, and each gives the same result in every release.
#' `eqd` is for `"gpd"`, and the others are for a power law. The default is [k_auto()].
#'
#' @details
#' The notation is that of [tail_estimators], and \eqn{H} is the Hill path.
#'
#' * `stability`, for any estimator. From `start` on, \eqn{k} is rejected if the two-sided
#'   Kolmogorov-Smirnov distance from the fitted Pareto law, or from the law of a parametric fit,
#'   exceeds `critical` \eqn{/ \sqrt k}. In the first unbroken run of accepted \eqn{k} the path is
#'   rounded to `digits` decimals, or more while it is constant. The plateau is its longest flat
#'   stretch on the scale of \eqn{\ln k}. The result is the first \eqn{k} there with the commonest
#'   value at two more decimals.
#' * `ks`. Each distinct value \eqn{u} with \eqn{t \ge} `min_tail` values at or above it is tried.
#'   With those ascending, and \eqn{g} the mean of \eqn{\ln(x / u)}, the distance is
#'   \eqn{\max_i |(i - 1) / t - 1 + (x_i / u)^{-1/g}|}. The smallest wins, and \eqn{k = t - 1}. The
#'   search is exact. `clauset_exponent`, \eqn{1 + 1 / g}, is in the details. With the `zeta`
#'   estimator, the law is the zeta law from \eqn{u} up, and the distance is the largest at any
#'   whole number.
#' * `guillou_hall`. \eqn{T(k) = \sqrt{3 / k^3} \sum_i (k - 2i + 1) U_i / H(k)}, and \eqn{Q(k)} is
#'   its root mean square over \eqn{k \pm \lfloor k / 2 \rfloor}. The result is the smallest \eqn{k}
#'   from which \eqn{Q} *stays* at or above `critical`. Stopping at the first crossing is far less
#'   accurate.
#' * `danielsson`. For resamples of \eqn{n_1 = \lfloor m^{\mathrm{exponent}} \rfloor} and
#'   \eqn{n_2 = \lfloor n_1^2 / m \rfloor} values, \eqn{k_1} and \eqn{k_2} minimise the mean of
#'   \eqn{(M_2 - 2 M_1^2)^2}, with \eqn{M_r} the moments of the log-excesses. Then
#'   \eqn{k = (k_1^2 / k_2) (\ln k_1 / (2 \ln n_1 - \ln k_1))^{2 (\ln n_1 - \ln k_1) / \ln n_1}}.
#' * `drees_kaufmann`. With \eqn{g = H(\lfloor 2 \sqrt m \rfloor)}, \eqn{r =} `factor`
#'   \eqn{g m^{1/4}} and \eqn{\Delta(k) = \max_{i \le k} \sqrt i |H(i) - H(k)|}, let \eqn{s} and
#'   \eqn{t} be the first \eqn{k} at which \eqn{\Delta} exceeds \eqn{r} and \eqn{r^\xi}. Let
#'   \eqn{p = \ln(\Delta(\lfloor \lambda t \rfloor) / \Delta(t)) / \ln \lambda - 1/2}, or 1 if that
#'   is not positive. Then
#'   \eqn{k = (2p + 1)^{-1/p} (2 g^2 p)^{1 / (2p + 1)} (t / s^\xi)^{1 / (1 - \xi)}}. If \eqn{s} does
#'   not exist, \eqn{k = \lfloor 2 \sqrt m \rfloor}.
#' * `amse`. \eqn{k = ((1 - \rho)^2 m^{-2\rho} / (-2 \rho b^2))^{1 / (1 - 2\rho)}}.
#' * `gomes`. As `danielsson`, with \eqn{n_2} one larger, and the mean of
#'   \eqn{(E(\lfloor k / 2 \rfloor) - E(k))^2}. Then
#'   \eqn{k = (1 - 2^{c\rho})^{2 / (1 - 2c\rho)} k_1^2 / k_2 + 1}. With the `reduced_bias`
#'   estimator, \eqn{E} is that estimator, with the whole sample's \eqn{\rho} and \eqn{b}, and
#'   \eqn{c = 2}. Otherwise \eqn{E = H} and \eqn{c = 1}.
#' * `eqd`, the expected quantile discrepancy. The thresholds are the sample quantiles at `from`,
#'   `from + by` and so on, that have over 10 values above them. Those values are resampled, and a
#'   generalised Pareto law is fitted to each resample. The discrepancy is the mean absolute gap
#'   between its quantiles and the resample's own, at \eqn{1/501, \dots, 500/501}. The threshold
#'   with the least mean discrepancy wins. Trimmed values are censored, and their quantiles are left
#'   out.
#'
#' Apart from `stability`, `gomes`, `eqd` and the zeta law's `ks`, a rule chooses the \eqn{k} that
#' suits Hill's estimator, whichever estimator then uses it. So for another law, use `stability`,
#' `eqd` or [k_auto()]. Only `ks` takes counts, and none takes another kind of [tail_data()].
#'
#' Results are rounded down. One that leaves fewer than 10 usable values, or exceeds \eqn{m - 1}, is
#' moved to that bound. That, or a fallback, fails the `selector` check in [tail_diagnostics].
#'
#' With \eqn{j} values trimmed, \eqn{U_{j+1}, U_{j+2}, \dots} are still independent exponentials.
#' The rules for a power law run on the sample of \eqn{m - j} values that has those spacings, and
#' \eqn{j} is added to their result.
#'
#' The rules that resample take their seed from R's generator, so `set.seed()` fixes the result for
#' any number of `threads`. They show progress after two seconds, and can be interrupted.
#'
#' @param critical A positive number: the critical value.
#' @param start A whole number, 10 or more: the first \eqn{k - j} to try. `NULL` is
#'   \eqn{\lfloor \sqrt m \rfloor}, and at least 10.
#' @param digits A whole number from 0 to 10: the decimals to begin with.
#' @param min_tail A whole number, 2 or more: the fewest values at or above a candidate threshold.
#' @param resamples A whole number up to 100,000: the resamples of each size, or at each threshold.
#' @param from A number from 0 to below 1: the probability of the lowest threshold.
#' @param by A number between 0.001 and 1: the step between the thresholds' probabilities.
#' @param exponent A number between 0.5 and 1, which sets the larger resample size.
#' @param factor A positive number, which sets the larger stopping distance.
#' @param xi,lambda Numbers between 0 and 1.
#' @param fun A function of `x` (the positive values, descending) and `trim`. It returns \eqn{k},
#'   counted from the very top.
#' @param name A string: the selector's name in results.
#' @return A list of class `tail_selector`. A fit keeps the evidence in `fit$selection`: `details`,
#'   a list of numbers, and `curve`, a data frame that `autoplot(fit, "selection")` draws.
#' @references [Rácz and others (2020)][roguetail-package], section 4.4 and the appendix. It takes
#'   the rules from Clauset, Shalizi and Newman (2009), Guillou and Hall (2001), Danielsson and
#'   others (2001), Drees and Kaufmann (1998), and Caeiro and Gomes (2015).
#'
#'   Murphy, Tawn and Varty (2025), Automated threshold selection and associated inference
#'   uncertainty for univariate extremes, *Technometrics*.
#' @name tail_selectors
#' @examples
#' set.seed(1)
#' x <- abs(rt(5000, df = 2))
#' tail_fit(x, k = "ks")$selection$details
#' tail_fit(x, k = k_danielsson(resamples = 100))$k
#' tail_fit(x, k = k_custom(function(x, trim) trim + sqrt(length(x)), "square root"))$k
NULL

new_selector <- function(name, label, ...) new_method("tail_selector", name, label, list(...))

bootstrap_selector <- function(name, label, resamples, exponent) {
  new_selector(name, label,
    resamples = check_count(resamples, "resamples", 1, max_resamples),
    exponent = check_between(exponent, "exponent", 0.5, 1)
  )
}

#' @rdname tail_selectors
#' @export
k_stability <- function(critical = 1.63, start = NULL, digits = 1) {
  new_selector("stability", "path stability",
    critical = check_positive(critical, "critical"),
    start = optional(start, check_count, "start", 10),
    digits = check_count(digits, "digits", 0, 10)
  )
}

#' @rdname tail_selectors
#' @export
k_ks <- function(min_tail = 10) {
  new_selector("ks", "KS distance", min_tail = check_count(min_tail, "min_tail", 2))
}

#' @rdname tail_selectors
#' @export
k_guillou_hall <- function(critical = 1.25) {
  new_selector("guillou_hall", "Guillou-Hall", critical = check_positive(critical, "critical"))
}

#' @rdname tail_selectors
#' @export
k_danielsson <- function(resamples = 500, exponent = 0.9) {
  bootstrap_selector("danielsson", "Danielsson's bootstrap", resamples, exponent)
}

#' @rdname tail_selectors
#' @export
k_drees_kaufmann <- function(factor = 2.5, xi = 0.7, lambda = 0.6) {
  new_selector("drees_kaufmann", "Drees-Kaufmann",
    factor = check_positive(factor, "factor"), xi = check_between(xi, "xi"),
    lambda = check_between(lambda, "lambda")
  )
}

#' @rdname tail_selectors
#' @export
k_amse <- function() new_selector("amse", "asymptotic error")

#' @rdname tail_selectors
#' @export
k_gomes <- function(resamples = 250, exponent = 0.955) {
  bootstrap_selector("gomes", "Gomes's bootstrap", resamples, exponent)
}

#' @rdname tail_selectors
#' @export
k_eqd <- function(resamples = 100, from = 0, by = 0.05) {
  if (!is_number(from) || from < 0 || from >= 1) fail_argument("from", "a number in [0, 1)", from)
  new_selector("eqd", "expected quantile discrepancy",
    resamples = check_count(resamples, "resamples", 1, max_resamples), from = as.double(from),
    by = check_between(by, "by", 0.001, 1)
  )
}

#' @rdname tail_selectors
#' @export
k_custom <- function(fun, name = "custom") custom_method("tail_selector", fun, name, bind_selector)

bind_selector <- function(fun) {
  function(trim) {
    k <- fun(trim)
    if (!is_number(k)) fail("method", "Your selector must return one number, not", describe(k))
    as.double(k)
  }
}

resamples_data <- function(selector) !is.null(selector$settings$resamples)

# The bar is made at the first report, which a short run never sends. It ends with `frame`.
resampling_progress <- function(frame) {
  bar <- NULL
  function(done) {
    bar <<- bar %||% cli::cli_progress_bar(
      "Resampling",
      total = 100, auto_terminate = FALSE, .envir = frame
    )
    cli::cli_progress_update(set = floor(100 * done), id = bar, .envir = frame)
  }
}
