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

# The answer to a user's question about a fit, as a table that starts with the columns `given`.
answer_table <- function(fit, level, given, question, input, second = 0) {
  law <- fit_distribution(fit, check_between(level, "level"))
  # R's collector does not see the core's memory, and a batch asks thousands of times.
  on.exit(core_release(law$handle))
  found <- ask(law, question, input, second)
  if (anyNA(found$estimate)) {
    caution(
      "The fit keeps no data as low as", counted(sum(is.na(found$estimate)), "point"), "asked for,",
      "so the result there is NA. For the body of the distribution, use the readings themselves."
    )
  }
  new_table(c(given, found[1:3], list(source = c("data", "fit")[found$from_tail + 1])))
}
