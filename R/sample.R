# From whatever the user passed to a sample that the core holds.

as_doubles <- function(x) {
  if (inherits(x, "integer64")) {
    core_decode_integer64(x)
  } else if (is.double(x) && !is.object(x)) {
    x
  } else {
    as.double(x)
  }
}

only_column <- function(x) {
  columns <- prod(dim(x)[-1])
  if (columns > 1) {
    fail(
      "data", sprintf("`x` has %.0f columns, and one is needed.", columns),
      "Pick one, such as `x[, 1]`, or fit them all with `tail_batch()`.",
      if (columns == 2) "For values and their counts, use `tail_data(x[, 1], counts = x[, 2])`."
    )
  }
  column <- if (!is.data.frame(x)) x else if (columns == 0) double() else x[[1]]
  if (is.data.frame(x) && !is_described(column)) only_column(column) else column
}

fail_not_numeric <- function(x) {
  remedy <- if (inherits(x, "formula")) {
    "For a tail that depends on covariates, use `tail_regression()`."
  } else if (is.factor(x)) {
    "If its labels are numbers, use `as.numeric(as.character(x))`."
  } else if (is.character(x)) {
    "Convert text with `as.numeric()`, or read a file with `read_intensities()`."
  } else if (is.list(x)) {
    "Use `unlist(x)` for one sample, or `tail_batch()` for several."
  } else {
    "Pass the observations as a numeric vector."
  }
  fail("data", sprintf("`x` must be numeric, not %s.", describe(x)), remedy)
}

# A column with nothing in it is read as logical.
is_numbers <- function(x) {
  is.numeric(x) || inherits(x, "difftime") || (is.logical(x) && length(x) > 0 && all(is.na(x)))
}

# A difftime that is compared with those of `x`, as a number in their unit.
in_unit_of <- function(value, x) {
  both <- inherits(value, "difftime") && inherits(x, "difftime")
  if (both) as.double(value, units = units(x)) else value
}

as_observations <- function(x) {
  if (!is.null(dim(x))) x <- only_column(x)
  if (!is_numbers(x)) fail_not_numeric(x)
  if (length(x) > max_n) {
    fail("limit", "`x` has more than", with_commas(max_n), "values. Split it for `tail_pool()`.")
  }
  if (!is.object(x)) {
    return(if (is.double(x)) x else as.double(x))
  }
  if (inherits(x, "table")) caution_table(x)
  as_doubles(x)
}

# The counts of words are observations. The counts of numbers are more likely their frequencies.
caution_table <- function(x) {
  labels <- names(x)[!is.na(names(x))]
  if (length(labels) && !anyNA(suppressWarnings(as.numeric(labels)))) {
    caution(
      "`x` is a table whose names are numbers, and its counts are being read as the observations.",
      "If the names are the data, use `tail_fit(tail_data(as.numeric(names(x)), counts = x))`.",
      "If the counts are, use `tail_fit(as.vector(x))`."
    )
  }
}

# Bare doubles, or a tail_data.
as_timed <- function(x) {
  check_given(x, "x")
  if (is.object(x) || !is.null(own_time(x))) new_tail_data(data_fields(x)) else as_observations(x)
}

# Bare doubles, or a tail_data that says more of them than when they were taken.
as_data <- function(x) without_time(as_timed(x))

right_column <- "Check that this is the right column."

# The data without their missing values, and the number of those.
complete_data <- function(data, na_rm) {
  if (!anyNA(if (is.list(data)) data$x else data)) {
    return(list(data = data, count = 0L))
  }
  absent <- is.na(if (is.list(data)) data$x else data)
  count <- if (is.list(data) && !is.null(data$counts)) sum(data$counts[absent]) else sum(absent)
  if (all(absent)) {
    fail(c("missing", "too_short"), "`x` is empty: every value is missing.", right_column)
  }
  if (count > 0 && !na_rm) {
    fail(
      "missing", sprintf("`x` has %s (NA or NaN).", counted(count, "missing value")),
      "Set `na.rm = TRUE` to leave them out; but make over-range readings `Inf`, to count them."
    )
  }
  list(data = as_data(data_rows(data, !absent)), count = count)
}

# The same for a series, with the `at` and the `record` that the core needs, and the `kept` record
# and any `blocks` that a fit does. In a record, NA says that nothing was observed.
complete_series <- function(series, na_rm, plan) {
  complete <- complete_data(series$data, na_rm || !is.null(series$record))
  if (has_trait(plan, "maxima")) {
    maxima <- maxima_of(series, plan$estimator$settings$block)
    if (!is.null(maxima$blocks)) {
      complete$data <- as_data(maxima$data)
      check_enough_blocks(length(series_values(complete)), maxima$blocks)
    }
    return(c(complete, maxima[intersect(names(maxima), c("kept", "blocks"))]))
  }
  if (is.null(series$record)) {
    return(complete)
  }
  at <- if (complete$count > 0) series$at[!is.na(series_values(series))] else series$at
  weights <- if (is.list(complete$data)) complete$data$weights
  if (!is.null(weights)) at <- at[weights > 0]
  c(complete, list(at = at, record = series$record, kept = kept_record(series$record, length(at))))
}

pool_of <- function(series) if (is.list(series$data)) series$data[["pool"]]

missing_count <- function(series) series$count + (pool_of(series)$missing %||% 0L)

# The caller closes the sample on exit, because R's collector does not see the core's memory.
# `plan` says whether the estimator can use values of any sign, and whether its law may end. Unless
# it is `checked`, it need not have a tail.
open_sample <- function(x, na_rm, plan = NULL, checked = TRUE) {
  check_flag(na_rm, "na.rm")
  series <- complete_series(as_series(x), na_rm, plan)
  c(core(core_open(series, has_trait(plan, "any_sign"), checked)), list(
    record = series[["kept"]], data = series$data, n_missing = missing_count(series),
    pool = pool_of(series), traits = plan$traits
  ))
}

# Counts and ranks are integers wherever the sample's size is.
as_count <- function(count, sample) {
  if (is.integer(sample$n)) as.integer(count) else as.double(count)
}

close_sample <- function(sample) core_close(sample$handle)

# x(first), ..., x(last), counted from the largest.
sorted_values <- function(sample, first = 1L, last = sample$positive) {
  core(core_values(sample$handle, first, last))
}
