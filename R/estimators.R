#' Estimators of the tail index
#'
#' Pass one of these as `estimator` to [tail_fit()] or [tail_path()]. A name, such as `"qq"`, stands
#' for its constructor with the default settings. Each works at any tail length \eqn{k}, and with
#' the \eqn{j} largest values trimmed. A named estimator gives the same result in every release.
#'
#' @details
#' With \eqn{x_{(1)} \ge x_{(2)} \ge \dots} the \eqn{m} positive values, \eqn{y_i = \ln x_{(i)}}
#' and \eqn{U_i = i (y_i - y_{i+1})}:
#'
#' * `hill`: the mean of \eqn{U_{j+1}, \dots, U_k}. Its standard error is
#'   \eqn{\gamma / \sqrt{k - j}}. That is the power law's maximum likelihood, and on a [tail_data()]
#'   it maximises the likelihood of the cells. So it is divided by the uncensored share under
#'   censoring, and is a weighted mean, with the sandwich error, under weights. A `resolution` is
#'   taken as rounding to the nearest. Without one, values are taken as exact. `pareto`, the law's
#'   name in [tail_laws()], is another name for it.
#' * `qq`: the least-squares slope of \eqn{y_i} on \eqn{-\ln i}, for \eqn{i = j + 1, \dots, k}. Its
#'   standard error is \eqn{\gamma \sqrt{2 / k}} at \eqn{j = 0}. With trimming it is the asymptotic
#'   value for the slope as a weighted sum of the \eqn{U_i}.
#' * `etf`: 1 over the slope with the axes exchanged. It has the standard error of `qq`.
#' * `histogram`: equal bins in \eqn{y} from \eqn{y_{k+1}} to \eqn{y_{j+1}}. \eqn{A e^{-By}} is
#'   fitted to their shares \eqn{p} with weights \eqn{1 / (p (1 - p))}, without the empty bins, and
#'   \eqn{\gamma = 1 / B}. The standard error is the delta method's, on multinomial shares.
#' * `histogram_naive`: ordinary least squares of \eqn{\ln p} on \eqn{y}, over the same bins. With
#'   linear bins the slope is \eqn{-(\alpha + 1)}. It is here for comparison: it is the least
#'   accurate.
#' * `gamma_mle`: for a bright squeezed vacuum pump. \eqn{z = \ln(x / \mathrm{scale})} is taken to
#'   be gamma distributed with rate \eqn{1 / \gamma}, density \eqn{f} and tail \eqn{S}, and
#'   \eqn{\sum_{i=j+1}^k \ln f(z_i) + j \ln S(z_{j+1}) - k \ln S(z_{k+1})} is maximised. Shape 1
#'   gives `hill`. The standard error is from the observed information. It reports `shape`,
#'   `iterations` and `converged`. **It alone depends on the unit of the data.**
#' * `reduced_bias`: `hill` times \eqn{1 - b (m / k)^\rho / (1 - \rho)}, with Hill's standard error
#'   times the same factor. \eqn{\rho} comes from the first three moments of the log-excesses, and
#'   \eqn{b} from weighted means of the \eqn{U_i}, both at \eqn{k = \lfloor m^{0.999} \rfloor}. With
#'   trimming, the bias term is averaged over the untrimmed ranks.
#' * `zeta`: for whole numbers. It is the maximum likelihood of \eqn{P(X = x) \propto
#'   x^{-(\alpha + 1)}} on whole \eqn{x} above the threshold, with the trimmed values censored. A
#'   \eqn{k} that ends within ties uses them all, and the law then starts at the threshold itself.
#'   The standard error is from the observed information.
#'
#' Four more are **parametric fits** of a law above the threshold \eqn{u}, given here as
#' \eqn{P(X > x \mid X > u)}. [tail_laws()] helps to choose among them.
#'
#' * `gpd`: the generalised Pareto law \eqn{(1 + \gamma (x - u) / \sigma)^{-1/\gamma}}, with
#'   `scale` \eqn{\sigma}. It is for any tail: heavy (\eqn{\gamma > 0}), light (\eqn{\gamma = 0}),
#'   or with an `end_point` (\eqn{-1 \le \gamma < 0}). It ignores an offset, takes data of either
#'   sign, and starts at a given `threshold` itself. On a power law its error is
#'   \eqn{1 + 1 / \gamma} times Hill's.
#' * `moment`: \eqn{M_1 + 1 - 1 / (2 (1 - M_1^2 / M_2))}, with \eqn{M_r} the mean of
#'   \eqn{(y_i - y_{k+1})^r}. It is for any \eqn{\gamma}, on positive data, and has the asymptotic
#'   standard error. Its law is the generalised Pareto. Trimmed values stand at \eqn{y_{j+1}}, and
#'   are matched with that law's moments cut off at the same share.
#' * `truncated`: \eqn{((x / u)^{-1/\gamma} - R) / (1 - R)}, with \eqn{R = (T / u)^{-1/\gamma}}: a
#'   power law that stops at an unknown `end_point` \eqn{T}. With no trimming, the estimate of
#'   \eqn{T} is the largest value. If the end is known, and is only that of the record, give it as
#'   `upper` to [tail_data()] instead.
#' * `cutoff`: \eqn{(x / u)^{-1/\gamma} e^{-(x - u) / c}}, a power law that fades out around the
#'   `cutoff` \eqn{c}. This is the tapered Pareto law. Clauset, Shalizi and Newman taper the density
#'   instead, so their exponent and cut-off differ from these.
#'
#' Three are **light laws**, whose \eqn{\gamma} is 0 by their form. Their fits have a `gamma` of 0
#' with no error, and [coef()] gives their own parameters. Those are of the whole law, although only
#' its tail is fitted.
#'
#' * `exponential`: \eqn{e^{-(x - u) / \sigma}}, with `scale` \eqn{\sigma}. As `gpd` does, it takes
#'   data of either sign, and starts at a given `threshold` itself.
#' * `lognormal`: the law of [stats::plnorm()], with its `meanlog` and `sdlog`.
#' * `weibull`: the law of [stats::pweibull()], with its `shape` and `scale`.
#'
#' The last two have the power law as their limit. A fit that ends there has that law's `gamma`.
#'
#' All of these but `moment` maximise the likelihood, with the trimmed values censored, and have
#' profile intervals. Their \eqn{\gamma} is at most 100. A fit that ends on a bound, as when no
#' cut-off is seen, has `details$boundary` and fails the check `bounds`. At a given \eqn{k} they
#' take plain values as exact, and with `k = "auto"` they read ties as ranges.
#'
#' [est_gev()] is for block maxima. [tail_data()] lists the kinds of data that each one takes.
#'
#' @param bins A whole number from 2 to 10,000, or `NULL` for `round(1 + log10(k - j))`, at least 2.
#' @param linear `TRUE` or `FALSE`: are the bins equal in \eqn{x}, in place of \eqn{\ln x}?
#' @param shape A number from 0.01 to 1000, or `NULL` to estimate it within that range. Quantiles
#'   then have needlessly wide intervals, and the check `order_bounds` says so.
#' @param scale A positive number: the size of one count in the unit of the data, such as a
#'   photon's energy. The threshold must lie above it.
#' @param gain `NULL`, or a positive number: the effective gain \eqn{K'}, where it is known. Then
#'   \eqn{z = 2\,\mathrm{asinh}\sqrt{x / K'}}, and `scale` is not used. [scg_fit()] estimates it.
#' @param fun A function of `x` (the positive values, descending), `k` and `trim`. It returns
#'   \eqn{\gamma}, or \eqn{\gamma} and its standard error, or `NA` where there is no estimate. A fit
#'   with a \eqn{\gamma} of 0 or less has the generalised Pareto law through the middle of its tail.
#' @param name A string: the estimator's name in results.
#' @return A list of class `tail_estimator`.
#' @references [Rácz and others (2020)][roguetail-package], sections 3 and 4. `zeta` is from
#'   Clauset, Shalizi and Newman (2009), `moment` from Dekkers, Einmahl and de Haan (1989), and
#'   `truncated` from Aban, Meerschaert and Panorska (2006).
#' @name tail_estimators
#' @examples
#' set.seed(1)
#' x <- rloggamma(5000, gamma = 2, shape = 0.5)
#' coef(tail_fit(x, "hill", k = 500))
#' coef(tail_fit(x, est_gamma_mle(shape = 0.5), k = 500))
#'
#' counts <- sample(1e4, 2000, replace = TRUE, prob = (1:1e4)^-2.5)
#' coef(tail_fit(counts, "zeta", k = "ks"))
#'
#' tail_fit(rbeta(5000, 2, 3), "gpd")
#' tail_fit(runif(5000, 0.01, 1)^-2, "truncated")
#'
#' by_median <- est_custom(function(x, k, trim) log(x[k %/% 2] / x[k + 1]) / log(2), "median")
#' coef(tail_fit(x, by_median, k = 500))
NULL

