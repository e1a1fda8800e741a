#' Methods for fits
#'
#' The usual ways to read a [tail_fit()] or an [scg_fit()].
#'
#' @param x,object A `tail_fit` or an `scg_fit`.
#' @param parm A character vector of `"gamma"`, `"alpha"` and the other names in [coef()]; or their
#'   positions there. `gpd`, `moment` and `gev` have an `"end_point"` too.
#' @param level A number between 0 and 1. The default is the confidence level of the fit.
#' @param conf.level The same, under the name that `tidy()` methods use.
#' @param conf.int `TRUE` or `FALSE`: include the intervals?
#' @param row.names,optional,... Not used.
#' @return
#' * `coef()`: a named number, `gamma`; or the parameters of a law in [tail_estimators] or
#'   [est_gev()]. An `scg_fit` has `gamma`, `gain`, `pump_noise`, `floor` and `detector_noise`, and
#'   then the modes, the offset and the depletion where those were fixed, freed or measured.
#' * `vcov()`: their covariance matrix, with `NA` for one that is on a bound.
#' * `confint()`: a matrix with a row for each of `parm`.
#' * `nobs()`: `n`, which counts zeros, negatives and over-range readings too.
#' * `summary()`: a list of `fit`, `estimates`, `diagnostics` and the sentence `verdict`, whose
#'   printout has every check.
#' * `tidy()`: a data frame with a row for each coefficient, and the columns that broom uses:
#'   `term`, `estimate`, `std.error`, `conf.low` and `conf.high`.
#' * `glance()`: one row that describes the fit. `ok` says whether every check passed, and `failed`
#'   names those that did not. `nobs` is `n`, under broom's name. `power`, `tapered`, `light` and
#'   `bounded` are a `tail_fit`'s `shapes`, or `NA` if it has none.
#' * `as.data.frame()`: that row without `nobs`, after `gamma`, `alpha`, `se`, `conf_low` and
#'   `conf_high`.
#' @references [Rácz and others (2020)][roguetail-package].
#' @seealso [tail_likelihood], [tail_residuals], [update.tail_fit()], [simulate.tail_fit()],
#'   [tidy.tail_batch()]
#' @name tail_fit_methods
#' @aliases coef.scg_fit vcov.scg_fit confint.scg_fit summary.scg_fit tidy.scg_fit print.scg_fit
#' @examples
#' set.seed(1)
#' fit <- tail_fit(rparetotail(2000, gamma = 0.4))
#' summary(fit)
#' confint(fit, c("gamma", "alpha"), level = 0.9)
#' tidy(fit)
#' as.data.frame(fit)
NULL

#' @rdname tail_fit_methods
#' @export
coef.tail_fit <- function(object, ...) {
  fit <- current_fit(object)
  if (fit$kind == "model") {
    return(unlist(fit$model[fit$parameters]))
  }
  # An end point that follows from the parameters is not one of them.
  values <- parameter_values(fit)
  unlist(values[names(values) != "end_point" | seq_along(values) <= 2])
}

parameter_values <- function(fit) c(fit["gamma"], fit$details)[fit$parameters]

#' @rdname tail_fit_methods
#' @export
vcov.tail_fit <- function(object, ...) {
  fit <- current_fit(object)
  terms <- names(coef(fit))
  matrix(core(core_covariance(fit))$values, length(terms), dimnames = list(terms, terms))
}

#' @rdname tail_fit_methods
#' @export
nobs.tail_fit <- function(object, ...) current_fit(object)$n

#' @rdname tail_fit_methods
#' @export
confint.tail_fit <- function(object, parm = names(coef(object)), level = object$level, ...) {
  check_no_dots(...)
  object <- current_fit(object)
  level <- check_between(level, "level")
  terms <- union(object$parameters, c("gamma", "alpha"))
  if (is.numeric(parm)) parm <- terms[parm]
  for (name in parm) check_choice(name, "parm", terms)
  ends <- core(core_intervals(object, normal_score(level), !all(parm %in% c("gamma", "alpha"))))
  chosen_intervals(do.call(rbind, c(ends, list(alpha = 1 / pmax(0, rev(ends$gamma))))), parm, level)
}

# The rows `parm` of a matrix of intervals, labelled as confint() does.
chosen_intervals <- function(ends, parm, level) {
  if (is.numeric(parm)) parm <- rownames(ends)[parm]
  for (name in parm) check_choice(name, "parm", rownames(ends))
  colnames(ends) <- sprintf("%g %%", 50 * (1 + c(-level, level)))
  ends[parm, , drop = FALSE]
}

#' @rdname tail_fit_methods
#' @export
tidy.tail_fit <- function(x, conf.level = x$level, ..., # nolint: object_name_linter.
                          conf.int = TRUE) { # nolint: object_name_linter.
  coefficient_table(current_fit(x), conf.level, conf.int)
}

coefficient_table <- function(x, level, with_intervals) {
  estimate <- coef(x)
  terms <- list(
    term = names(estimate), estimate = unname(estimate), std.error = unname(sqrt(diag(vcov(x))))
  )
  if (check_flag(with_intervals, "conf.int")) {
    intervals <- unname(confint(x, names(estimate), check_between(level, "conf.level")))
    terms <- c(terms, list(conf.low = intervals[, 1], conf.high = intervals[, 2]))
  }
  new_table(terms)
}

#' @rdname tail_fit_methods
#' @export
glance.tail_fit <- function(x, ...) {
  x <- current_fit(x)
  about <- x[c("k", "trim", "threshold", "n", "estimator", "selector")]
  new_table(c(about, verdict_fields(x), nobs = x$n, shape_fields(x)))
}

#' @rdname tail_fit_methods
#' @export
glance.scg_fit <- function(x, ...) {
  about <- current_fit(x)[c("k", "trim", "threshold", "n", "pump")]
  new_table(c(about, likelihood_fields(x), verdict_fields(x), nobs = x$n))
}

likelihood_fields <- function(x) list(logLik = x$loglik, AIC = stats::AIC(x), BIC = stats::BIC(x))

#' @rdname tail_fit_methods
#' @export
as.data.frame.tail_fit <- function(x, row.names = NULL, # nolint: object_name_linter.
                                   optional = FALSE, ...) {
  interval <- list(conf_low = x$conf_int[1], conf_high = x$conf_int[2])
  new_table(c(x[c("gamma", "alpha", "se")], interval, replace(glance(x), "nobs", NULL)))
}

#' @rdname tail_fit_methods
#' @export
summary.tail_fit <- function(object, ...) fit_summary(current_fit(object), lead_sentence)

fit_summary <- function(object, verdict) {
  parts <- list(fit = object, estimates = tidy(object), diagnostics = object$diagnostics)
  parts$verdict <- verdict(object)
  structure(parts, class = paste0("summary.", class(object)[1]))
}
