# A text's lines as patterns, with a letter for each cell: N for a reading, B for a blank, D for a
# date or a time, X for a damaged number and T for other text. A comment's pattern is "#".

scan_lines <- function(bytes, sep, skip = 0) {
  lines <- core(core_scan_lines(bytes, sep))
  lines$patterns <- c(lines$patterns, "#")
  if (skip > 0) lines$pattern[seq_len(min(skip, length(lines$pattern)))] <- length(lines$patterns)
  c(lines, list(bytes = bytes, sep = sep, skip = skip))
}

# Whether each line's pattern matches.
lines_like <- function(lines, regexp) grepl(regexp, lines$patterns)[lines$pattern]

line_pattern <- function(lines, number) lines$patterns[lines$pattern[number]]

line_text <- function(lines, numbers) as_utf8(core(core_pick_lines(lines$bytes, numbers)))

split_cells <- function(text, sep) as_utf8(core_split_cells(charToRaw(text), sep))

line_cells <- function(lines, number) split_cells(line_text(lines, number), lines$sep)

excerpt <- function(text) {
  text <- trimws(text)
  quoted(if (nchar(text) > 60) paste0(substr(text, 1, 57), "...") else text)
}

fail_line <- function(lines, number, ...) {
  fail("file", sprintf("Line %d, %s,", number, excerpt(line_text(lines, number))), ...)
}

only_readings <- "^B*N[NB]*$"

# Lines of readings alone are the data, unless most of what follows them has text beside numbers.
mostly_readings <- function(pure, bearing) {
  others <- sum(bearing & !pure & cumsum(pure) >= sum(pure) / 2)
  any(pure) && (others == 0 || (sum(pure) > 1 && 4 * sum(pure) >= others))
}

separators <- c("\t", ";", "|", ",", " ")

# The separator under which most lines are readings. A tab also serves a single column.
find_separator <- function(bytes, skip, dec) {
  scans <- lapply(separators, scan_lines, bytes = bytes, skip = skip)
  bearing <- lapply(scans, lines_like, "N")
  any_bearing <- Reduce(`|`, bearing)
  score <- function(lines, bearing) {
    pure <- lines_like(lines, only_readings)
    if (mostly_readings(pure, any_bearing)) sum(pure) else sum(bearing) / (1 + length(pure))
  }
  scores <- mapply(score, scans, bearing)
  best <- which.max(scores)
  by_comma <- scans[[4]]
  either <- lines_like(scans[[1]], "^N$") & lines_like(by_comma, "^NN+$")
  in_doubt <- best == 1 && scores[4] == scores[1] && any(either) && !identical(dec, ",")
  if (in_doubt && comma_separates(by_comma, which(either), dec)) "," else separators[best]
}

# Is "12,5" two columns, or one number?
comma_separates <- function(lines, rows, dec) {
  readings <- which(lines_like(lines, only_readings))
  widths <- nchar(line_pattern(lines, readings[readings >= rows[1]]))
  above <- which(lines_like(lines, "[TXD]")[seq_len(rows[1])])
  header <- if (length(above)) nchar(line_pattern(lines, max(above))) else 0
  text <- line_text(lines, utils::head(rows, 1000))
  steps <- diff(as.numeric(sub(",.*", "", sub("\u2212", "-", text))))
  if (header == widths[1]) {
    TRUE
  } else if (any(widths != widths[1]) || any(grepl(",0[0-9]", text))) {
    FALSE
  } else if (length(steps) > 1 && isTRUE(all(steps == steps[1] & steps > 0))) {
    TRUE
  } else if (header == 1 || (readings[1] < rows[1] && header == 0)) {
    FALSE
  } else {
    !is.null(dec) || fail_line(
      lines, rows[1], "is ambiguous: its comma may separate columns, or be part of one number.",
      "Say which with `sep = \",\"`, or with `sep = \";\"` and `dec`."
    )
  }
}
