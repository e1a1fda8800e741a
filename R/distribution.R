# R's handle on a fit's Distribution: see src/core/distribution/distribution.h.

normal_score <- function(level) stats::qnorm((1 + level) / 2)

# A list of the core's `handle`; the `threshold` of the fitted tail and its `log_share`; the share
# that is `lost` above an upper limit; the far end's `index`; `log_end`, which is NaN unless the law
# ends far out; and the `extremal_index` that it allows for. A `level` of 0 asks for no intervals.
fit_distribution <- function(fit, level = 0) core(core_distribution(fit, normal_score(level)))

# The `estimate`, `conf_low` and `conf_high` at each of `input`, and whether it is `from_tail`.
# `second` is the question's other argument, if it has one.
ask <- function(law, question, input, second = 0) {
  core(core_ask(law$handle, question, input, second))
}

# A fit of any class, ready for answers(). One that depends on something has what is `asked` of it,
# with the `keys` that name each row of `newdata`.
answering <- function(fit, newdata) UseMethod("answering")

answering.default <- function(fit, newdata) {
  check_class(fit, "fit", c("tail_fit", "scg_fit", "tail_regression", "scg_sweep"))
  if (!is.null(newdata)) {
    fail("argument", "This fit has no covariates. Leave `newdata` out, or use tail_regression().")
  }
  current_fit(fit)
}

# As ask(), for each row that is asked about in turn.
answers <- function(fit, level, question, input, second) UseMethod("answers")

answers.default <- function(fit, level, question, input, second) {
  law <- fit_distribution(fit, level)
  # R's collector does not see the core's memory, and a batch asks thousands of times.
  on.exit(core_release(law$handle))
  found <- ask(law, question, input, second)
  if (anyNA(found$estimate)) {
    caution(
      "The fit keeps no data as low as", counted(sum(is.na(found$estimate)), "point"), "asked for,",
      "so the result there is NA. For the body of the distribution, use the data themselves."
    )
  }
  found
}

# The answer to a user's question about a fit, as a table that has the column `given`.
answer_table <- function(fit, level, given, question, input, second = 0) {
  found <- answers(fit, check_between(level, "level"), question, input, second)
  columns <- c(found[1:3], list(source = c("data", "fit")[found$from_tail + 1]))
  keyed_table(fit[["asked"]]$keys, given, columns)
}

# `columns` have a value for each of `given`, for each of the `keys` in turn.
keyed_table <- function(keys, given, columns) {
  size <- length(given[[1]])
  count <- length(columns[[1]]) / max(1, size)
  own <- c(lapply(given, rep, count), columns)
  keys <- lapply(keys, take_rows, rep(seq_len(count), each = size))
  names(keys) <- make.unique(c(names(own), names(keys)))[-seq_along(own)]
  new_table(c(keys, own))
}