new_estimator <- function(name, label, ...) new_method("tail_estimator", name, label, list(...))

#' @rdname tail_estimators
#' @export
est_hill <- function() new_estimator("hill", "Hill")

#' @rdname tail_estimators
#' @export
est_pareto <- function() est_hill()

#' @rdname tail_estimators
#' @export
est_qq <- function() new_estimator("qq", "QQ regression")

#' @rdname tail_estimators
#' @export
est_etf <- function() new_estimator("etf", "survival function regression")

#' @rdname tail_estimators
#' @export
est_histogram <- function(bins = NULL) {
  new_estimator("histogram", "histogram", bins = optional(bins, check_count, "bins", 2, 1e4))
}

#' @rdname tail_estimators
#' @export
est_histogram_naive <- function(bins = NULL, linear = FALSE) {
  new_estimator("histogram_naive", "naive histogram",
    bins = optional(bins, check_count, "bins", 2, 1e4), linear = check_flag(linear, "linear")
  )
}

#' @rdname tail_estimators
#' @export
est_gamma_mle <- function(shape = 0.5, scale = 1, gain = NULL) {
  if (!is.null(shape) && !(is_number(shape) && shape >= 0.01 && shape <= 1000)) {
    fail_argument("shape", "a number from 0.01 to 1000, or NULL to estimate it", shape)
  }
  new_estimator("gamma_mle", "gamma likelihood",
    shape = shape %||% NA_real_, scale = check_positive(scale, "scale"),
    gain = optional(gain, check_positive, "gain")
  )
}

