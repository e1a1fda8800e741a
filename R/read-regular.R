# The quick way to read a long file. If its two ends are plain it goes to fread as it is, and the
# result is checked. Any doubt gives NULL, and then every line is examined.

read_regular <- function(path, size, settings) {
  layout <- layout_of_ends(path, size, settings)
  if (is.null(layout)) {
    return(NULL)
  }
  lines <- layout$lines
  rows <- layout$rows
  marker <- only_marker(layout)
  # The count of something in the rows of data: that in the file, less that in the other lines.
  in_rows <- function(text, elsewhere) count_in_file(path, size, text) - elsewhere
  count <- if (layout$footer) {
    in_rows("\n", rows[1] - 1 + core_count_text(lines$bytes, "\n") - rows[length(rows)])
  }
  blank <- layout$roles == "B"
  columns <- quiet_fread(path, replace(layout$roles, blank, "N"),
    sep = lines$sep, dec = layout$dec, skip = rows[1] - 1L, nrows = max(1, count %||% Inf),
    na.strings = c("", marker), fill = TRUE, blank.lines.skip = TRUE
  )
  if (is.null(columns) || !all(vapply(columns[blank], function(x) all(is.na(x)), TRUE))) {
    return(NULL)
  }
  columns <- unname(columns[!blank])
  if (length(marker)) {
    others <- line_text(lines, setdiff(seq_along(lines$pattern), rows))
    columns <- mark_over_range(
      columns, in_rows(marker, core_count_text(charToRaw(toString(others)), marker))
    )
  }
  both <- lapply(columns, function(x) x[c(1, length(x))])
  if (!anyNA(columns, TRUE) && identical(both, unname(parse_rows(layout, range(rows))))) {
    new_channels(columns, layout)
  }
}

layout_of_ends <- function(path, size, settings) {
  ends <- both_ends(size, function(from, size) read_raw(path, size, from))
  # This also refuses a first line that is too long, before the rest is read.
  in_head <- length(scan_lines(ends$bytes[seq_len(ends$head)], "\t")$pattern)
  give_up <- function(condition) NULL
  layout <- tryCatch(
    examine(ends$bytes, settings),
    roguetail_warning = give_up, roguetail_error = give_up
  )
  if (is.null(layout) || layout$rows[1] >= in_head || max(layout$rows) <= in_head) {
    return(NULL)
  }
  grouped <- c(
    "comma_groups", "point_groups", if (layout$dec == ".") "comma_or_group" else "point_or_group"
  )
  if (all(bitwAnd(layout$lines$style[layout$rows], sum(styles[grouped])) == 0)) layout
}

# The word for over range in these rows, if they have one and no other word for a reading.
only_marker <- function(layout) {
  lines <- layout$lines
  rows <- layout$rows[bitwAnd(lines$style[layout$rows], styles[["spelt_out"]]) > 0]
  cells <- unlist(lapply(line_text(lines, utils::head(rows, 50)), function(text) {
    split_cells(text, lines$sep)[which(layout$roles == "N")]
  }))
  word <- unique(grep("^[^0-9]+$", cells, value = TRUE))
  if (length(word) == 1 && word != "Inf") {
    plain <- core_plain_table(charToRaw(word), 1L, "\t", "N", ".")
    if (rawToChar(plain) == "Inf\n") word
  }
}

count_in_file <- function(path, size, text) {
  piece <- 2^20
  overlap <- nchar(text, "bytes") - 1
  starts <- seq(0, size - 1, by = piece)
  sum(
    vapply(starts, function(from) core_count_text(read_raw(path, piece + overlap, from), text), 0)
  )
}

# fread gives NA for the marker, but also for a blank cell. The count tells them apart.
mark_over_range <- function(columns, markers) {
  absent <- lapply(columns, function(x) if (is.double(x)) which(is.na(x)))
  over <- function(x, rows) if (length(rows)) replace(x, rows, Inf) else x
  if (sum(lengths(absent)) != markers) columns else Map(over, columns, absent)
}
