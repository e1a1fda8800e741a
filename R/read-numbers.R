# What points and commas mean in a table's numbers, and what stands for no number.

# The bits of src/core/text/cell.h.
styles <- c(
  point = 1L, comma = 2L, point_or_group = 4L, comma_or_group = 8L, comma_groups = 16L,
  point_groups = 32L, whole = 64L, spelt_out = 128L
)

find_decimal_mark <- function(lines, rows, dec) {
  style <- lines$style[rows]
  counts <- tabulate(style, 255)
  having <- function(names) bitwAnd(1:255, sum(styles[names])) > 0
  seen <- function(...) sum(counts[having(c(...))])
  refuse <- function(names, ...) fail_line(lines, rows[match(TRUE, having(names)[style])], ...)

  points <- c("point", "comma_groups")
  commas <- c("comma", "point_groups")
  mark <- dec %||% if (seen(commas) > seen(points)) "," else "."
  wrong <- if (mark == ".") commas else points
  if (seen(wrong) > 0) {
    refuse(wrong, sprintf(
      "has a decimal %s, but the decimal mark here is %s.",
      if (mark == ".") "comma" else "point", quoted(mark)
    ), "Use one mark throughout.")
  }
  doubtful <- doubtful_styles(mark, seen, lines$sep == ";" && mixes_whole(lines, rows))
  if (is.null(dec) && seen(doubtful) > 0) {
    refuse(
      doubtful, "has an ambiguous number: its mark may be decimal, or may group thousands.",
      "Say which is the decimal mark, with `dec = \".\"` or `dec = \",\"`."
    )
  }
  mark
}

# Those that may group thousands, unless other numbers plainly do. Where semicolons separate, 1.234
# among whole numbers is as likely to be over a thousand.
doubtful_styles <- function(mark, seen, european) {
  if (mark == ",") {
    if (seen("point_groups") == 0) "point_or_group"
  } else if (seen("comma_groups") == 0) {
    c("comma_or_group", if (seen("point") == 0 && european) "point_or_group")
  }
}

mixes_whole <- function(lines, rows) {
  cells <- lapply(line_text(lines, utils::head(rows, 200)), split_cells, lines$sep)
  columns <- function(regexp) unlist(lapply(cells, grep, pattern = regexp))
  any(columns("^[0-9]+[.][0-9]{3}$") %in% columns("^[0-9]+$"))
}

# SCPI instruments send 9.9E37 for over range, and 9.91E37 for no number.
decode_scpi <- function(x) {
  if (isTRUE(max(x, 0, na.rm = TRUE) > 9e37 || min(x, 0, na.rm = TRUE) < -9e37)) {
    near <- function(code) which(abs(abs(x) / code - 1) < 1e-6)
    x[near(9.9e37)] <- x[near(9.9e37)] * Inf
    x[near(9.91e37)] <- NaN
  }
  x
}
