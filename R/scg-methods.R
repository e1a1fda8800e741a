#' Likelihood and simulation for a fitted model
#'
#' What an [scg_fit()] has beyond [tail_fit_methods].
#'
#' @param object An `scg_fit`.
#' @param nsim A whole number up to 100,000: how many samples to simulate.
#' @param seed `NULL`, or a whole number for [set.seed()]. Your generator is put back afterwards.
#' @param ... Must be empty.
#' @return `logLik()` returns the grouped log-likelihood \eqn{\sum n_g \ln p_g}, with the number of
#'   free parameters, for [AIC()] and [BIC()]. `simulate()` returns a data frame with a column of
#'   `n` readings for each sample, from the fitted model with its limit. They are exact values, and
#'   lie below any `upper` that the data had.
#' @references The paper (see [roguetail-package]), section 4.1.
#' @name scg_fit_methods
#' @examples
#' set.seed(1)
#' x <- rscg(2e4, scg_model("bsv", gamma = 3))
#' bsv <- scg_fit(x, "bsv")
#' thermal <- scg_fit(x, "thermal")
#' AIC(bsv, thermal)
#' head(simulate(bsv, nsim = 2))
NULL

#' @rdname scg_fit_methods
#' @export
logLik.scg_fit <- function(object, ...) {
  structure(object$loglik, df = 5 - length(object$fixed), nobs = object$n, class = "logLik")
}

#' @rdname scg_fit_methods
#' @export
simulate.scg_fit <- function(object, nsim = 1, seed = NULL, ...) {
  check_no_dots(...)
  if (object$n > max_n) {
    fail("limit", "The fit has more readings than one vector may. Use `rscg(n, fit$model)`.")
  }
  nsim <- check_count(nsim, "nsim", 1, min(max_resamples, max_n %/% object$n))
  draw <- function() {
    samples <- replicate(nsim, recorded_sample(object), simplify = FALSE)
    new_table(stats::setNames(samples, paste0("sim_", seq_len(nsim))))
  }
  if (is.null(seed)) {
    return(draw())
  }
  seed <- check_count(seed, "seed", -.Machine$integer.max, .Machine$integer.max)
  with_stream(NULL, {
    set.seed(seed)
    structure(draw(), seed = seed)
  })
}

# Readings above an upper limit are drawn again, below it.
recorded_sample <- function(fit) {
  x <- rscg(fit$n, fit$model)
  upper <- fit$frame$given$upper %||% Inf
  lost <- which(x > upper)
  if (length(lost)) {
    x[lost] <- qscg(stats::runif(length(lost)) * pscg(upper, fit$model), fit$model)
  }
  x
}

#' @rdname tail_fit_methods
#' @export
coef.scg_fit <- function(object, ...) unlist(object$model[scg_parameters])

#' @rdname tail_fit_methods
#' @export
vcov.scg_fit <- function(object, ...) {
  values <- coef(object)
  # A secant for the pump noise, because its square root has no finite slope at 0.
  secant <- values[[3]] + sqrt(values[[3]]^2 + working_errors(object)[[3]])
  slopes <- c(values[1:2], if (secant > 0) 1 / secant else 0, object$unit, object$unit)
  object$covariance * outer(unname(slopes), unname(slopes))
}

#' @rdname tail_fit_methods
#' @export
confint.scg_fit <- function(object, parm = "gamma", level = object$level, ...) {
  check_no_dots(...)
  level <- check_between(level, "level")
  working <- working_parameters(object)
  reach <- stats::qnorm((1 + level) / 2) * working_errors(object)
  intervals <- cbind(from_working(working - reach, object), from_working(working + reach, object))
  intervals["gamma", ] <- model_interval(object, level)
  interval_rows(intervals, parm, level)
}

#' @rdname tail_fit_methods
#' @export
glance.scg_fit <- function(x, ...) {
  likelihood <- list(logLik = x$loglik, AIC = stats::AIC(x), BIC = stats::BIC(x))
  new_table(c(x[c("k", "trim", "threshold", "n", "pump")], likelihood, verdict_fields(x)))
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
