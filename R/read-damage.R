# Telling what surrounds a table from damage to it.

fail_stray <- function(lines, number, roles, last = FALSE) {
  kinds <- strsplit(line_pattern(lines, number), "")[[1]]
  wrong <- which(roles == "N" & !kinds[seq_along(roles)] %in% c("N", "B"))[1]
  fail_line(lines, number, if (!is.na(wrong) && wrong <= length(kinds)) {
    sprintf("has text in column %d, among the numbers.", wrong)
  } else {
    sprintf("has %s where the data have %d.", counted(length(kinds), "cell"), length(roles))
  }, if (last) {
    "As it is the last, the file may be truncated. Correct or delete that line."
  } else {
    "Correct or delete it, or put # before it. If the data begin later, use `skip`."
  })
}

# A footer is remarks. What begins as the data do is a damaged row.
check_footer <- function(lines, footer, roles, rows) {
  patterns <- line_pattern(lines, footer)
  lead <- which(roles != "B")[1]
  damaged <- substr(patterns, lead, lead) %in% c("N", "X", setdiff(roles[lead], "T")) |
    grepl(only_readings, patterns)
  if (any(damaged)) {
    number <- footer[damaged][1]
    fail_stray(lines, number, roles, last = number == footer[length(footer)])
  }
  if (sum(grepl("N", patterns)) > max(20, rows)) fail_stray(lines, footer[1], roles)
}

# Lines above the header that look like data: a few settings, or readings cut off by stray text?
check_preamble <- function(lines, earlier, above, heading, roles) {
  before <- utils::tail(above[above < earlier[1]], 1)
  headed <- vapply(before, is_full_text, TRUE, lines = lines, roles = roles)
  repeated <- vapply(before, function(line) identical(line_cells(lines, line), heading$cells), TRUE)
  # In a single column, any text could be a header.
  like_table <- sum(roles != "B") == 1 || any(headed)
  longest <- max(tabulate(findInterval(earlier, above) + 1L))
  if (any(is.null(heading$line), repeated, longest > if (like_table) 1 else 10)) {
    fail_stray(lines, above[above > earlier[1]][1], roles)
  }
  if (any(like_table, length(before) == 0, duplicated(heading$names[roles != "B"]))) {
    caution(sprintf(
      "Line %d, %s, is taken as the header, so the numbers on line %d are left out as preamble.",
      heading$line, excerpt(line_text(lines, heading$line)), earlier[1]
    ), "If they are readings, delete the text between. If not, `skip` ends this warning.")
  }
}

# A last line with no line ending may have lost digits.
check_ending <- function(lines, rows, roles) {
  last <- rows[length(rows)]
  ended <- lines$bytes[length(lines$bytes)] %in% as.raw(c(9, 10, 13, 26, 32))
  column <- nchar(line_pattern(lines, last))
  if (any(ended, last < length(lines$pattern), length(rows) < 4, !identical(roles[column], "N"))) {
    return(invisible())
  }
  cells <- lapply(line_text(lines, utils::tail(rows, 100)), split_cells, lines$sep)
  if (is_cut_short(vapply(cells, `[`, "", column))) {
    fail_line(
      lines, last, "is the last, and its number is shorter than the others:",
      "the file may be truncated. Delete that line or, if it is whole, end it with a line break."
    )
  }
}

# An exponent or a trailing zero shows a fixed format. Without one, equal lengths may be chance.
is_cut_short <- function(cells) {
  form <- function(cells) gsub("[0-9]", "0", gsub("[-+]", "", sub("^[-+]?[0-9]*", "", cells)))
  last <- cells[length(cells)]
  others <- grep("[0-9]", cells[-length(cells)], value = TRUE)
  usual <- unique(form(others))
  fixed <- length(usual) == 1 && any(grepl("[eE]|[.,][0-9]*0$", others))
  fixed && nzchar(last) && form(last) != usual && startsWith(usual, form(last))
}
