#' Observations in time
#'
#' A fit that knows when its observations were taken gives return periods in years or in seconds,
#' takes maxima by the calendar, and tells a season from a drift. Give the times as
#' `tail_data(x, time = )`. A `ts`, a `zoo` and an `xts` object bring their own, and
#' [read_intensities()] can take them from a file.
#'
#' @section What can be a time:
#' | `time` | its unit |
#' |---|---|
#' | `Date`, `POSIXct`, `POSIXlt` | known; blocks follow the calendar of its own time zone |
#' | `difftime` | its own |
#' | text, such as `"2001-03-14 09:30"`, `"14.03.2001"` or `"09:30:01.5"` | known; read as UTC |
#' | zoo's `yearmon` and `yearqtr` | years |
#' | a `ts` that starts at a year, or has 4, 12, 52 or 360 to 366 values in a unit | years |
#' | any other numbers | whatever `unit` or `block` calls it, with a message |
#'
#' Text may end in an offset such as `+01:00`. If its days and months could change places, it is
#' refused. So is a time that is missing. A `ts` or a `zoo` has no times if its index is none of
#' these, or only counts 1, 2, 3. A year has 365.25 days, and a month is a twelfth of that.
#'
#' @section The record:
#' Times may come in any order, and may repeat, as when several claims fall on one day. The record's
#' *step* is the lower quartile of the gaps between distinct times. It runs from the first time to
#' one step after the last. Two rules say what happened in between:
#'
#' * **A value of `NA` was not observed.** Its step does not count toward the record's length. It
#'   needs no `na.rm`.
#' * **A time that is absent held nothing large.** So a list of the wet days, of the trading days or
#'   of the claims gives the same return levels as a record that has every day.
#'
#' If an instrument was off, give that time as `NA`. Otherwise its rate of large values comes out
#' too low. The printout says what share of the steps is absent.
#'
#' Block maxima are the exception: each stands for one block, however many are absent. A block is
#' the median gap between their times, or the unit of time that lies within a fifth of that.
#'
#' @section Clusters, drift and seasons:
#' The tests of [tail_dependence] place each observation at its step. If the record has two years or
#' more, and the rate of large values differs between months with a p-value under 0.01, each month's
#' steps are first stretched in proportion to its rate. So a season passes for neither a drift nor a
#' cluster. For plain numbers, a cycle of length 1 stands for the year. The variances of an
#' automatic fit are still raised as for clusters, because the quiet months say little of the top.
#'
#' Where steps are absent, a cluster must show both among the steps and among the observations
#' alone, and the extremal index is the larger of the two. A [tail_pool()] keeps the order and no
#' times.
#'
#' For millions of observations, the times take several times as long as the default fit itself. If
#' you do not need them, fit `as.vector(x)`.
#'
#' @seealso [return_level()], [tail_peaks()], [est_gev()]; `vignette("return-levels", "roguetail")`
#' @name tail_time
#' @examples
#' set.seed(1)
#' days <- seq(as.Date("1991-01-01"), as.Date("2020-12-31"), by = "day")
#' rain <- 10 * rweibull(length(days), 0.8) * rbinom(length(days), 1, 0.3) # simulated
#' fit <- tail_fit(tail_data(rain, time = days), "gpd", threshold = 30)
#' return_level(fit, 100, unit = "year")
#'
#' wet <- tail_data(rain[rain > 0], time = days[rain > 0])
#' return_level(tail_fit(wet, "gpd", threshold = 30), 100, unit = "year")
NULL

# In seconds.
time_units <- c(
  year = 365.25 * 86400, quarter = 365.25 * 86400 / 4, month = 365.25 * 86400 / 12,
  week = 7 * 86400, day = 86400, hour = 3600, minute = 60, second = 1, millisecond = 1e-3,
  microsecond = 1e-6, nanosecond = 1e-9
)

difftime_units <- c(secs = "second", mins = "minute", hours = "hour", days = "day", weeks = "week")

check_unit <- function(unit, arg) {
  if (is_string(unit) && unit %in% paste0(names(time_units), "s")) unit <- sub("s$", "", unit)
  check_choice(unit, arg, names(time_units))
}

in_years <- function(time) structure(time_numbers(time), tail_unit = "year")

is_dated <- function(time) inherits(time, c("Date", "POSIXct"))

# The name of a time's unit, or NULL for plain numbers.
unit_of <- function(time) {
  if (is_dated(time)) {
    if (inherits(time, "Date")) "day" else "second"
  } else if (inherits(time, "difftime")) {
    difftime_units[[units(time)]]
  } else {
    attr(time, "tail_unit", exact = TRUE)
  }
}

