# Choosing the column that holds the readings, and making sure that it does.

check_column <- function(column) {
  if (!is.null(column) && !is_string(column) && !(length(column) == 1 && is_whole(column))) {
    fail_argument("column", "one name or position", column)
  }
  column
}

# The columns at `places`, counted as in the result of read_channels().
table_columns <- function(table, places, rows = table$rows) {
  roles <- replace(rep("B", length(table$roles)), table$kept[places], table$kinds[places])
  read_cells(table$lines, rows, roles, table$dec)
}

column_readings <- function(table, column, file) {
  place <- if (is.null(column)) only_signal(table, file) else find_column(table, column)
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
  without_total(table_columns(table, place, rows)[[1]], table$lines, rows[length(rows)])
}

# A total under any label, or none. Where a time or nothing stands beside it, it may be chance.
without_total <- function(x, lines, line) {
  last <- x[length(x)]
  # The first readings nearly always rule it out, which spares the long sum.
  possible <- length(x) > 4 && isTRUE(sum(utils::head(x, 1000)) < 2.1 * last)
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

listed_columns <- function(labels) {
  shown <- quoted(labels)
  or_list(if (length(shown) > 12) c(shown[1:10], paste(length(shown) - 10, "more")) else shown)
}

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
  likely <- if (nzchar(name)) grepl(axis_pattern, name, perl = TRUE) else first && length(x) > 7
  even <- first && (in_equal_steps(x) || in_equal_steps(-x))
  grepl("(?i)^(time(.?stamp)?|index)([ _(\\[].*)?$", name, perl = TRUE) ||
    (all(is.finite(x)) && (even || (likely && !is.unsorted(x))))
}

only_signal <- function(table, file) {
  # Beside an empty channel, the only column with values may be the time.
  if (length(table$kept) == 1 && sum(nzchar(table$cells)) <= 1) {
    return(1L)
  }
  numeric <- which(table$kinds == "N")
  top <- table_columns(table, numeric, utils::head(table$rows, 1e4))
  axes <- mapply(is_axis, top, table$names[table$kept[numeric]], numeric == 1)
  axes <- axes | vapply(top, function(x) any(axes) && identical(x, top[axes][[1]]), NA)
  if (length(numeric) > 1 && all(utils::head(axes, -2))) {
    check_not_counts(table, utils::tail(numeric, 2), file)
  }
  signals <- sort(c(numeric[!axes], which(table$kinds == "X")))
  if (length(signals) != 1) {
    offered <- listed_columns(table$labels[if (length(signals)) signals else TRUE])
    fail(
      "column", if (length(signals)) "Several columns could" else "No column plainly seems to",
      sprintf("hold the readings. Choose %s with `column`.", offered)
    )
  }
  signals
}

series_pattern <- paste0(
  "(?i)^(time(.?stamp)?|t|elapsed.*|date|zeit|index|i|#|id|idx|row|no|nr|wave.*|lambda|pixel|",
  "[munp]?s|sec|seconds?|sample|seq|sequence|pulse|shot|frame|point|event|trigger|trial|run|step|",
  "scan|cycle|day|year)([ ._]?(number|num|no|nr|id|index|#|[munp]?s|[(\\[].*))?[.]?$"
)

check_not_counts <- function(table, pair, file) {
  names <- table$names[table$kept[pair]]
  rows <- table$rows[even_rows(length(table$rows), 2e4)]
  columns <- table_columns(table, pair, rows)
  first <- line_cells(table$lines, rows[1])[table$kept[pair]]
  shares <- grepl("(?i)^(prob|p[dm]f$)", names[2], perl = TRUE)
  # The roughness of the second column, up to which the table is taken for one of counts.
  limit <- if (shares || grepl("(?i)count|^freq|^n$|occurr|entries|^hits", names[2], perl = TRUE)) {
    1.2
  } else if (first[1] %in% 0:1) {
    0.6
  } else {
    1
  }
  measured <- is_whole(columns[[1]]) && identical(grepl("[.,]", first), c(TRUE, FALSE))
  possible <- (shares || is_whole(columns[[2]])) && !grepl(series_pattern, names[1], perl = TRUE)
  if (possible && is_frequency_table(columns[[1]], columns[[2]], limit, measured)) {
    fail(
      "column", "These look like values with their counts, not readings. If so, use",
      sprintf("`table <- read_channels(%s)` and then", quoted(file)),
      sprintf("`tail_data(table[[%d]], counts = table[[%d]])`.", pair[1], pair[2]),
      sprintf("If they are readings, say so with `column = %d`.", pair[2])
    )
  }
}

# Counts of values follow their neighbours and thin out, are mostly 1 where the values are far
# apart, or crowd into the first bin. Photons counted shot by shot do not. Whole values written as
# 1.0 were `measured`, which a shot's number is not. bench/reader.R has the rates of error.
is_frequency_table <- function(values, counts, limit, measured) {
  steps <- diff(values) * sign(values[2] - values[1])
  n <- length(counts)
  if (!isTRUE(all(n > 2, is.finite(steps), steps > 0, counts >= 0))) {
    return(FALSE)
  }
  counts <- counts[order(values)]
  ranks <- rank(counts)
  # Von Neumann's ratio, which is 2 for independent values.
  smooth <- sum(diff(ranks)^2) < limit * sum((ranks - mean(ranks))^2)
  levels <- tapply(counts, ceiling(20 * seq_len(n) / n), stats::median)
  falls <- n <= 30 & counts[n] <= stats::median(counts)
  thins <- falls | max(levels) > 10 * levels[[length(levels)]] + 2 * (max(counts) > 1)
  # A table leaves out the values that nobody has.
  gaps <- max(steps) / stats::median(steps)
  listed <- min(counts) == 1 & gaps > 1.5
  ones <- mean(counts == 1)
  any(
    smooth & (thins | listed), listed & (ones > 0.9 | ones > 0.25 & gaps > 30),
    measured & (n <= 30 | smooth | listed), min(counts) == 0 & counts[1] > max(50, sum(counts[-1]))
  )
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
