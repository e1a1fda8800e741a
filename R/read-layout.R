# Which lines of a text are its data, and what each column holds.

# A letter for each column, from the lines that are plainly data. B marks metadata and padding.
column_roles <- function(lines) {
  counts <- tabulate(lines$pattern, length(lines$patterns)) * grepl("N", lines$patterns)
  if (sum(counts) == 0) fail_no_numbers(lines)
  pure <- grepl(only_readings, lines$patterns)
  plainly <- sum(counts[pure]) > sum(counts[!pure])
  if (plainly || mostly_readings(pure[lines$pattern], lines_like(lines, "N"))) counts[!pure] <- 0
  widths <- nchar(lines$patterns)
  totals <- rowsum(counts, widths)
  width <- max(as.integer(rownames(totals))[totals == max(totals)])
  used <- counts > 0 & widths == width
  cells <- matrix(charToRaw(paste(lines$patterns[used], collapse = "")), width)
  kinds <- c("B", "N", "D", "X", "T")
  tally <- function(kind) as.vector((cells == charToRaw(kind)) %*% counts[used])
  votes <- matrix(vapply(kinds[-1], tally, double(width)), width)
  roles <- kinds[max.col(cbind(0.5, votes), "first")]
  if (!"N" %in% roles) fail_no_numbers(lines)
  roles
}

fail_no_numbers <- function(lines) {
  filled <- which(lines_like(lines, "[NTXD]"))
  if (length(filled) == 0) fail("file", "It holds no data. Check that it is the right file.")
  fail_line(
    lines, max(filled), "is the last, and the file has no column of numbers.",
    "Remove any units from the cells, or give the separator as `sep`."
  )
}

# By pattern: "data"; "gap" for a row whose readings are all blank; "skip"; or "other".
pattern_kinds <- function(lines, roles) {
  patterns <- lines$patterns
  cells <- matrix(charToRaw(paste(
    substr(paste0(patterns, strrep("B", length(roles))), 1, length(roles)),
    collapse = ""
  )), length(roles))
  count <- function(role, kind) colSums(cells[roles == role, , drop = FALSE] == charToRaw(kind))
  readings <- count("N", "N")
  beyond <- substring(patterns, length(roles) + 1)
  fits <- readings + count("N", "B") == sum(roles == "N") &
    nchar(patterns) >= max(which(roles == "N")) & count("D", "T") == 0 &
    (!grepl("N", beyond) | grepl("[TD]", beyond))
  labelled <- count("D", "D") + count("T", "T") > 0
  kinds <- rep("other", length(patterns))
  kinds[fits & labelled] <- "gap"
  kinds[fits & readings > 0] <- "data"
  kinds[grepl("^(B+|#)$", patterns)] <- "skip"
  kinds
}

find_layout <- function(lines, header) {
  roles <- column_roles(lines)
  kinds <- pattern_kinds(lines, roles)
  of_kind <- function(kind) {
    if (kind %in% kinds) which((kinds == kind)[lines$pattern]) else integer()
  }
  rows <- of_kind("data")
  other <- of_kind("other")
  if (length(rows) == 0) fail_stray(lines, which(lines_like(lines, "N"))[1], roles)

  # Lines that are not data cut the rest into runs, and the longest run is the table.
  ends <- c(0L, if (length(other)) findInterval(other, rows), length(rows))
  main <- which.max(diff(ends))
  above <- other[seq_len(main - 1)]
  below <- other[seq_along(other) >= main]
  if (ends[main + 1] < length(rows)) fail_stray(lines, below[1], roles)
  check_footer(lines, below, roles, length(rows))
  earlier <- rows[seq_len(ends[main])]
  if (length(earlier)) rows <- rows[-seq_along(earlier)]

  first <- side_metadata_row(lines, above, roles, rows[1])
  just_above <- setdiff(above[above > max(0, earlier)], first)
  heading <- find_heading(lines, just_above, c(first, rows[1])[1], roles, header)
  if (length(earlier)) check_preamble(lines, earlier, above, heading, roles)
  gaps <- of_kind("gap")
  extra <- c(first, gaps[gaps > rows[1] & gaps < rows[length(rows)]])
  if (length(extra)) rows <- sort(c(rows, extra))
  if (isTRUE(heading$line == rows[1])) rows <- rows[-1]
  if (length(rows) == 0) fail("file", "It holds a header, and no data.")
  check_ending(lines, rows, roles)
  list(roles = roles, rows = rows, heading = heading, footer = length(below) > 0)
}

# Oscilloscopes may put numbers, such as the start and the increment, beside the first row alone.
side_metadata_row <- function(lines, above, roles, first) {
  if (length(above) < 2 || above[length(above)] != first - 1) {
    return(NULL)
  }
  patterns <- line_pattern(lines, utils::tail(above, 2))
  filled <- nchar(sub("B+$", "", patterns))
  if (grepl(only_readings, patterns[2]) && filled[2] > length(roles) && filled[1] >= filled[2]) {
    first - 1L
  }
}
