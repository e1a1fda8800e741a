#' Residuals and fitted values
#'
#' A value's residual is the fitted cumulative hazard above the threshold \eqn{u}:
#' \eqn{-\ln P(X > x \mid X > u)}. If the law is right, the residuals are standard exponential, so
#' their mean is near 1 and 5% of them pass 3. Its fitted value is the law's quantile at its rank,
#' as in a QQ plot.
#'
#' @details
#' **Without `data`**, there is one for each value that the fit used, from the largest down. Trimmed
#' values have none. A fit does not keep all its data: the 500 largest are exact, and the rest are
#' interpolated between those that it does keep. Values in one bin, tie or group of an `scg_fit` are
#' spread evenly over its probability.
#'
#' **With `data`**, there is one for each observation, in the order given. It is `NA` outside the
#' range that the fit used, unless it lies above an untrimmed tail. A digitised value takes the
#' middle of its range's probability.
#'
#' A censored value's residual is censored too, and a weighted one has the same weight. Trimming
#' leaves out the largest residuals, so it lowers their mean.
#'
#' @param object,x A `tail_fit` or an `scg_fit`.
#' @param data,newdata `NULL`, a numeric vector of observations, or a [tail_data()] without bins.
#'   `newdata` is another name for `data`.
#' @param ... Must be empty.
#' @return `residuals()` and `fitted()` return numeric vectors. `augment()` returns a data frame of
#'   `x`, `.fitted` and `.resid`, with `counts`, `weights` and `censored` where the data have those.
#'   The vectors have these three as attributes.
#' @references Cox and Snell (1968), "A general definition of residuals".
#' @seealso [tail_likelihood] for `deviance()`.
#' @name tail_residuals
#' @examples
#' set.seed(1)
#' x <- rt(2000, df = 3)
#' fit <- tail_fit(x, "gpd", k = 200)
#' head(augment(fit))
#' mean(residuals(fit))
#' plot(residuals(fit, x)) # in the order of time
NULL

# More rows than this would take gigabytes, to say no more than the fit's few thousand values do.
most_residuals <- 1e8

#' @rdname tail_residuals
#' @export
augment.tail_fit <- function(x, data = NULL, ..., newdata = NULL) {
  check_no_dots(...)
  fit <- current_fit(x)
  if (!is.null(data) && !is.null(newdata)) fail("argument", "Give `data` or `newdata`, not both.")
  data <- data %||% newdata
  if (!is.null(data)) {
    data <- data_values(as_data(data))
    if (is.null(data[["x"]])) fail("method", "Bins have no single values. Leave `data` out.")
  } else if (fit$usage$values > most_residuals) {
    fail("limit", "The fit used too many values to list. Give some of them as `data`.")
  }
  found <- core(core_residuals(fit_distribution(fit)$handle, data[["x"]]))
  data <- data %||% found
  new_table(Filter(Negate(is.null), list(
    x = as.vector(data$x), .fitted = found$fitted, .resid = found$residual, counts = data$counts,
    weights = data$weights, censored = if (!is.null(data$censored)) data$censored == 1
  )))
}

augmented_column <- function(table, name) `attributes<-`(table[[name]], as.list(table[-(1:3)]))

#' @rdname tail_residuals
#' @export
residuals.tail_fit <- function(object, data = NULL, ...) {
  augmented_column(augment(object, data, ...), ".resid")
}

#' @rdname tail_residuals
#' @export
fitted.tail_fit <- function(object, data = NULL, ...) {
  augmented_column(augment(object, data, ...), ".fitted")
}
