#' The peaks of a series
#'
#' A storm or a flood keeps a series above a threshold for a run of observations. This keeps the
#' largest of each run, so that each event counts once. It is called runs declustering, and fitting
#' its result is the method of peaks over a threshold.
#'
#' @details
#' The result remembers how long the record was. So for a fit of it, `unit` and `per_period` in
#' [return_level()] mean what they do for the whole series, and the return levels allow for the
#' chance in the number of peaks. Its quantiles and probabilities are those of one peak.
#'
#' A value of `NA`, and a step of the record that is [absent][tail_time], count as below the
#' threshold. A peak is censored if any value since the start of its run, and before the next, is.
#'
#' @param x A numeric vector in the order of time; a `ts`, `zoo` or `xts` object; or a [tail_data()]
#'   with `time`, a `resolution` or `censored`.
#' @param threshold A number: the runs are of values above it.
#' @param gap A whole number: so many values in a row at or below the threshold end a run. Or a
#'   `difftime`: values above the threshold that are further apart than this are in different runs.
#' @param ... Must be empty.
#' @return A [tail_data()] of class `tail_peaks`, with [a plot][tail_plots]. `x` has the peaks, and
#'   `time` their times, or their positions if the series had none.
#' @references Coles (2001), *An Introduction to Statistical Modeling of Extreme Values*, section
#'   5.3.
#' @seealso [tail_dependence], for fits that allow for clusters by themselves.
#' @examples
#' set.seed(1)
#' days <- seq(as.Date("1991-01-01"), as.Date("2020-12-31"), by = "day")
#' flow <- stats::filter(rexp(length(days))^2, 0.7, "recursive") # simulated
#' peaks <- tail_peaks(tail_data(flow, time = days), threshold = 40, gap = 3)
#' peaks
#' plot(peaks)
#' return_level(tail_fit(peaks, "gpd", threshold = 40), 100, unit = "year")
#' @export
tail_peaks <- function(x, threshold, gap = 1, ...) {
  check_no_dots(...)
  series <- check_unbroken(as_series(x), "tail_peaks()")
  check_given(threshold, "threshold")
  threshold <- check_finite(in_unit_of(threshold, x), "threshold")
  values <- series_values(series)
  if (!any(values > threshold, na.rm = TRUE)) {
    fail(
      "k", sprintf("No value lies above `threshold` = %g.", threshold),
      if (all(is.na(values))) {
        "`x` has none at all."
      } else {
        sprintf("Choose one below %g.", max(values, na.rm = TRUE))
      }
    )
  }
  if (is.null(series$record)) series <- numbered(series)
  record <- series$record
  starts <- core(core_run_starts(
    values, series$at, threshold, record$step, gap_length(gap, record), inherits(gap, "difftime")
  ))
  peaks <- largest_between(series, c(starts, length(values) + 1))
  time <- as_time_like(peaks$at, record$like)
  data <- new_tail_data(c(listed_data(peaks$data), list(time = time, record = record)))
  data[c("threshold", "gap", "outline")] <- list(threshold, gap, outline_of(series))
  class(data) <- c("tail_peaks", class(data))
  data
}

gap_length <- function(gap, record) {
  if (!inherits(gap, "difftime")) {
    return(check_count(gap, "gap"))
  }
  if (is.null(record$like)) {
    fail(
      "argument", "A `gap` that is a difftime needs the times of the observations.",
      "Give them with `tail_data(x, time = )`, or give `gap` as a number of values."
    )
  }
  check_positive(as.double(gap), "gap") * units_in(unit_of(gap), record$like)
}

# A plot has room for about this many strokes.
outline_strokes <- 1000

# The least and the greatest value in each short stretch of the series, for its plot.
outline_of <- function(series) {
  values <- series_values(series)
  edges <- seq(series$record$start, series$record$end, length.out = outline_strokes + 1)
  starts <- findInterval(edges, series$at, left.open = TRUE) + 1
  largest <- function(values) core(core_largest_between(values, starts))
  rows <- sort(unique(c(largest(values), largest(-values))))
  new_table(list(time = series$at[rows], x = values[rows]))
}

describe_peaks <- function(peaks) {
  gap <- peaks$gap
  sprintf(
    "Each is the peak of a run above %g. A run ends with %s at or below that.", peaks$threshold,
    if (is.numeric(gap)) counted(gap, "value") else format(gap)
  )
}
