# An scg_fit's own forms of ?tail_fit_methods.

#' @rdname tail_fit_methods
#' @export
coef.scg_fit <- function(object, ...) unlist(object$model[names(object$maximum)])

#' @rdname tail_fit_methods
#' @export
vcov.scg_fit <- function(object, ...) {
  values <- coef(object)
  # A secant for the pump noise, because its square root has no finite slope at 0.
  secant <- values[[3]] + sqrt(values[[3]]^2 + working_errors(object)[[3]])
  depletion <- unname(values["depletion"])
  slopes <- replace(values, 3:5, c(if (secant > 0) 1 / secant else 0, object$unit, object$unit))
  slopes[names(values) == "offset"] <- object$unit
  slopes[names(values) == "depletion"] <- if (!is_free(object, "depletion")) {
    0
  } else if (depletion < Inf) {
    depletion * (1 - depletion / object$reach[1])
  } else {
    NA
  }
  object$covariance * outer(unname(slopes), unname(slopes))
}

#' @rdname tail_fit_methods
#' @export
confint.scg_fit <- function(object, parm = "gamma", level = object$level, ...) {
  check_no_dots(...)
  level <- check_between(level, "level")
  moves <- working_intervals(object, stats::qnorm((1 + level) / 2))
  ends <- cbind(moved_parameters(object, moves[, 1]), moved_parameters(object, moves[, 2]))
  intervals <- row_ranges(ends)
  intervals["gamma", ] <- model_interval(object, level)
  interval_rows(intervals, parm, level)
}

#' @rdname tail_fit_methods
#' @export
glance.scg_fit <- function(x, ...) {
  likelihood <- list(logLik = x$loglik, AIC = stats::AIC(x), BIC = stats::BIC(x))
  about <- x[c("k", "trim", "threshold", "n", "pump")]
  new_table(c(about, likelihood, verdict_fields(x), nobs = x$n))
}

#' @rdname tail_fit_methods
#' @export
nobs.scg_fit <- nobs.tail_fit

#' @rdname tail_fit_methods
#' @export
tidy.scg_fit <- tidy.tail_fit

#' @rdname tail_fit_methods
#' @export
as.data.frame.scg_fit <- as.data.frame.tail_fit

#' @rdname tail_fit_methods
#' @export
summary.scg_fit <- summary.tail_fit
