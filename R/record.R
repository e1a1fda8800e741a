# A sample in the order of time, and the record that it was taken from: see ?tail_time.
#
# A series has the `data`, with no times; and if it had any, those as the numbers `at`, and a
# `record`:
#   start, end, step   in the times' own unit
#   unobserved         the times at which a step had only NA
#   steps              the number of the other steps, with or without an observation
#   observations       the number of those; `repeated` is how many share an earlier one's time
#   cycle              the length of a season
#   like               an empty time of the same kind, or NULL if `at` only numbers the values

as_series <- function(x) {
  data <- as_timed(x)
  series <- list(data = without_time(data))
  time <- if (is.list(data)) data[["time"]]
  record <- if (is.list(data)) data[["record"]]
  if (length(time) < 2 && is.null(record)) {
    return(series)
  }
  series$at <- time_numbers(time)
  if (is.unsorted(series$at)) series <- series_rows(series, order(series$at))
  series$record <- record %||% new_record(series, as_time_like(double(), time))
  series
}

series_values <- function(series) listed_data(series$data)[["x"]]

series_rows <- function(series, rows) {
  replace(series, c("data", "at"), list(data_rows(series$data, rows), series$at[rows]))
}

# The same values, with their positions for times.
numbered <- function(series) {
  series$at <- as.double(seq_along(series_values(series)))
  series$record <- new_record(series, NULL)
  series
}

new_record <- function(series, like) {
  at <- series$at
  found <- if (is.null(like)) list(step = 1, absent = 0, repeated = 0) else core_survey_times(at)
  if (found$step == 0) fail_data("Every `time` is the same. Give each observation's own, or none.")
  missing <- which(is.na(series_values(series)))
  unobserved <- unique(at[missing])
  if (found$repeated > 0 && length(missing)) unobserved <- setdiff(unobserved, at[-missing])
  observations <- length(at) - length(missing)
  list(
    start = at[1], end = at[length(at)] + found$step, step = found$step, unobserved = unobserved,
    steps = observations + found$absent, observations = observations, repeated = found$repeated,
    cycle = if (is.null(unit_of(like))) 1 else units_in("year", like), like = like
  )
}

# The core trusts it.
check_record <- function(record, time) {
  sizes <- c("start", "end", "step", "steps", "observations", "cycle")
  whole <- is.list(record) && all(vapply(record[sizes], is_number, NA)) &&
    is.double(record$unobserved) && !is.null(time) && isTRUE(all(
    record$step > 0, (record$end - record$start) / record$step < max_count,
    time_numbers(time) >= record$start, time_numbers(time) < record$end
  ))
  if (whole) record else fail_data("These peaks are damaged. Find them again with tail_peaks().")
}

observed_length <- function(record) {
  record$end - record$start - record$step * length(record$unobserved)
}

# What a fit of `n` of a record's observations keeps of it. `rate` is theirs in one unit of time,
# and `share` in one of the record's observations. Among absent steps, their number is itself a
# matter of chance.
kept_record <- function(record, n) {
  if (is.null(record)) {
    return(NULL)
  }
  length <- observed_length(record)
  ends <- c(record$start, record$end - record$step)
  list(
    ends = if (!is.null(record$like)) as_time_like(ends, record$like),
    length = length, rate = n / length, share = n / record$observations,
    rate_se = sqrt(max(0, 1 / n - 1 / record$steps)),
    absent = (record$steps - record$observations) / (record$steps - record$repeated),
    repeated = record$repeated
  )
}

has_times <- function(fit) !is.null(fit[["record"]]$ends)

describe_record <- function(record) {
  ends <- record$ends
  if (is.null(ends)) {
    return(NULL)
  }
  paste(c(
    sprintf(
      "The record has %s, from %s.", format_duration(record$length, ends),
      paste(format_time(ends), collapse = " to ")
    ),
    if (record$absent > 0) {
      sprintf(
        "%s of its steps are absent, and are taken to hold nothing large.",
        percent(signif(record$absent, 2))
      )
    },
    if (record$repeated > 0) sprintf("Times repeat in %s.", counted(record$repeated, "row"))
  ), collapse = " ")
}

# The largest value from each of `starts` up to the next, as a series. It is censored if any of
# them is.
largest_between <- function(series, starts) {
  rows <- core(core_largest_between(series_values(series), starts))
  found <- series_rows(series, rows)
  if (is.list(found$data) && !is.null(found$data$censored)) {
    before <- c(0, cumsum(series$data$censored %in% TRUE))
    found$data$censored <- diff(before[starts]) > 0
  }
  found
}

# A stretch of a record has a largest value only if each value was recorded, once and in its place.
check_unbroken <- function(series, method) {
  kinds <- setdiff(data_kinds(series$data), c("resolution", "censored"))
  if (length(kinds)) {
    fail(
      "method", method, sprintf("cannot honour `%s`: it needs every value, in order.", kinds[1]),
      "Use tail_fit() with \"gpd\", which takes every kind of data."
    )
  }
  series
}
