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
      "Pick one, such as `x[, 1]`, or fit them all with `tail_batch()`."
    )
  }
  if (!is.data.frame(x)) x else if (columns == 0) double() else only_column(x[[1]])
}

fail_not_numeric <- function(x) {
  remedy <- if (is.factor(x)) {
    "If its labels are numbers, use `as.numeric(as.character(x))`."
  } else if (is.character(x)) {
    "Convert text with `as.numeric()`, or read a file with `read_intensities()`."
  } else if (is.list(x)) {
    "Use `unlist(x)` for one sample, or `tail_batch()` for several."
  } else {
    "Pass the readings as a numeric vector."
  }
  fail("data", sprintf("`x` must be numeric, not %s.", describe(x)), remedy)
}

as_readings <- function(x) {
  check_given(x, "x")
  if (!is.null(dim(x))) x <- only_column(x)
  if (!is.numeric(x)) fail_not_numeric(x)
  if (length(x) > max_n) {
    fail("limit", "`x` has more than", with_commas(max_n), "values. Split it for `tail_batch()`.")
  }
  as_doubles(x)
}

# The caller closes the sample on exit, because R's collector does not see the core's memory.
open_sample <- function(x, na_rm) {
  check_flag(na_rm, "na.rm")
  x <- as_readings(x)
  absent <- if (anyNA(x)) sum(is.na(x)) else 0L
  if (absent > 0) {
    if (!na_rm) {
      fail(
        "missing", sprintf("`x` has %s (NA or NaN).", counted(absent, "missing value")),
        "Set `na.rm = TRUE` to leave them out; but make over-range readings `Inf`, to count them."
      )
    }
    x <- x[!is.na(x)]
  }
  sample <- core(core_open(x))
  sample$x <- x
  sample$n_missing <- absent
  check_spread(sample)
  sample
}

close_sample <- function(sample) core_close(sample$handle)

check_spread <- function(sample) {
  if (sample$n == 0) fail("too_short", "`x` is empty. Pass the readings as a numeric vector.")
  finite <- sample$positive - sample$over_range
  if (finite < 2) {
    fail(
      "too_short",
      sprintf("`x` has %s, and a tail needs at least 2.", counted(finite, "finite positive value")),
      if (sample$over_range > 0) {
        "Over-range readings have no size: attenuate the signal and measure again."
      } else if (sample$n > 2) {
        "For a lower tail or a negative-going signal, use `-x`."
      } else {
        "Collect more data."
      }
    )
  }
  if (sample$low == sample$high) {
    fail(
      "constant", sprintf("Every finite positive value of `x` is %g: it has no tail.", sample$low),
      "Check that this is the right column, and that the detector is not saturated."
    )
  }
}

# x(first), ..., x(last), counted from the largest.
sorted_values <- function(sample, first = 1L, last = sample$positive) {
  core(core_values(sample$handle, first, last))
}
