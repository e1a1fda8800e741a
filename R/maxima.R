#' The laws of block maxima
#'
#' The largest value of a year, or of any long block, follows the generalised extreme value (GEV)
#' law. Pass `"gev"` or `est_gev()` as the `estimator` of [tail_fit()] to fit it by maximum
#' likelihood. `"gumbel"` is the same law with \eqn{\gamma = 0}.
#'
#' @details
#' With `location` \eqn{\mu} and `scale` \eqn{\sigma}, a maximum stays below \eqn{x} with
#' probability
#' \deqn{\exp(-(1 + \gamma (x - \mu) / \sigma)^{-1/\gamma}).}
#' Other packages call \eqn{\gamma} the shape, and some give it the other sign. Here a positive one
#' is a heavy tail, and a negative one has an `end_point`.
#'
#' **Every maximum is used**, so there is no `k` or `threshold`. The fit's `n` counts the maxima.
#' Its quantiles, probabilities, residuals and draws are those of one block's maximum, and
#' `per_period` in [return_level()] counts blocks. The 100-year level is the one that a year's
#' maximum exceeds with probability 0.01.
#'
#' **Intervals** are the profile likelihood's, for return levels too. The maxima may be digitised,
#' counted, binned, weighted, censored or cut off: see [tail_data()].
#'
#' **A short record** may have its greatest likelihood at \eqn{\gamma = -1}, with the end point at
#' the largest maximum. Below that the likelihood has no maximum at all. The fit then stops there,
#' and fails the check `bounds`.
#'
#' @section Blocks:
#' With a `block`, `x` is the whole series. A unit such as `"year"` needs its [times][tail_time],
#' and follows the calendar if they are dates. For years that start in October, add 92 days.
#'
#' A block is *incomplete*, and is left out, if it has no value, or if both its observed time and
#' its number of observations are under 90% of the median block's. That happens at the ends of a
#' record, and where values are `NA`. The printout names those blocks, and `fit$blocks$left_out`
#' lists them.
#'
#' @param block `NULL` if `x` holds the maxima. Otherwise a whole number of observations, or a
#'   string: `"year"`, `"quarter"`, `"month"`, `"week"`, `"day"`, `"hour"`, `"minute"`, `"second"`,
#'   `"millisecond"`, `"microsecond"` or `"nanosecond"`.
#' @return A list of class `tail_estimator`.
#' @references Coles (2001), *An Introduction to Statistical Modeling of Extreme Values*, chapter 3.
#' @seealso [tail_peaks()]; `vignette("return-levels", "roguetail")`
#' @examples
#' set.seed(1)
#' days <- seq(as.Date("1960-07-01"), as.Date("2020-12-31"), by = "day")
#' rain <- tail_data(10 * rweibull(length(days), 0.8), time = days) # simulated
#' fit <- tail_fit(rain, est_gev("year"))
#' fit
#' return_level(fit, c(10, 100), unit = "year")
#' tail_test(fit, "gumbel")
#' @export
est_gev <- function(block = NULL) {
  new_estimator("gev", "generalised extreme value", block = optional(block, check_block))
}

#' @rdname est_gev
#' @export
est_gumbel <- function(block = NULL) {
  new_estimator("gumbel", "Gumbel", block = optional(block, check_block))
}

check_block <- function(block) {
  if (is.character(block)) check_unit(block, "block") else check_count(block, "block")
}

of_maxima <- function(fit) has_trait(fit[["methods"]], "maxima")

# A block that lacks a tenth of its time loses its maximum once in ten.
least_observed <- 0.9

# The record that a fit of maxima has `kept` and, with a `block`, their `data` and its `blocks`.
maxima_of <- function(series, block) {
  whole <- series$record
  found <- if (is.na(block)) {
    list(length = if (!is.null(whole)) usual_block(series))
  } else {
    block_maxima(check_unbroken(series, "A `block`"), block)
  }
  if (!is.null(whole$like)) {
    found$kept <- kept_record(whole, whole$observations)
    # Absent maxima are only missing, so they change no rate.
    if (is.na(block)) found$kept$absent <- 0
    found$kept[c("rate", "rate_se", "share")] <- list(1 / found$length, 0, 1)
  }
  found
}

# The dates of annual maxima fall anywhere in their years.
usual_block <- function(series) {
  gap <- stats::median(diff(unique(series$at)))
  own <- unit_of(series$record$like)
  units <- if (!is.null(own)) time_units / time_units[[own]]
  c(units[abs(units / gap - 1) < 0.2], gap)[[1]]
}

