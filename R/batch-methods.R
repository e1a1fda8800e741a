#' A batch in broom's forms
#'
#' @param x The result of [tail_batch()].
#' @param conf.int `TRUE` or `FALSE`: include the intervals?
#' @param conf.level `NULL`, or a number, which must be the `level` of the batch.
#' @param ... Not used.
#' @return A plain data frame.
#' * `tidy()` has a row for each sample's \eqn{\gamma}: `id` and any `by` columns, `term`,
#'   `estimate`, `std.error`, `conf.low`, `conf.high` and `nobs`. A sample that failed has `NA`.
#' * `glance()` has one row: the number of `samples`, of those that were `fitted`, and of those that
#'   `passed` every check; their common `gamma`, with the `p.value` of [tail_test()] that it is the
#'   same in all (`NA` with fewer than two standard errors); and `nobs`, the observations fitted.
#' @examples
#' set.seed(1)
#' batch <- tail_batch(list(a = rparetotail(500, 1), b = rparetotail(800, 1)))
#' tidy(batch)
#' glance(batch)
#' @export
tidy.tail_batch <- function(x, conf.int = TRUE, # nolint: object_name_linter.
                            conf.level = NULL, ...) { # nolint: object_name_linter.
  need_columns(x, c("gamma", "se", "conf_low", "conf_high", "n"))
  if (!is.null(conf.level) && !identical(conf.level, attr(x, "level"))) {
    fail("argument", "A batch has only the intervals of its fits. Give `level` to tail_batch().")
  }
  new_table(c(
    key_columns(x),
    list(term = rep("gamma", nrow(x)), estimate = x$gamma, std.error = x$se),
    if (check_flag(conf.int, "conf.int")) list(conf.low = x$conf_low, conf.high = x$conf_high),
    list(nobs = x$n)
  ))
}

#' @rdname tidy.tail_batch
#' @export
glance.tail_batch <- function(x, ...) {
  need_columns(x, c("gamma", "se", "conf_low", "n", "ok"))
  known <- which(x$se > 0 & x$se < Inf)
  test <- if (length(known) > 1) homogeneity(x$gamma[known], x$se[known], x$conf_low[known])
  new_table(list(
    samples = nrow(x), fitted = sum(!is.na(x$gamma)), passed = sum(x$ok),
    gamma = unname(test$estimate %||% x$gamma[known][1]), p.value = test$p.value %||% NA_real_,
    nobs = sum(as.double(x$n), na.rm = TRUE)
  ))
}
