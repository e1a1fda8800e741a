#' Tails that depend on covariates
#'
#' Fits a tail whose parameters are linear in covariates: a pump power, a wavelength, a season or a
#' trend. Formulas work as in [glm()]. With no other argument it finds any saturation, lets the
#' threshold follow the covariates, chooses its height, and checks the residuals.
#'
#' @section The three laws:
#' | `law` | is a law of | `formula` drives | other formulas |
#' |---|---|---|---|
#' | `"gpd"` | the excess over a threshold | ln(scale) | `gamma` |
#' | `"pareto"` | the ratio to a threshold | \eqn{\ln \gamma} | |
#' | `"gev"` | block maxima | the location | `scale`, for its logarithm, and `gamma` |
#'
#' The coefficients are named `location:`, `log_scale:`, `gamma:` or `log_gamma:`, and then their
#' term. With `gamma = ~0` the law is the exponential one, or Gumbel's.
#'
#' @section The threshold:
#' By default it is a quantile of the response at each row's covariates, so that every row has about
#' the same chance of exceeding it. A covariate that only shifts the response then shows in the
#' threshold and the quantiles, and not in the coefficients. The intervals allow for the threshold's
#' own error, for the choice of its height, and for a bias.
#'
#' A given `threshold` has classical intervals. The chance of exceeding it is a logistic regression
#' on the same terms. [tail_regression_method] has the details of both.
#'
#' @inheritParams tail_fit
#' @param formula A two-sided formula. Its response is a numeric vector, a right-censored `Surv`, or
#'   a [tail_data()] with a resolution, weights, censoring or times. `Inf` is over range. For
#'   `"gev"` it holds the maxima.
#' @param data `NULL`, a data frame or a list: where the variables of the formulas, and the columns
#'   below, are looked for first.
#' @param law A string: `"gpd"`, `"pareto"` or `"gev"`.
#' @param scale,gamma `NULL` for a constant, or a one-sided formula.
#' @param threshold `NULL`, a number, or a numeric column, which may be named by a string. The tail
#'   is the values above it.
#' @param k `"auto"`, or a whole number: how many rows are to exceed a threshold that follows the
#'   covariates. Ties may make them fewer.
#' @param weights,censored,time `NULL`, or columns as for [tail_data()]. Weights are sampling
#'   weights, not frequencies. Without `time`, the rows are taken to be in the order of time.
#' @param offset,subset,na.action `NULL`, or as for [glm()]: a numeric column, a logical or index
#'   vector, and a function or its name.
#' @param clusters `TRUE` or `FALSE`: should the intervals allow for residuals that cluster in time?
#' @return A list of class `tail_regression`. Like a `glm`, it keeps the rows that it was fitted to.
#' \describe{
#'   \item{`coefficients`, `covariance`, `level`}{The estimates, their covariance matrix, and the
#'     confidence level.}
#'   \item{`law`, `loglik`, `converged`}{The law's name, and the log-likelihood of the exceedances.}
#'   \item{`n`, `k`, `trim`, `n_missing`}{The numbers of rows, of exceedances, of trimmed values,
#'     and of rows that were left out for a missing value.}
#'   \item{`threshold`}{One for each row, or `NULL` for maxima.}
#'   \item{`selector`}{`"auto"`, `"fixed"` for a given `k`, `"threshold"` or `"maxima"`.}
#'   \item{`saturation`, `extremal_index`, `diagnostics`, `call`}{As in a `tail_fit`.}
#' }
#' Its other fields are for the package's own use.
#' @references Davison and Smith (1990), "Models for exceedances over high thresholds".
#' @seealso [tail_regression_methods], [anova.tail_regression()], [quantile.tail_regression()],
#'   [autoplot.tail_regression()], [scg_sweep()], `vignette("covariates", "roguetail")`
#' @examples
#' set.seed(1)
#' shots <- data.frame(power = runif(5000, 1, 3))
#' shots$energy <- runif(5000)^(-0.3 * shots$power) # simulated: gamma is 0.3 times the power
#' fit <- tail_regression(energy ~ log(power), shots, "pareto")
#' fit
#' quantile(fit, 0.9999, newdata = data.frame(power = c(1, 2, 3)))
#' plot(fit)
#' @export
tail_regression <- function(formula, data = NULL, law = c("gpd", "pareto", "gev"), ...,
                            scale = NULL, gamma = NULL, threshold = NULL, k = "auto",
                            weights = NULL, censored = NULL, time = NULL, offset = NULL,
                            subset = NULL, na.action = NULL, # nolint: object_name_linter.
                            saturation = "auto", trim = NULL, level = 0.95, clusters = TRUE) {
  check_no_dots(...)
  check_given(formula, "formula")
  law <- check_choice(law, "law", names(regression_laws), c("method", "argument"))
  settings <- tail_settings(saturation = saturation, trim = trim, level = level)
  settings$clusters <- check_flag(clusters, "clusters")
  columns <- rlang::enquos(
    threshold = threshold, weights = weights, censored = censored, time = time, subset = subset
  )
  formulas <- regression_formulas(law, formula, scale, gamma, substitute(offset))
  fit <- regression_frame(formulas, data, columns, na.action)
  fit <- c(list(law = law, level = settings$level), fit)
  with_call(run_regression(fit, k, settings), match.call(), "tail_regression", environment())
}

