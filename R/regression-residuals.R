#' Residuals and simulations of a regression
#'
#' A row's residual is the fitted cumulative hazard above its threshold, as in [tail_residuals]. If
#' the fit is right, the residuals are standard exponential at every value of the covariates.
#'
#' A row that does not exceed its threshold has the residual `NA`. A censored or trimmed row's
#' residual is censored too. A row's fitted value is the median of its law above the threshold.
#'
#' `simulate()` draws a new response for each row, with no limit, censoring or clusters. It exceeds
#' the threshold with the fitted chance, and then follows the fitted law, without rounding.
#' Otherwise it is the value of a row with a like threshold that stayed below it.
#'
#' @param object,x A `tail_regression`.
#' @param data,newdata `NULL` for the fit's own rows, or a data frame with the response and the
#'   covariates. `newdata` is another name for `data`, and may lack the response.
#' @inheritParams simulate.tail_fit
#' @return `residuals()` and `fitted()` return a numeric vector, with a value for each row. Rows
#'   that `na.exclude` left out have `NA`. `augment()` returns the data with the columns
#'   `.threshold` (but not for maxima), `.fitted`, `.resid` and, if any row is, `.censored`.
#'   `simulate()` returns a data frame with a column for each sample.
#' @name tail_regression_residuals
#' @examples
#' set.seed(1)
#' d <- data.frame(x = runif(2000))
#' d$y <- exp(d$x) * rexp(2000)
#' fit <- tail_regression(y ~ x, d)
#' mean(residuals(fit), na.rm = TRUE)
#' head(na.omit(augment(fit)))
#' sapply(simulate(fit, 3), max)
NULL

#' @rdname tail_regression_residuals
#' @export
residuals.tail_regression <- function(object, ...) {
  check_no_dots(...)
  fit <- current_regression(object)
  stats::naresid(fit[["na.action"]], row_residuals(fit, regression_rows(fit)))
}

#' @rdname tail_regression_residuals
#' @export
fitted.tail_regression <- function(object, ...) {
  check_no_dots(...)
  fit <- current_regression(object)
  stats::naresid(fit[["na.action"]], core(core_row_medians(regression_rows(fit), fit$model)))
}

row_residuals <- function(fit, rows, spread = FALSE) {
  core(core_row_residuals(rows, fit$model, spread))$hazards
}

#' @rdname tail_regression_residuals
#' @export
augment.tail_regression <- function(x, data = NULL, ..., newdata = NULL) {
  check_no_dots(...)
  fit <- current_regression(x)
  if (!is.null(data) && !is.null(newdata)) fail("argument", "Give `data` or `newdata`, not both.")
  table <- data %||% newdata
  formula <- fit$formulas[[1]]
  if (is.null(table)) {
    rows <- regression_rows(fit)
    table <- new_table(c(stats::setNames(list(rows$values), deparse1(formula[[2]])), fit$variables))
  } else {
    rows <- new_rows(fit, table)
    table <- as.data.frame(table)
    if (all(all.vars(formula[[2]]) %in% names(table))) {
      rows[c("values", "censored")] <- response_fields(formula, table, NULL)[c("x", "censored")]
    }
  }
  table$.threshold <- rows[["thresholds"]]
  table$.fitted <- core(core_row_medians(rows, fit$model))
  if (!is.null(rows[["values"]])) {
    known <- which(!is.na(rows$values))
    table$.resid <- NA_real_
    table$.resid[known] <- row_residuals(fit, some_rows(rows, known))
    if (any(is_censored(rows), na.rm = TRUE)) table$.censored <- is_censored(rows)
  }
  table
}

#' @rdname tail_regression_residuals
#' @export
simulate.tail_regression <- function(object, nsim = 1, seed = NULL, ...) {
  check_no_dots(...)
  fit <- current_regression(object)
  nsim <- check_count(nsim, "nsim", 1, min(max_resamples, max_n %/% fit$n))
  seeded_samples(seed, function() {
    drawn <- matrix(core(core_draw_rows(regression_rows(fit), fit$model, nsim)), fit$n)
    lapply(seq_len(nsim), function(j) drawn[, j])
  })
}

# Adds the `tests` of the residuals, and the `statistics` of their order.
with_residual_tests <- function(fit, rows) {
  above <- core_exceeds(rows)
  time <- fit$response[["time"]] %||% seq_len(fit$n)
  columns <- c(list(time), Filter(Negate(is.matrix), fit$variables))
  groups <- lapply(columns, covariate_groups, above, fit$k / rows_per_group)
  found <- core(core_test_residuals(rows, fit$model, groups, length(fit$terms)))
  fit$tests <- list(
    law = found$law, time = found$groups[[1]],
    covariates = stats::setNames(found$groups[-1], names(columns)[-1])
  )
  # Rows that are sorted by the response show nothing of time.
  fit$statistics <- order_statistics(rows$values[above][order(time[above])])
  if (time_order(fit) != "sorted") {
    fit$statistics <- order_statistics(found$series, fit$response)
  }
  fit$statistics$distinct <- length(unique(rows$values[above]))
  fit$extremal_index <- fit$statistics$extremal
  fit
}

rows_per_group <- 30 # so that each of three ranges of residuals expects 4 or more

# Numbers from 1 for the levels of a column, or for up to `most` groups of the rows `used`.
covariate_groups <- function(column, used, most) {
  if (is_discrete(column)) {
    as.integer(addNA(factor(column), ifany = TRUE))
  } else {
    core(core_covariate_groups(time_numbers(column), used, most))
  }
}

order_statistics <- function(values, response = NULL) {
  data <- new_tail_data(list(x = values, time = response[["time"]], record = response[["record"]]))
  sample <- open_sample(data, FALSE, fit_plan("gpd"), checked = FALSE)
  on.exit(close_sample(sample))
  core(core_order(sample$handle))
}

is_discrete <- function(column) !is.numeric(unclass(column)) || is.factor(column)
