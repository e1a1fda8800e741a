# The names and units of a table's columns.

most_heading <- 4 # lines: names, other names, units and a rule under them
calendar_years <- 1700:2100
# Under the names may stand a rule or, as the US Geological Survey has it, the columns' widths.
rule_pattern <- "^([-=_*+|,;\\s]+|([0-9]+[sdn]\t)+[0-9]+[sdn])$"

unit_pattern <- paste0(
  "(?i)^([(\\[].*[)\\]]|-+|%|[afpnu\u00b5\u03bcmk]?(s|v|w|j|a|m|hz|ohm)|db[mv]?|a\\.?u\\.?|",
  "arb\\.?( ?units?)?|(milli|micro|nano)?(sec|second|volt|watt|joule|amp|ampere)s?|sequence|",
  "counts?|photons?|adu|\u00b0?c|units?|[a-z\u00b5]+/[a-z0-9^\u00b2]+)$"
)

are_units <- function(cells) {
  given <- cells[nzchar(cells) & !is.na(cells)]
  length(given) > 0 && mean(grepl(unit_pattern, given, perl = TRUE)) > 0.5
}

# `line` is the header's, and `aliases` are other rows of names that a column answers to.
new_heading <- function(roles, line = NULL, cells = NULL, units = NULL, aliases = list()) {
  fitted <- function(cells) c(as.character(cells), character(length(roles)))[seq_along(roles)]
  list(
    line = line, cells = cells, names = fitted(cells), units = fitted(units),
    aliases = lapply(aliases, fitted)
  )
}

# A line's cells, if they can head these columns. `top` holds the first rows.
heading_cells <- function(text, lines, roles, top) {
  cells <- split_cells(text, lines$sep)
  width <- max(which(roles != "B"))
  if (lines$sep == " " && length(cells) > width) {
    # Names with spaces in them: "Time (s)", or columns that are further apart than words.
    ways <- list(
      strsplit(trimws(text), " (?![(\\[]) *", perl = TRUE), strsplit(trimws(text), "\\s{2,}")
    )
    cells <- c(Filter(function(way) length(way) == width, lapply(ways, unlist)), list(NULL))[[1]]
  }
  if (width > 1 && length(cells) == width - 1 && has_row_names(text, cells, lines, roles, top)) {
    cells <- c("", cells)
  }
  named <- nzchar(cells[seq_len(width)])[roles[seq_len(width)] != "B"]
  if (all(length(cells) >= width, all(named[-1]) | mean(named) > 0.5, any(named))) cells
}

# write.table() gives row names no heading. Without its quotes, the line could be a title, or a
# header such as "shot energy" that lacks its last name.
has_row_names <- function(text, cells, lines, roles, top) {
  before <- lines_like(lines, "[^B#]", last = top[1] - 1)
  first <- read_cells(lines, top, c("N", "N"))
  labels <- roles[1] != "N" || (is_whole(first[[1]]) && !is.unsorted(first[[1]], strictly = TRUE))
  grepl("^\\s*\"", text) || all(
    identical(before, top[1] - 1L), cells == make.names(cells), labels,
    !grepl(axis_pattern, cells[1], perl = TRUE) | !isTRUE(is.unsorted(first[[2]]))
  )
}

# Does this line have the name that was asked for, over a column of numbers?
names_column <- function(lines, number, roles, wanted) {
  length(wanted) && number > 0 && any(line_cells(lines, number)[which(roles == "N")] %in% wanted)
}

# `above` holds the numbers of the lines of text before `top`, the first rows of data.
find_heading <- function(lines, above, top, roles, header, wanted) {
  if (isFALSE(header)) {
    return(new_heading(roles))
  }
  above <- rev(utils::tail(above, most_heading))
  above <- above[!grepl(rule_pattern, line_text(lines, above), perl = TRUE)]
  told <- function(line) isTRUE(header) || names_column(lines, line, roles, wanted)
  cells <- lapply(line_text(lines, above), heading_cells, lines, roles, top)
  own <- lapply(above, function(number) line_cells(lines, number)[seq_along(roles)])
  heads <- c(lengths(cells) > 0, FALSE)
  filled <- which(nzchar(unlist(own[1])[roles != "B"], keepNA = TRUE))
  widths <- nchar(line_pattern(lines, above))
  block <- c(cumsum(widths != widths[1] | widths == 1) == 0, FALSE)
  # Origin puts comments, some of them blank, under the units.
  near <- seq_along(above) == 1 | (block[-1] & length(filled) < sum(roles != "B"))
  units <- match(TRUE, near & heads[-1] & vapply(own, function(x) are_units(x[roles != "B"]), NA))
  taken <- heads[1] & is.na(units)
  if (length(above) && !told(above[1])) question_heading(lines, above, top, roles, taken)
  full <- vapply(own, function(x) all(nzchar(x[-1])), NA)
  levels <- seq_len(match(FALSE, c((heads & block & c(full, FALSE))[-1], FALSE)) - 1) + 1
  if (!is.na(units)) {
    new_heading(roles, above[units + 1], cells[[units + 1]], line_cells(lines, above[units]), cells)
  } else if (heads[1]) {
    new_heading(roles, above[1], cells[[1]], aliases = cells)
  } else if (identical(filled, 1L) && length(levels) > 0) {
    levelled_heading(roles, above[1], own[[1]][1], cells[levels])
  } else if (told(top[1]) || is_numbered_header(lines, top, roles)) {
    new_heading(roles, top[1], line_cells(lines, top[1]))
  } else {
    commented_heading(lines, top, roles) %||% side_heading(lines, top, roles)
  }
}

