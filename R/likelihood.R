#' The likelihood of a fit
#'
#' The log-likelihood, and the criteria that compare fits by it.
#'
#' @details
#' For a `tail_fit` it is that of the tail, given that those values exceed the threshold. Trimmed
#' values count as censored. Exact values have densities in the unit of the data, and ranges have
#' probabilities. With sampling weights it is scaled to their effective sample size.
#' Only the estimators that maximise a likelihood have one: `gamma_mle`, and the laws of
#' [tail_laws()]. That of [est_gev()] is of all the maxima.
#'
#' Its `df` is the number of parameters, with one exception. An end point at the largest value gains
#' twice as much by chance as a smooth parameter does, so `truncated` with no trimming counts 3.
#'
#' For an `scg_fit` it is the grouped log-likelihood \eqn{\sum n_g \ln p_g}.
#'
#' `deviance()` is -2 times the log-likelihood. For an `scg_fit` it is measured from that of a model
#' that fits every group exactly.
#'
#' **Likelihoods of different cells cannot be compared.** So `AIC()` and `BIC()` warn if fits differ
#' in their data, threshold, trimming or limit, or in how they read ties. [tail_laws()] compares
#' every law on one tail.
#'
#' @param object A `tail_fit` or an `scg_fit`.
#' @param ... For `AIC()` and `BIC()`, more fits. Otherwise it is not used.
#' @param k A number: the penalty for each parameter.
#' @return As the generics do: see [stats::logLik()], [stats::deviance()] and [stats::AIC()].
#' @references [Rácz and others (2020)][roguetail-package], section 4.1.
#' @name tail_likelihood
#' @aliases scg_fit_methods
#' @examples
#' set.seed(1)
#' x <- pmin(runif(3000)^-1, 1 + rexp(3000, 1 / 100))
#' AIC(tail_fit(x, "hill", k = 1000), tail_fit(x, "cutoff", k = 1000))
#'
#' x <- rscg(2e4, scg_model("bsv", gamma = 3))
#' bsv <- scg_fit(x, "bsv")
#' thermal <- scg_fit(x, "thermal")
#' AIC(bsv, thermal)
NULL

#' @rdname tail_likelihood
#' @export
logLik.tail_fit <- function(object, ...) {
  object <- current_fit(object)
  if (is.null(object[["loglik"]])) {
    fail(
      "method",
      if ("likelihood" %in% object$lacks) {
        "This saved fit does not keep a likelihood. Fit the data again, or"
      } else {
        paste(quoted(object$estimator), "does not maximise a likelihood. Use one that does, or")
      },
      "compare laws on its tail with tail_laws()."
    )
  }
  free_shape <- isTRUE(is.na(object$methods$estimator$settings$shape))
  structure(
    object$loglik,
    df = object[["law"]]$estimate$df %||% (1 + free_shape), nobs = object$usage$effective,
    class = "logLik"
  )
}

#' @rdname tail_likelihood
#' @export
logLik.scg_fit <- function(object, ...) {
  fit <- current_fit(object)
  free <- as.double(length(fit$parameters) - length(fit$fixed))
  structure(fit$loglik, df = free, nobs = fit$n, class = "logLik")
}

#' @rdname tail_likelihood
#' @export
deviance.tail_fit <- function(object, ...) {
  current_fit(object)[["deviance"]] %||% (-2 * c(logLik(object)))
}

# What two likelihoods must share to be compared.
likelihood_cells <- function(fit) {
  if (inherits(fit, "tail_regression")) {
    response <- fit$response[c("x", "weights", "censored")]
    return(list(response, fit[["threshold"]], fit$reading[c("limit", "ranges")]))
  }
  if (inherits(fit, "scg_sweep")) fit <- fit$strongest
  if (!inherits(fit, c("tail_fit", "scg_fit"))) {
    return(NULL)
  }
  fit <- current_fit(fit)
  if (fit$kind == "model") {
    groups <- lapply(c(list(fit$groups), fit[["weaker_groups"]]), `[`, c("upper", "count"))
    return(unname(unlist(c(groups, fit[["dark"]]))))
  }
  sketch <- fit$sketch
  list(
    c(fit$k, fit$trim, fit$threshold, fit$usage$effective), isTRUE(fit$frame$ranges),
    sketch$x[sketch$rank <= min(fit$k, fit$trim + 100)], fit$statistics$smallest,
    setdiff(fit$frame$kinds, "counts"), fit$frame$given$upper
  )
}

check_same_cells <- function(fits) {
  cells <- lapply(fits, likelihood_cells)
  same <- function(other) isTRUE(all.equal(cells[[1]], other, tolerance = 0))
  if (!all(vapply(cells, same, TRUE))) {
    caution(
      "These fits are not of the same cells, so their likelihoods cannot be compared: they differ",
      "in their data, threshold, trimming or limit.",
      if (inherits(fits[[1]], "tail_regression")) {
        "Give them the same `threshold`, as in `threshold = first$threshold`, or use anova()."
      } else {
        "Give them the same `k` (or, for scg_fit(), `threshold`) and `trim`, or use tail_laws()."
      }
    )
  }
}

#' @rdname tail_likelihood
#' @export
AIC.tail_fit <- function(object, ..., k = 2) {
  check_same_cells(list(object, ...))
  # Its own warning, of different numbers of observations, would say the same again.
  suppressWarnings(NextMethod())
}

#' @rdname tail_likelihood
#' @export
BIC.tail_fit <- function(object, ...) {
  check_same_cells(list(object, ...))
  suppressWarnings(NextMethod())
}
