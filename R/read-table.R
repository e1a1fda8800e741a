# From a layout to columns, through fread.

examine <- function(bytes, settings) {
  ends <- both_ends(length(bytes), function(from, size) bytes[from + seq_len(size)])
  # The ends of a long text cannot be counted in lines from the top.
  sample <- if (settings$skip > 100) bytes else ends$bytes
  sep <- settings$sep %||% find_separator(sample, settings$skip, settings$dec)
  lines <- scan_lines(bytes, sep, settings$skip)
  layout <- find_layout(lines, settings$header)
  c(layout, list(lines = lines, dec = find_decimal_mark(lines, layout$rows, settings$dec)))
}

# NULL if fread has any complaint.
quiet_fread <- function(path, roles, ...) {
  complained <- FALSE
  table <- tryCatch(
    withCallingHandlers(
      data.table::fread(
        file = path, header = FALSE, colClasses = ifelse(roles == "N", "double", "character"),
        na.strings = "", data.table = FALSE, showProgress = FALSE, verbose = FALSE, ...
      ),
      warning = function(warning) {
        complained <<- TRUE
        invokeRestart("muffleWarning")
      }
    ),
    error = function(error) NULL
  )
  if (!complained && length(table) == length(roles)) as.list(table)
}

# Has fread parse these rows, once they are checked and written in one plain form.
parse_rows <- function(layout, rows = layout$rows) {
  path <- tempfile()
  on.exit(unlink(path))
  lines <- layout$lines
  roles <- paste(layout$roles, collapse = "")
  table <- core(core_plain_table(lines$bytes, rows, lines$sep, roles, layout$dec))
  file_step(writeBin(table, path), "A temporary copy cannot be written. Free some disk space.")
  roles <- layout$roles[layout$roles != "B"]
  read <- function(roles) quiet_fread(path, roles, sep = "\t", dec = ".", quote = "", fill = TRUE)
  columns <- read(roles)
  if (is.null(columns)) {
    # fread leaves a number past the range of doubles as text.
    columns <- read(rep("T", length(roles))) %||% fail("file", "Its table cannot be parsed.")
    columns[roles == "N"] <- lapply(columns[roles == "N"], as.numeric)
  }
  columns
}

read_any <- function(bytes, settings) {
  layout <- examine(bytes, settings)
  new_channels(parse_rows(layout), layout)
}

# A large file whose two ends are plain goes to fread as it is. NULL if anything in it is not.
read_regular <- function(path, size, settings) {
  ends <- both_ends(size, function(from, size) read_raw(path, size, from))
  layout <- tryCatch(examine(ends$bytes, settings), roguetail_warning = function(warning) NULL,
    roguetail_error = function(error) {
      # A line that is too long is refused before the rest is read.
      if (inherits(error, "roguetail_error_limit")) scan_lines(ends$bytes[seq_len(ends$head)], "\t")
      NULL
    }
  )
  if (is.null(layout) || layout$footer) {
    return(NULL)
  }
  lines <- layout$lines
  rows <- layout$rows
  in_head <- length(scan_lines(ends$bytes[seq_len(ends$head)], "\t")$pattern)
  usual <- sum(styles[c("point", "comma", "whole")]) +
    styles[[if (layout$dec == ".") "point_or_group" else "comma_or_group"]]
  if (rows[1] >= in_head || any(bitwAnd(lines$style[rows], bitwNot(usual)) > 0)) {
    return(NULL)
  }
  columns <- quiet_fread(path, replace(layout$roles, layout$roles == "B", "N"),
    sep = lines$sep, dec = layout$dec, skip = rows[1] - 1L, fill = TRUE, blank.lines.skip = TRUE
  )
  blank <- layout$roles == "B"
  if (is.null(columns) || !all(vapply(columns[blank], function(x) all(is.na(x)), TRUE))) {
    return(NULL)
  }
  columns <- unname(columns[!blank])
  both <- lapply(columns, function(x) x[c(1, length(x))])
  if (!anyNA(columns, TRUE) && identical(both, unname(parse_rows(layout, range(rows))))) {
    new_channels(columns, layout)
  }
}

new_channels <- function(columns, layout) {
  kept <- layout$roles != "B"
  labels <- layout$heading$names[kept]
  named <- nzchar(labels)
  labels[!named] <- paste0("V", which(!named))
  finish <- function(x) if (is.double(x)) decode_scpi(x) else as_utf8(x)
  list(
    columns = stats::setNames(lapply(columns, finish), make.unique(labels)), named = named,
    units = layout$heading$units[kept], roles = layout$roles[kept], first_line = layout$rows[1],
    headings = sum(nzchar(layout$heading$cells))
  )
}