# For each law: the estimator that fits it without covariates; the core's block that each formula
# drives, the main one first; and what users call each block's parameter.
regression_laws <- list(
  gpd = list(
    label = "Generalised Pareto", estimator = "gpd", blocks = c(formula = "scale", gamma = "shape"),
    parameters = c(scale = "scale", shape = "gamma")
  ),
  pareto = list(
    label = "Power-law", estimator = "hill", blocks = c(formula = "scale"),
    parameters = c(scale = "gamma")
  ),
  gev = list(
    label = "Generalised extreme value", estimator = "gev",
    blocks = c(formula = "location", scale = "scale", gamma = "shape"),
    parameters = c(location = "location", scale = "scale", shape = "gamma")
  )
)

regression_format <- 1L

# `fit` has the data so far. Each step adds fields to it.
run_regression <- function(fit, k, settings) {
  fit$selector <- regression_selector(fit, k)
  fit$methods <- fit_plan(regression_laws[[fit$law]]$estimator)
  sample <- reworded(open_sample(without_time(fit$response), FALSE, fit$methods), function(text) {
    # The messages call the values `x` or `-x`.
    name <- gsub("\\", "\\\\", deparse1(fit$formulas[[1]][[2]]), fixed = TRUE)
    gsub("`(-?)x`", sprintf("`\\1%s`", name), text)
  })
  on.exit(close_sample(sample))
  fit$saturation <- resolve_saturation(sample, settings$saturation, settings$trim)
  fit[c("n", "trim")] <- list(sample$n, fit$saturation$trim)
  fit$reading <- response_reading(fit, sample)
  fit$all_above <- fit$selector == "threshold" && all(fit$response$x > fit$threshold)
  rows <- regression_rows(fit)
  fit$ranges <- rows$ranges
  if (fit$selector %in% c("auto", "fixed")) fit <- follow_covariates(fit, rows, k)
  rows$thresholds <- fit$threshold
  fit$k <- check_determined(fit, rows)

  fit$model <- regress(fit, rows)
  fit <- with_residual_tests(fit, rows)
  clustered <- time_order(fit) == "clustered"
  fit$usage <- list(widened = clustered && settings$clusters, clusters = clustered)
  widened <- if (clustered) regress(fit, rows, time_stretches(fit)) else fit$model
  fit$statistics <- c(fit$statistics, widened[endsWith(names(widened), "inflation")])
  if (settings$clusters) fit$model <- widened
  fit <- with_estimates(fit, rows)
  fit[c("kind", "format")] <- list("regression", regression_format)
  if (!fit$saturation$searched) sample$untrimmed <- find_saturation(sample, fit$trim)
  fit$diagnostics <- diagnose(fit, sample)
  structure(fit, class = "tail_regression")
}

regress <- function(fit, rows, stretches = NULL) {
  model <- core(core_regress(rows, fit[["curve"]], stretches, fit[["allowance"]] %||% c(1, 1, 0)))
  if (!is.finite(model$loglik)) {
    fail(
      "estimate", "The regression has no estimate on these data.",
      "Check that the response varies at each setting, or use fewer terms."
    )
  }
  model$curve <- fit[["curve"]]
  model
}

# About the root of the number of rows are in each, and rows of one time are in the same one.
time_stretches <- function(fit) {
  time <- fit$response[["time"]]
  place <- if (is.null(time)) seq_len(fit$n) else rank(time_numbers(time), ties.method = "min")
  as.integer((place - 1) %/% ceiling(sqrt(fit$n)))
}

with_estimates <- function(fit, rows) {
  model <- fit$model
  parameters <- regression_laws[[fit$law]]$parameters
  prefixes <- paste0(ifelse(names(parameters) == "scale", "log_", ""), parameters, ":")
  named <- function(block, prefix) {
    terms <- colnames(rows$designs[[block]]$columns)
    stats::setNames(model[[block]]$coefficients, sprintf("%s%s", prefix, terms))
  }
  fit$coefficients <- unlist(unname(Map(named, names(parameters), prefixes)))
  terms <- names(fit$coefficients)
  fit$covariance <- matrix(model$covariance, length(terms), dimnames = list(terms, terms))
  fit[c("loglik", "converged")] <- list(model$loglik, model$converged == 1)
  used <- core_exceeds(rows)
  fit$examples <- some_rows(rows, example_rows(fit))
  fit$usage$effective <- sum(rows$weights[used] %||% used) / model$weight_unit
  fit
}

# Some rows that span the data, at which the printout gives the parameters.
example_rows <- function(fit) {
  ends <- lapply(Filter(Negate(is.matrix), fit$variables), function(column) {
    if (is.numeric(column)) c(which.min(column), which.max(column)) else which(!duplicated(column))
  })
  unique(c(even_rows(fit$n, 200), utils::head(unlist(ends, use.names = FALSE), 1000)))
}

# Every function that is given a regression starts here.
current_regression <- function(fit) {
  check_class(fit, "fit", "tail_regression")
  check_format(fit, regression_format)
  fit
}