block_maxima <- function(series, block) {
  whole <- series$record
  if (is.numeric(block)) series <- numbered(series)
  record <- series$record
  blocks <- if (is.numeric(block)) counted_blocks(record, block) else timed_blocks(series, block)
  # A time that rounding leaves just short of an edge lies on it.
  edges <- blocks$edges - record$step / 1000
  starts <- findInterval(edges, series$at, left.open = TRUE) + 1
  maxima <- largest_between(series, starts)
  unobserved <- tabulate(findInterval(record$unobserved, edges), length(edges) - 1)
  observed <- diff(pmin(pmax(edges, record$start), record$end)) - record$step * unobserved
  filled <- !is.na(maxima$at)
  enough <- function(amount) amount >= least_observed * stats::median(amount[filled])
  # A record of summers starts in the middle of a year, and lacks nothing of it.
  complete <- filled & (enough(observed / diff(edges)) | enough(diff(starts) - unobserved))
  if (is.numeric(block) && !is.null(whole)) {
    blocks$length <- block * (whole$end - whole$start) / length(series$at)
  }
  list(
    data = data_rows(maxima$data, complete), length = blocks$length,
    blocks = list(block = block, left_out = blocks$label(which(!complete)))
  )
}

counted_blocks <- function(record, size) {
  list(edges = 1 + size * 0:ceiling((record$end - 1) / size), label = as.character)
}

timed_blocks <- function(series, unit) {
  record <- series$record
  if (is.null(record$like)) {
    fail(
      "data", sprintf("Blocks of a %s need the times of the observations.", unit),
      "Give them with `tail_data(x, time = )`, or give `block` as a number of observations."
    )
  }
  size <- units_in(unit, record$like)
  span <- c(record$start, series$at[length(series$at)])
  if (diff(span) / size > 2 * length(series$at)) {
    fail("data", sprintf("Most %ss hold no observation. Use a longer `block`.", unit))
  }
  by_calendar <- is_dated(record$like) && unit %in% names(calendar_formats)
  edges <- if (by_calendar) {
    calendar_edges(span, record$like, unit, ceiling(diff(span) / size) + 3)
  } else {
    size * (floor(span[1] / size):floor(span[2] / size + 2))
  }
  # The blocks at either end must each reach an observation.
  inside <- findInterval(span + record$step / 1000, edges)
  edges <- edges[inside[1]:(inside[2] + 1)]
  label <- function(rows) {
    starts <- as_time_like(edges[rows], record$like)
    if (by_calendar) format(starts, calendar_formats[[unit]]) else format_time(starts)
  }
  list(edges = edges, label = label, length = size)
}

calendar_formats <- c(
  year = "%Y", quarter = "%Y-%m", month = "%Y-%m", week = "%Y-%m-%d", day = "%Y-%m-%d"
)

# The first `count` starts of a unit, from the one that holds `span[1]`. Weeks start on Monday.
calendar_edges <- function(span, like, unit, count) {
  first <- as.POSIXlt(as_time_like(span[1], like))
  months <- c(year = 12, quarter = 3, month = 1)[unit]
  back <- if (!is.na(months)) first$mday - 1 else if (unit == "week") (first$wday - 1) %% 7 else 0
  start <- as.POSIXlt(as.Date(first) - back)
  if (!is.na(months)) start$mon <- as.integer(start$mon - start$mon %% months)
  days <- seq(as.Date(start), by = unit, length.out = count)
  if (inherits(like, "Date")) {
    return(time_numbers(days))
  }
  time_numbers(as.POSIXct(format(days), c(attr(like, "tzone"), "")[1]))
}

# The tail length of a law of maxima.
check_enough_blocks <- function(count, blocks) {
  remedy <- c(describe_left_out(blocks), "Use a shorter `block`, or \"gpd\" on the series.")
  core(core_check_maxima(count, paste(remedy, collapse = " ")))
}

describe_left_out <- function(blocks) {
  labels <- blocks$left_out
  if (length(labels)) {
    count <- counted(length(labels), "incomplete block")
    sprintf("Left out %s: %s.", count, short_list(labels, "and"))
  }
}

describe_blocks <- function(blocks) {
  if (is.null(blocks)) {
    return(NULL)
  }
  block <- blocks$block
  paste(c(
    sprintf(
      "Each is the largest of %s.",
      if (is.numeric(block)) counted(block, "observation") else paste("one", block)
    ),
    describe_left_out(blocks)
  ), collapse = " ")
}