# How many of a time's own units make one `unit`.
units_in <- function(unit, time) {
  own <- unit_of(time)
  if (is.null(own)) {
    inform(
      sprintf("The times are plain numbers, so they are taken to be in %ss.", unit),
      "To give their unit, make them dates or a difftime."
    )
  }
  time_units[[unit]] / time_units[[own %||% unit]]
}

# Numbers as times of the same kind as `like`.
as_time_like <- function(numbers, like) {
  kept <- attributes(like)
  `attributes<-`(numbers, kept[intersect(names(kept), c("class", "tzone", "units", "tail_unit"))])
}

time_numbers <- function(time) as.double(unclass(time))

# They are checked when `x` is used.
with_time <- function(x, time) {
  if (!is.null(time) && !is.null(x)) attr(x, "tail_time") <- time
  x
}

# The times that `x` carries, or NULL. zoo and xts keep them in an attribute, so neither is needed.
own_time <- function(x) {
  attr(x, "tail_time", exact = TRUE) %||% if (inherits(x, "zoo")) {
    zoo_time(attr(x, "index"))
  } else if (inherits(x, "ts")) {
    ts_time(stats::tsp(x), NROW(x))
  }
}

ts_time <- function(tsp, size) {
  if (is.null(tsp) || all(tsp[-2] == 1)) {
    return(NULL)
  }
  time <- tsp[1] + (seq_len(size) - 1) / tsp[3]
  yearly <- floor(tsp[3]) %in% c(4, 12, 52, 360:366) || (tsp[1] >= 1000 && tsp[1] < 3000)
  if (yearly) in_years(time) else time
}

# An index may be anything, and need not be meant as a time. xts keeps every kind as seconds.
zoo_time <- function(index) {
  kind <- attr(index, "tclass")
  if (any(c("Date", "yearmon", "yearqtr") %in% kind)) {
    index <- .Date(round(time_numbers(index) / time_units[["day"]]))
  } else if (!is.null(kind)) {
    index <- .POSIXct(time_numbers(index), attr(index, "tzone"))
  }
  time <- tryCatch(as_time(index), roguetail_error = function(error) NULL)
  counting <- is.null(unit_of(time)) && all(time == seq_along(time))
  if (!counting && any(time != time[1])) time
}

# A Date, a POSIXct, a difftime, or doubles that may be in_years().
as_time <- function(time) {
  if (is.factor(time) || is.character(time)) time <- parse_times(as.character(time))
  if (inherits(time, "Date")) time <- .Date(time_numbers(time))
  if (inherits(time, "POSIXlt")) time <- as.POSIXct(time)
  if (inherits(time, c("yearmon", "yearqtr"))) time <- in_years(time)
  if (is.null(unit_of(time))) {
    if (!is.numeric(time)) {
      fail_data(sprintf("`time` must be dates, date-times or numbers, not %s.", describe(time)))
    }
    time <- check_not_packed(as.vector(as_doubles(time)))
  }
  numbers <- time_numbers(time)
  if (!is.finite(sum(numbers))) {
    check_complete(is.na(numbers), "time", "Fill it in, or leave that observation out.")
    refuse_first(is.infinite(numbers), numbers, "time", "finite")
  }
  as_time_like(numbers, time)
}

# As numbers, 19991231 and 20000101 lie thousands of days apart.
check_not_packed <- function(time) {
  packed <- isTRUE(time[1] > 1e7 && time[1] < 3e7 && diff(range(time)) > 31) && is_whole(time) &&
    all(time %% 100 %in% 1:31, time %/% 100 %% 100 %in% 1:12)
  if (packed) {
    fail_data(
      sprintf("`time` has dates written as numbers, such as %.0f.", time[1]),
      "Convert them with `as.Date(as.character(time), \"%Y%m%d\")`."
    )
  }
  time
}

check_time <- function(time, size) {
  time <- as_time(time)
  check_length(time, "time", size)
  time
}

format_time <- function(time) {
  if (is_dated(time)) format(time) else sprintf("%.6g", time_numbers(time))
}

# The largest everyday unit that a length of time has two of.
fitting_unit <- function(length, time) {
  units <- time_units[!names(time_units) %in% c("quarter", "month", "week")]
  seconds <- length * time_units[[unit_of(time)]]
  names(units)[min(which(seconds >= 2 * units), length(units))]
}

format_duration <- function(length, time, digits = 3) {
  if (is.null(unit_of(time))) {
    return(sprintf("%.4g units of time", length))
  }
  unit <- fitting_unit(length, time)
  count <- signif(length / units_in(unit, time), digits)
  sprintf("%s %ss", if (count >= 1000) figure(count) else sprintf("%g", count), unit)
}
