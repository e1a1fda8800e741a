# Choosing the column that holds the readings.

check_column <- function(column) {
  if (!is.null(column) && !is_string(column) && !(length(column) == 1 && is_whole(column))) {
    fail_argument("column", "one name or position", column)
  }
  column
}

axis_pattern <- paste0(
  "(?i)^(.*(time|stamp|elapsed|date|zeit|index|number).*|(t|x|x.axis|i|n|no|nr|#|id|idx|row|",
  "sample|seq|sequence|pulse|shot|frame|point|event|[munp]?s|sec|seconds?)([ ._(\\[#].*)?)$"
)

# A time or an index never falls, and either has such a name or rises in equal steps.
is_axis <- function(x, name, named, first) {
  if (named && grepl("(?i)^(time(.?stamp)?|index)([ _(\\[].*)?$", name, perl = TRUE)) {
    return(TRUE)
  }
  x <- x[seq_len(min(length(x), 1e4))]
  x <- x[!is.na(x)]
  steps <- diff(x)
  if (!all(is.finite(x)) || any(steps < 0)) {
    return(FALSE)
  }
  even <- length(steps) > 1 && min(steps) > 0.9 * max(steps)
  likely <- if (named) grepl(axis_pattern, name, perl = TRUE) else first && length(steps) > 6
  likely || (first && even)
}

pick_column <- function(table, column) {
  labels <- names(table$columns)
  listed <- function(which) {
    shown <- quoted(labels[which])
    if (length(shown) > 12) shown <- c(shown[1:10], paste(length(shown) - 10, "more"))
    or_list(shown)
  }
  place <- if (is.null(column)) {
    only_signal(table, listed)
  } else if (is.character(column)) {
    plain <- function(text) tolower(trimws(sub("[(\\[].*[])]$", "", text)))
    ways <- list(labels == column, plain(labels) == plain(column), table$units == column)
    c(unlist(Filter(function(found) length(found) == 1, lapply(ways, which))), NA)[1]
  } else {
    match(column, seq_along(labels))
  }
  if (is.na(place)) {
    fail(
      "column", sprintf("There is no column %s. Use %s,", describe(column), listed(TRUE)),
      sprintf("or a position up to %d.", length(labels)),
      if (is.character(column)) did_you_mean(column, labels)
    )
  }
  if (table$roles[place] != "N") {
    fail("column", sprintf(
      "Column %s holds text, such as %s, from line %d on.", quoted(labels[place]),
      excerpt(stats::na.omit(table$columns[[place]])[1]), table$first_line
    ), "Choose another, or remove the units from its cells.")
  }
  place
}

only_signal <- function(table, listed) {
  # Beside an empty channel, the only column with values may be the time.
  if (length(table$columns) == 1 && table$headings <= 1) {
    return(1L)
  }
  numeric <- which(table$roles == "N")
  axes <- mapply(
    is_axis, table$columns[numeric], names(table$columns)[numeric], table$named[numeric],
    numeric == 1
  )
  signals <- sort(c(numeric[!axes], which(table$roles == "X")))
  if (length(signals) != 1) {
    fail(
      "column", if (length(signals)) "Several columns" else "No column plainly seems to",
      if (length(signals)) "could hold the readings." else "hold the readings.",
      sprintf("Choose %s with `column`.", listed(if (length(signals)) signals else TRUE))
    )
  }
  signals
}
