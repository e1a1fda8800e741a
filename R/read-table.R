# From a layout to columns, through fread.

# The part of a text that is enough to find its separator.
telling_part <- function(bytes, skip) {
  piece <- function(from, size) {
    if (size == length(bytes)) bytes else bytes[(from + 1):(from + size)]
  }
  # The ends of a long text cannot be counted in lines from the top.
  if (skip > 100) bytes else both_ends(length(bytes), piece)$bytes
}

examine <- function(bytes, settings) {
  sep <- settings$sep %||%
    find_separator(telling_part(bytes, settings$skip), settings$skip, settings$dec)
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
        data.table = FALSE, showProgress = FALSE, verbose = FALSE, ...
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
  read <- function(roles) {
    quiet_fread(path, roles, sep = "\t", dec = ".", quote = "", na.strings = "", fill = TRUE)
  }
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
