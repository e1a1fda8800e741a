# The names and units of a table's columns.

unit_pattern <- paste0(
  "(?i)^([(\\[].*[)\\]]|-+|%|[afpnu\u00b5\u03bcmk]?(s|v|w|j|a|m|hz|ohm)|db[mv]?|a\\.?u\\.?|",
  "arb\\.?( ?units?)?|(milli|micro|nano)?(sec|second|volt|watt|joule|amp|ampere)s?|sequence|",
  "counts?|photons?|adu|\u00b0?c|units?|[a-z\u00b5]+/[a-z0-9^\u00b2]+)$"
)

are_units <- function(cells) {
  given <- cells[nzchar(cells) & !is.na(cells)]
  length(given) > 0 && mean(grepl(unit_pattern, given, perl = TRUE)) > 0.5
}

is_full_text <- function(lines, number, roles) {
  kinds <- strsplit(line_pattern(lines, number), "")[[1]][seq_along(roles)]
  all(kinds[roles == "N"] %in% c("T", "X"))
}

# A line's cells, if they can head these columns.
heading_cells <- function(text, sep, roles) {
  cells <- split_cells(text, sep)
  width <- max(which(roles != "B"))
  if (sep == " " && length(cells) > width) {
    # Names with spaces in them: "Time (s)", or columns that are further apart than words.
    ways <- list(
      strsplit(trimws(text), " (?![(\\[]) *", perl = TRUE), strsplit(trimws(text), "\\s{2,}")
    )
    cells <- c(Filter(function(way) length(way) == width, lapply(ways, unlist)), list(NULL))[[1]]
  }
  # write.table() gives row names no heading.
  if (length(cells) == width - 1 && grepl("^\\s*\"", text)) cells <- c("", cells)
  named <- nzchar(cells[seq_len(width)])[roles[seq_len(width)] != "B"]
  if (all(length(cells) >= width, all(named[-1]) | mean(named) > 0.5, any(named))) cells
}

new_heading <- function(roles, line = NULL, cells = NULL, units = NULL) {
  fitted <- function(cells) {
    cells <- as.character(cells)[seq_along(roles)]
    replace(cells, is.na(cells), "")
  }
  list(line = line, cells = cells, names = fitted(cells), units = fitted(units))
}

# `above` holds the numbers of the lines of text before `first`, the first row of data.
find_heading <- function(lines, above, first, roles, header) {
  if (isFALSE(header)) {
    return(new_heading(roles))
  }
  above <- rev(utils::tail(above, 4))
  above <- above[!grepl("^[-=_*+|,;\\s]+$", rev(line_text(lines, rev(above))), perl = TRUE)]
  cells <- lapply(above, function(number) heading_cells(line_text(lines, number), lines$sep, roles))
  if (length(above)) check_first_row(lines, above, roles)
  if (length(above) > 1 && !is.null(cells[[2]])) {
    units <- line_cells(lines, above[1])[seq_along(roles)]
    if (are_units(units[roles != "B"])) {
      return(new_heading(roles, above[2], cells[[2]], units))
    }
  }
  if (length(above) > 0 && !is.null(cells[[1]])) {
    if (length(above) > 1) doubt_heading(lines, above, roles)
    new_heading(roles, above[1], cells[[1]])
  } else if (isTRUE(header)) {
    new_heading(roles, first, line_cells(lines, first))
  } else {
    commented_heading(lines, first, roles)
  }
}

# The line just above the data may be a damaged first row, which must not pass for a header.
check_first_row <- function(lines, above, roles) {
  pattern <- line_pattern(lines, above[1])
  kinds <- strsplit(pattern, "")[[1]][seq_along(roles)]
  lead <- which(roles != "B")[1]
  if (!kinds[lead] %in% c("N", "X", setdiff(roles[lead], "T"))) {
    return(invisible())
  }
  headed <- length(above) > 1 && is_full_text(lines, above[2], roles)
  row_like <- "N" %in% kinds[roles == "N"] && !anyNA(kinds[roles == "N"])
  if (headed || row_like) fail_stray(lines, above[1], roles)
}

# A header with numbers in it, under one without, may be such a row too.
doubt_heading <- function(lines, above, roles) {
  text <- line_text(lines, above[1])
  numeric <- !is_full_text(lines, above[1], roles) || grepl("[0-9][.][0-9]", text)
  same_width <- length(unique(nchar(line_pattern(lines, above[1:2])))) == 1
  if (numeric && same_width && is_full_text(lines, above[2], roles)) {
    caution(
      sprintf("Line %d, %s, is taken as the header.", above[1], excerpt(text)),
      "If it is a damaged reading, correct it. If not, `skip` ends this warning."
    )
  }
}

# NumPy and gnuplot write the header as a comment.
commented_heading <- function(lines, first, roles) {
  number <- first - 1L
  if (number <= lines$skip || line_pattern(lines, number) != "#") {
    return(new_heading(roles))
  }
  text <- sub("^\\s*([#%!;]|//)+ *", "", line_text(lines, number))
  cells <- heading_cells(text, lines$sep, roles)
  new_heading(roles, if (!is.null(cells)) number, cells)
}