#' @rdname tail_estimators
#' @export
est_reduced_bias <- function() new_estimator("reduced_bias", "reduced-bias Hill")

#' @rdname tail_estimators
#' @export
est_zeta <- function() new_estimator("zeta", "zeta likelihood")

#' @rdname tail_estimators
#' @export
est_gpd <- function() new_estimator("gpd", "generalised Pareto")

#' @rdname tail_estimators
#' @export
est_moment <- function() new_estimator("moment", "moment estimator")

#' @rdname tail_estimators
#' @export
est_truncated <- function() new_estimator("truncated", "truncated power law")

#' @rdname tail_estimators
#' @export
est_cutoff <- function() new_estimator("cutoff", "power law with a cut-off")

#' @rdname tail_estimators
#' @export
est_exponential <- function() new_estimator("exponential", "exponential law")

#' @rdname tail_estimators
#' @export
est_lognormal <- function() new_estimator("lognormal", "log-normal law")

#' @rdname tail_estimators
#' @export
est_weibull <- function() new_estimator("weibull", "Weibull law")

#' @rdname tail_estimators
#' @export
est_custom <- function(fun, name = "custom") {
  custom_method("tail_estimator", fun, name, bind_estimator)
}

bind_estimator <- function(fun) {
  at <- function(k, trim) {
    value <- fun(k, trim)
    if (!length(value) %in% 1:2 || !(is.numeric(value) || all(is.na(value)))) {
      fail("method", "Your estimator must return one or two numbers, not", describe(value))
    }
    value <- as.double(value)[1:2]
    ifelse(is.finite(value), value, NA_real_)
  }
  function(ks, trim) vapply(ks, at, double(2), trim)
}
