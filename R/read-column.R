# Choosing the column that holds the readings, and making sure that it does.

enough_rows <- 1e4 # to tell what a column is, and quick to read
fewest_sorted <- 8 # values that ascend by chance once in 40,000 samples
fewest_summed <- 5 # with fewer, the last is too often their sum by chance

check_column <- function(column, arg = "column") {
  if (!is.null(column) && !is_string(column) && !(length(column) == 1 && is_whole(column))) {
    fail_argument(arg, "one name or position", column)
  }
  column
}

# The columns at `places`, counted as in the result of read_channels().
table_columns <- function(table, places, rows = table$rows) {
  roles <- replace(rep("B", length(table$roles)), table$kept[places], table$kinds[places])
  read_cells(table$lines, rows, roles, table$dec)
}

column_readings <- function(table, column, file, time = NULL) {
  clock <- if (!is.null(time)) find_column(table, time)
  place <- if (is.null(column)) only_signal(table, file, clock) else find_column(table, column)
  rows <- table$rows
  blank <- substr(table$lines$patterns, table$kept[place], table$kept[place]) %in% c("B", "")
  if (any(blank & table$is_row)) {
    rows <- which_lines(table$lines, table$is_row & !blank, rows[1], rows[length(rows)])
    if (length(table$summaries)) rows <- setdiff(rows, table$summaries)
  }
  label <- quoted(table$labels[place])
  if (length(rows) == 0) fail("column", sprintf("Column %s is blank. Choose another.", label))
  if (table$kinds[place] != "N") {
    fail("column", sprintf(
      "Column %s holds text, such as %s, from line %d on.", label,
      excerpt(table_columns(table, place, rows[1])[[1]]), rows[1]
    ), "Choose another, or remove the units from its cells.")
  }
  check_one_unit(table, place, rows)
  if (is.null(clock)) {
    return(without_total(table_columns(table, place, rows)[[1]], table$lines, rows[length(rows)]))
  }
  with_time(table_columns(table, place)[[1]], as_time(table_columns(table, clock)[[1]]))
}

# A total under any label, or none. Where a time or nothing stands beside it, it may be chance.
without_total <- function(x, lines, line) {
  last <- x[length(x)]
  # The first readings nearly always rule it out, which spares the long sum.
  some <- sum(x[seq_len(min(length(x) - 1, enough_rows))])
  possible <- length(x) >= fewest_summed && isTRUE(some < 2 * last)
  if (!possible || !is_sum(last, sum(x) - last) || min(x) <= 0) {
    return(x)
  }
  apart <- grepl("^[BT]", line_pattern(lines, line))
  caution(
    naming_line(lines, line), "is the sum of the readings above it,",
    if (apart) "and is left out." else "but is kept.", "If it is a total, put # before it."
  )
  if (apart) x[-length(x)] else x
}

listed_columns <- function(labels) short_list(quoted(labels))

find_column <- function(table, column) {
  labels <- table$labels
  plain <- function(text) tolower(trimws(sub("[(\\[].*[])]$", "", text)))
  ways <- if (is.character(column)) {
    others <- lapply(c(list(table$units), table$aliases), `[`, table$kept)
    others <- lapply(c(others, list(default_names(labels))), `==`, column)
    c(list(labels == column, plain(labels) == plain(column)), others)
  } else {
    list(seq_along(labels) == column)
  }
  absent <- if (column %in% table$names[-table$kept]) "reading in column" else "column"
  unlist(Find(function(found) length(found) == 1, lapply(ways, which))) %||% fail(
    "column",
    sprintf("There is no %s %s. Use %s,", absent, describe(column), listed_columns(labels)),
    sprintf("or a position up to %d.", length(labels)),
    if (is.character(column)) did_you_mean(column, labels)
  )
}

default_names <- function(columns) paste0("V", seq_along(columns))

axis_pattern <- paste0(
  "(?i)^(.*(time|stamp|elapsed|date|zeit|index|number).*|(t|x|x.axis|i|n|no|nr|#|id|idx|row|",
  "sample|seq|sequence|pulse|shot|frame|point|event|[munp]?s|sec|seconds?)([ ._(\\[#].*)?)$"
)

# A time or an index has such a name and never falls, or it comes first and moves in equal steps.
is_axis <- function(x, name, first) {
  x <- x[!is.na(x)]
  long <- length(x) >= fewest_sorted
  likely <- if (nzchar(name)) grepl(axis_pattern, name, perl = TRUE) else first && long
  even <- first && (in_equal_steps(x) || in_equal_steps(-x))
  grepl("(?i)^(time(.?stamp)?|index)([ _(\\[].*)?$", name, perl = TRUE) ||
    (all(is.finite(x)) && (even || (likely && !is.unsorted(x))))
}

only_signal <- function(table, file, clock) {
  # Beside an empty channel, the only column with values may be the time.
  if (length(table$kept) == 1 && sum(nzchar(table$cells)) <= 1) {
    return(1L)
  }
  numeric <- which(table$kinds == "N")
  top <- table_columns(table, numeric, utils::head(table$rows, enough_rows))
  axes <- mapply(is_axis, top, table$names[table$kept[numeric]], numeric == 1)
  axes <- axes | numeric %in% clock
  axes <- axes | vapply(top, function(x) any(axes) && identical(x, top[axes][[1]]), NA)
  if (length(numeric) > 1 && all(utils::head(axes, -2))) {
    check_not_counts(table, utils::tail(numeric, 2), file)
  }
  signals <- sort(c(numeric[!axes], setdiff(which(table$kinds == "X"), clock)))
  if (length(signals) != 1) {
    offered <- listed_columns(table$labels[if (length(signals)) signals else TRUE])
    fail(
      "column", if (length(signals)) "Several columns could" else "No column plainly seems to",
      sprintf("hold the readings. Choose %s with `column`.", offered)
    )
  }
  signals
}

# A meter that changes its range may write the unit beside each reading.
check_one_unit <- function(table, place, rows) {
  named <- grepl("(?i)^(units?|einheit)\\b", table$labels, perl = TRUE)
  read <- function(other, rows) table_columns(table, other, rows)[[1]]
  has_units <- function(other) named[other] || are_units(read(other, utils::head(rows)))
  text <- intersect(c(place + 1, which(named & sum(named) == 1)), which(table$kinds == "T"))
  other <- Find(has_units, text)
  cells <- if (length(other)) read(other, rows)
  units <- setdiff(as.character(cells), NA)
  units <- units[!duplicated(chartr("\u00b5\u03bc", "uu", units))]
  # Labels such as A and C are units too, and a column named "unit" may hold something else.
  sure <- are_units(units) && any(nchar(units) > 1)
  if (length(units) > 1 && (sure || named[other])) {
    trouble <- sprintf(
      "The unit changes on line %d, from %s to %s.", rows[match(units[2], cells)],
      quoted(units[1]), quoted(units[2])
    )
    remedy <- "Get both columns with read_channels(), and convert the readings to one unit."
    if (sure) fail("file", trouble, remedy) else caution(trouble, remedy)
  }
}