# pandas gives each level of names a line, and then the name of the index. `levels` run upward.
levelled_heading <- function(roles, line, index, levels) {
  names <- levels[[length(levels)]]
  if (anyDuplicated(names)) names <- do.call(paste, rev(levels))
  new_heading(roles, line, c(index, names[-1]), aliases = levels)
}

# Several years, over rows that have other numbers.
are_years <- function(lines, numbers, roles) {
  cells <- do.call(cbind, read_cells(lines, numbers, sub("[^N]", "B", roles)))
  years <- apply(cells, 1, function(x) sum(unique(x) %in% calendar_years) / max(2, sum(!is.na(x))))
  length(years) > 1 && identical(which(years == 1), 1L)
}

# pandas numbers columns that have no name from 0, and leaves the corner above its index blank.
is_numbered_header <- function(lines, top, roles) {
  cells <- line_cells(lines, top[1])
  from_zero <- function(cells) identical(cells, as.character(seq_along(cells) - 1))
  below <- read_cells(lines, top[-1], "T")[[1]]
  labelled <- roles[1] == "T" || !nzchar(cells[1])
  labelled && are_years(lines, top, roles) || if (nzchar(cells[1])) {
    length(cells) > 2 && from_zero(cells) && all(grepl("[.]", line_cells(lines, max(top))))
  } else {
    length(below) > 1 && !anyNA(below) && (from_zero(cells[-1]) || from_zero(below))
  }
}

# The line just above the data may be a row, damaged or not, which must not pass for a header. Two
# of three signs bring a warning: it has numbers, it is under a header, and the rows have labels.
question_heading <- function(lines, above, top, roles, taken) {
  text <- line_text(lines, above[1])
  kinds <- cell_kinds(lines, above[1], roles)[roles == "N"]
  numeric <- all("N" %in% kinds, !is.na(kinds), grepl("[0-9]", text)) &&
    !are_years(lines, c(above[1], top), roles)
  headed <- length(above) > 1 && is_full_text(lines, above[2], roles)
  if (nzchar(row_lead(lines, above[1], roles)) && any(headed, numeric)) {
    fail_stray(lines, above[1], roles)
  }
  under <- headed && length(unique(nchar(line_pattern(lines, above[1:2])))) == 1
  if (taken && sum(numeric | under & grepl("\\d[.]\\d", text), under, roles[1] == "T") > 1) {
    caution(
      naming_line(lines, above[1]), "is taken as the header.",
      "If it is a row, correct it or give `header = FALSE`. If not, give `header = TRUE`."
    )
  }
}

# NumPy and gnuplot write the header as a comment.
commented_heading <- function(lines, top, roles) {
  number <- top[1] - 1L
  if (number > lines$skip && line_pattern(lines, number) == "#") {
    text <- sub("^\\s*([#%!;]|//)+ *", "", line_text(lines, number))
    cells <- heading_cells(text, lines, roles, top)
    if (!is.null(cells)) new_heading(roles, number, cells)
  }
}

# Tektronix puts each channel's settings, its "Source" among them, to the left of its times and
# readings. A lone channel needs no name, and answers to that one.
side_heading <- function(lines, top, roles) {
  names <- character(length(roles))
  for (cells in if ("B" %in% roles) lapply(top, line_cells, lines = lines)) {
    for (place in which(cells[seq_along(roles)] == "Source" & roles == "B")) {
      pair <- utils::head(which(roles == "N" & seq_along(roles) > place), 2)
      if (length(pair) == 2) names[pair] <- c("Time", cells[place + 1])
    }
  }
  new_heading(roles, cells = if (sum(nzchar(names)) > 2) names, aliases = list(names))
}
