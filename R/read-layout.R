# Which lines of a text are its rows, and what each column holds.

top_rows <- 20 # enough to compare a header with

# A letter for each column, from the lines that are plainly data. B marks metadata and padding.
column_roles <- function(lines) {
  bearing <- grepl("N", lines$patterns)
  counts <- lines$counts * bearing
  if (sum(counts) == 0) fail_no_numbers(lines)
  pure <- grepl(only_readings, lines$patterns)
  plainly <- sum(counts[pure]) > sum(counts[!pure])
  if (plainly || (any(pure) && mostly_readings(pure[lines$form], bearing[lines$form]))) {
    counts[!pure] <- 0
  }
  widths <- nchar(lines$patterns)
  totals <- rowsum(counts, widths)
  width <- max(as.integer(rownames(totals))[totals == max(totals)])
  used <- counts > 0 & widths == width
  cells <- pattern_matrix(lines$patterns[used], width)
  tally <- function(kind) as.vector((cells == charToRaw(kind)) %*% counts[used])
  votes <- matrix(vapply(c("N", "D", "X", "T"), tally, double(width)), width)
  roles <- c("B", "N", "D", "X", "T")[max.col(cbind(0.5, votes), "first")]
  roles[roles == "B" & tally("M") > 0] <- "T"
  if (!"N" %in% roles) fail_no_numbers(lines)
  roles
}

pattern_matrix <- function(patterns, width) {
  padded <- substr(paste0(patterns, strrep("B", width)), 1, width)
  matrix(charToRaw(paste(padded, collapse = "")), width)
}

fail_no_numbers <- function(lines) {
  last <- utils::tail(which_lines(lines, grepl("[NTXD]", lines$patterns)), 1)
  if (length(last) == 0) fail("file", "It holds no data. Check that it is the right file.")
  fail_line(
    lines, last, "is the last, and the file has no column of numbers.",
    if (any(grepl("^[^[:alpha:]]*[0-9]", line_cells(lines, last)))) {
      "Remove any units from the cells, or give the separator as `sep`."
    } else {
      "If it is a header with no data under it, check that the export finished."
    }
  )
}

# For each form: "data"; "gap" for a row with no reading; "skip"; or "other".
form_kinds <- function(lines, roles) {
  patterns <- lines$patterns
  cells <- pattern_matrix(patterns, length(roles))
  count <- function(role, kind) colSums(cells[roles == role, , drop = FALSE] == charToRaw(kind))
  readings <- count("N", "N")
  dashes <- count("N", "M")
  beyond <- substring(patterns, length(roles) + 1)
  fits <- readings + dashes + count("N", "B") == sum(roles == "N") &
    nchar(patterns) >= max(which(roles == "N")) & count("D", "T") == 0 &
    (!grepl("N", beyond) | grepl("[TD]", beyond))
  kinds <- rep("other", length(patterns))
  kinds[fits & count("D", "D") + count("T", "T") + dashes > 0] <- "gap"
  kinds[fits & readings + dashes * count("D", "D") > 0] <- "data"
  kinds[grepl("^(B+|#)$", patterns)] <- "skip"
  kinds
}

# Every line goes through here: it becomes a row, is left out for a reason, or is refused.
find_table <- function(lines, header) {
  roles <- column_roles(lines)
  kinds <- form_kinds(lines, roles)
  data <- which_lines(lines, kinds == "data")
  other <- which_lines(lines, kinds == "other")
  if (length(data) == 0) fail_stray(lines, which(lines_like(lines, "N"))[1], roles)

  # Lines that are not data cut the rest into runs, and the longest run is the table.
  ends <- c(0L, other - findInterval(other, which_lines(lines, kinds != "data")), length(data))
  main <- which.max(diff(ends))
  above <- other[seq_len(main - 1)]
  below <- other[seq_along(other) >= main]
  check_zeros(lines, data[1], data[length(data)])
  earlier <- data[seq_len(ends[main])]
  top <- data[ends[main] + seq_len(min(top_rows, diff(ends)[main]))]

  just_above <- above[above > max(0, earlier)]
  side <- side_metadata_row(lines, just_above, roles, top[1])
  above <- setdiff(above, side)
  is_row <- replace(kinds %in% c("data", "gap"), lines$form[side], TRUE)
  just_above <- setdiff(just_above, side)
  delayedAssign("heading", find_heading(lines, just_above, c(side, top), roles, header))
  if (length(earlier)) check_preamble(lines, earlier, above, heading, roles)
  first <- max(min(side, top), heading$line + 1L)
  if (ends[main + 1] < length(data)) fail_stray(lines, below[1], roles)
  check_other_table(lines, above, heading, roles)
  rows <- if (all(length(earlier) == 0, first == data[1], !"gap" %in% kinds)) {
    data
  } else {
    which_lines(lines, is_row, first, data[length(data)])
  }
  if (length(rows) == 0) fail("file", "It holds a header, and no data. Export it again.")
  check_footer(lines, below, roles, rows, heading)
  check_ending(lines, rows, roles)
  c(heading, list(lines = lines, roles = roles, rows = rows, is_row = is_row))
}

# Oscilloscopes may put numbers, such as the start and the increment, beside the first row alone.
side_metadata_row <- function(lines, above, roles, first) {
  patterns <- line_pattern(lines, utils::tail(above, 2))
  filled <- nchar(sub("B+$", "", patterns))
  beside <- length(above) > 1 && above[length(above)] == first - 1 &&
    all(grepl(only_readings, patterns[2]), filled[2] > length(roles), filled[1] >= filled[2])
  if (beside) first - 1L
}

# The rows that sum up the others. "Total" or "Mean" may be an ordinary label, so such
# a row must be the sum of the rows before it, or stand after all the ordinary ones.
summary_rows <- function(table) {
  lines <- table$lines
  rows <- table$rows
  named <- if (any(lines$styles$summary & table$is_row)) lines$styles$summary[lines$form[rows]]
  if (!any(named) || all(named)) {
    return(integer())
  }
  run <- cumsum(named) - named + 1
  sums_up <- function(x) {
    parts <- rowsum(x * !named, run, na.rm = TRUE)[run[named]]
    is_sum(x[named], parts) | is_sum(x[named], sum(x[!named], na.rm = TRUE))
  }
  summed <- Reduce(`|`, lapply(all_numbers(table, table$dec), sums_up)) &
    sum(!named) > 2 * sum(named)
  left <- rows[named][summed | rows[named] > max(rows[!named])]
  if (length(left)) {
    caution(
      naming_line(lines, left[1]), "sums up other rows, and is left out.",
      if (length(left) > 1) sprintf("So are %d more, to line %d.", length(left) - 1, max(left)),
      "Put # before such a line to end this warning. If it is a reading, give it another label."
    )
  }
  left
}

# To the precision that a spreadsheet shows.
is_sum <- function(value, sum) is.finite(sum) & !is.na(value) & abs(value - sum) < 1e-3 * abs(sum)
