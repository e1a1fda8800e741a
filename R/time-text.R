# Dates and times of day that are written as text, as the reader leaves them.

date_pattern <- "(\\d{4}|\\d\\d?)([-/.])(\\d\\d?)\\2(\\d{4}|\\d\\d?)"
clock_pattern <- "(\\d\\d?):(\\d\\d)(?::(\\d\\d(?:[.,]\\d+)?))?"
offset_pattern <- "(?: ?(?:Z|UTC|GMT|([-+])(\\d\\d):?(\\d\\d)?))?"

fail_time_text <- function(text, place, cause) {
  fail_data(
    sprintf("`time` has %s at position %.0f, %s.", excerpt(text[place]), place, cause),
    "Convert it yourself, as in `as.Date(time, \"%d/%m/%Y\")` or `as.POSIXct(time, format = )`."
  )
}

# A column of text for each of the pattern's groups, or NULL unless the first of `text` matches.
captured <- function(text, pattern) {
  found <- regexpr(paste0("^", pattern, "$"), text, perl = TRUE)
  if (!isTRUE(found[1] > 0)) {
    return(NULL)
  }
  if (any(found < 0)) fail_time_text(text, which.min(found), "which is not written as the first is")
  start <- attr(found, "capture.start")
  matrix(substring(text, start, start + attr(found, "capture.length") - 1), length(text))
}

# From the hours, minutes and seconds, each of which may be blank.
clock_seconds <- function(cells) {
  numbers <- matrix(as.double(chartr(",", ".", cells)), nrow(cells))
  drop(replace(numbers, is.na(numbers), 0) %*% c(3600, 60, 1)[seq_len(ncol(cells))])
}

parse_times <- function(text) {
  check_complete(is.na(text), "time", "Fill it in, or leave that observation out.")
  text <- trimws(text)
  clock <- captured(text, clock_pattern)
  if (!is.null(clock)) {
    seconds <- clock_seconds(clock)
    # With no date, a step back may be midnight.
    if (is.unsorted(seconds)) {
      fail_time_text(text, which.max(diff(seconds) < 0) + 1, "which goes back and has no date")
    }
    return(as.difftime(seconds, units = "secs"))
  }
  cells <- captured(text, sprintf("%s(?:[T ]+%s%s)?", date_pattern, clock_pattern, offset_pattern))
  if (is.null(cells)) fail_time_text(text, 1, "which is no date or time of a known form")
  dates <- parse_dates(text, cells)
  if (!any(nzchar(cells[, 5]))) {
    return(dates)
  }
  offset <- ifelse(cells[, 8] == "-", -1, 1) * clock_seconds(cells[, 9:10, drop = FALSE])
  seconds <- clock_seconds(cells[, 5:7, drop = FALSE]) - offset
  .POSIXct(time_numbers(dates) * time_units[["day"]] + seconds, "UTC")
}

# Dots follow the day. With other marks, only the dates themselves can tell it from the month.
parse_dates <- function(text, cells) {
  orders <- if (nchar(cells[1, 1]) == 4) {
    list(c(1, 3, 4))
  } else {
    c(list(c(4, 3, 1)), if (cells[1, 2] != ".") list(c(4, 1, 3)))
  }
  short <- nchar(cells[, orders[[1]][1]]) != 4
  if (any(short)) fail_time_text(text, which.max(short), "whose year does not have four digits")
  candidates <- unique(lapply(orders, function(order) {
    as.Date(paste(cells[, order[1]], cells[, order[2]], cells[, order[3]]), "%Y %m %d")
  }))
  candidates <- candidates[order(vapply(candidates, function(dates) sum(is.na(dates)), 0))]
  if (anyNA(candidates[[1]])) {
    fail_time_text(text, which.max(is.na(candidates[[1]])), "which is no day of the calendar")
  }
  if (length(candidates) > 1 && !anyNA(candidates[[2]])) {
    place <- which.max(candidates[[1]] != candidates[[2]])
    fail_time_text(text, place, "whose day cannot be told from its month")
  }
  candidates[[1]]
}
