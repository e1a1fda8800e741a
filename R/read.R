#' Read an instrument's file
#'
#' Reads measurements as instruments, spreadsheets and people save them. It works out the layout,
#' and stops with the line number where it would have to guess.
#'
#' @section What is understood:
#' * **Files:** text in UTF-8, UTF-16 or Latin-1, with any line ending, and gzipped or not; `.xlsx`
#'   and `.xls`, if readxl is installed. The contents decide, not the name. For a NumPy, MATLAB,
#'   HDF5, TDMS, LeCroy or Tektronix file, the error says what reads it.
#' * **Cells:** separated by tabs, semicolons, bars, commas or spaces; padded, or quoted over any
#'   number of lines; with decimal points or commas, grouped thousands, or the sign of a currency.
#' * **Around the data:** a preamble of any length, a header of one or more rows, a row of units, a
#'   footer, blank lines, comments (which start with `#`, `%`, `!`, `;` or `//`), and metadata in
#'   columns beside the first rows. These are left out. So is a row such as `Total` or `Mean`: with
#'   a warning, if it could pass for a reading.
#' * **Over range:** `Over`, `OL`, `OVLD`, `overflow`, `overload`, `over range`, `saturated`, `Inf`
#'   and the like, in any case, and the SCPI value 9.9E37, become `Inf`. [tail_fit()] counts and
#'   trims them, because dropping them biases the tail. With a minus, or as `Under`, they are
#'   `-Inf`.
#' * **No reading:** a blank cell. `NA`, `NaN`, `N/A`, `*`, `--`, the SCPI value 9.91E37 and those
#'   in `na` are readings that went missing: they stay, as `NA`.
#'
#' @section What is refused:
#' Every line is examined, in a file of any size. These are errors: a row with too few or too many
#' cells, zero bytes, a second table and a truncated last line; and in the columns that you ask for,
#' a spreadsheet's error. `read_intensities()` also refuses text among its readings, an ambiguous
#' number such as `1,234`, a unit that changes and, unless you give `column`, what look like values
#' with their counts. Those go to [tail_data()].
#'
#' Some damage cannot be seen. A line that begins with words just above or below the rows may pass
#' for a header or a footer, and a last number that lost digits is noticed only if the others are
#' all written alike. A file holds at most 2 GB of text, unpacked, and a line 1,000,000 bytes.
#'
#' @param file A string: the file's path.
#' @param column A string or a whole number: the column's name, or its position in the result of
#'   `read_channels()`. `NULL` takes the only column that is not a time or an index.
#' @param ... Must be empty.
#' @param sep `NULL` to find the separator, or one of `"\t"`, `";"`, `"|"`, `","` and `" "`.
#' @param dec `NULL` to find the decimal mark, or `"."` or `","`. The other then groups thousands.
#' @param skip A whole number: lines at the top to leave out, whatever they hold.
#' @param header `NULL` to find out, `TRUE` if there is one even though it is all numbers (such as
#'   wavelengths), or `FALSE` if there is none.
#' @param sheet A whole number or a string: the sheet of a spreadsheet.
#' @param na `NULL`, or a vector of strings or numbers: further codes for a missing value. One that
#'   looks like such a code, as -9999 does, gets a warning unless `na` has it or `NA`.
#' @param time `NULL`, or a string or a whole number: the column of [times][tail_time]. The readings
#'   then carry them to [tail_fit()], and a blank cell stays, as `NA`. To take a part of such a
#'   record, give `read_channels()`'s two columns to [tail_data()] instead.
#' @return `read_channels()` returns a data frame, with `NA` for a blank cell. Dates, labels and
#'   columns that mix numbers with text stay as text. Columns without a name are `V1`, `V2` and so
#'   on, and a row of units becomes the attribute `units`. `read_intensities()` returns one column
#'   as a plain numeric vector, without its blank cells.
#' @references [Rácz and others (2020)][roguetail-package], section 4.3, on why saturated readings
#'   must be counted.
#' @examples
#' # Both files are simulated.
#' scope <- system.file("extdata", "simulated_scope.csv", package = "roguetail")
#' head(read_channels(scope))
#' tail_fit(read_intensities(scope, "CH2"))
#'
#' meter <- system.file("extdata", "simulated_meter.txt", package = "roguetail")
#' table(over_range = read_intensities(meter) == Inf)
#' @export
read_channels <- function(file, ..., sep = NULL, dec = NULL, skip = 0, header = NULL, sheet = 1,
                          na = NULL) {
  check_no_dots(...)
  with_table(file, read_settings(sep, dec, skip, header, sheet, na), function(table) {
    channels <- new_table(stats::setNames(every_column(table), table$labels))
    units <- stats::setNames(table$units[table$kept], table$labels)
    if (any(nzchar(units))) attr(channels, "units") <- units
    channels
  })
}

#' @rdname read_channels
#' @export
read_intensities <- function(file, column = NULL, ..., sep = NULL, dec = NULL, skip = 0,
                             header = NULL, sheet = 1, time = NULL, na = NULL) {
  check_no_dots(...)
  settings <- read_settings(sep, dec, skip, header, sheet, na)
  read_column(file, check_column(column), settings, check_column(time, "time"))
}

read_column <- function(file, column, settings, time = NULL) {
  settings$wanted <- Filter(is.character, list(column, time))
  with_table(file, settings, function(table) column_readings(table, column, file, time))
}

read_settings <- function(sep = NULL, dec = NULL, skip = 0, header = NULL, sheet = 1, na = NULL) {
  if (!is.null(na) && !(is.vector(na) && is.atomic(na))) fail_argument("na", "words or numbers", na)
  settings <- list(
    sep = if (!is.null(sep)) check_choice(sep, "sep", separators),
    dec = if (!is.null(dec)) check_choice(dec, "dec", c(".", ",")),
    skip = check_count(skip, "skip", 0),
    header = if (!is.null(header)) check_flag(header, "header"),
    sheet = if (is_string(sheet)) sheet else check_count(sheet, "sheet")
  )
  # A checkpoint's digest must stay as it was where `na` is not given.
  c(settings, if (length(na)) list(na = enc2utf8(as.character(na))))
}

# Calls `use` on the file's table, and puts the file's name in every error and warning.
with_table <- function(file, settings, use) {
  check_given(file, "file")
  if (!is_string(file)) fail_argument("file", "the path of one file", file)
  force(settings)
  text <- NULL
  named <- function(condition, hint = NULL) {
    message <- paste(c(condition$message, hint), collapse = " ")
    replace(condition, "message", sprintf("Reading %s: %s", quoted(file), message))
  }
  withCallingHandlers(
    withCallingHandlers(error = check_memory, {
      text <- file_text(file, settings$sheet)
      use(read_table(text, settings))
    }),
    roguetail_error = function(error) stop(named(error, text$hint)),
    roguetail_warning = function(condition) {
      warning(named(condition))
      invokeRestart("muffleWarning")
    }
  )
}

# The layout alone: no cell is converted until its column is asked for.
read_table <- function(text, settings) {
  skip <- settings$skip
  sep <- text$sep %||% settings$sep %||% find_separator(text$bytes, skip, settings$dec, settings$na)
  lines <- scan_lines(text$bytes, sep, skip, settings$na)
  table <- with_columns(find_table(lines, settings$header, unlist(settings$wanted)))
  commas <- rows_with(table, plain_styles$`,`) > rows_with(table, plain_styles$.)
  table$dec <- settings$dec %||% if (commas) "," else "."
  table$given <- settings
  # As numbers, so that -9999 also stands for "-9999.0".
  codes <- if (length(settings$na)) scan_cells(settings$na)
  table$codes <- if (length(codes)) read_cells(codes, seq_along(codes$form), "N")[[1]]
  table$summaries <- summary_rows(table)
  if (length(table$summaries)) table$rows <- setdiff(table$rows, table$summaries)
  cover <- table$roles[1] == "T" && length(table$rows) < most_settings
  if (cover && identical(settings$sheet, 1L) && !is.null(text$hint)) {
    caution("The first sheet may hold only settings.", text$hint)
  }
  table
}

# A named column that is blank in most rows has had no role so far.
with_columns <- function(table) {
  lines <- table$lines
  last <- table$rows[length(table$rows)]
  outside <- lines$form[c(seq_len(table$rows[1] - 1), last + seq_len(length(lines$form) - last))]
  table$counts <- (lines$counts - tabulate(outside, length(lines$counts))) * table$is_row
  table$tally <- tally_cells(lines$patterns, table$counts, length(table$roles))
  sparse <- table$roles == "B" & nzchar(table$names) & !is.null(table$line)
  table$roles[sparse] <- voted_roles(table$tally)[sparse]
  kept <- which(table$roles != "B")
  labels <- ifelse(nzchar(table$names[kept]), table$names[kept], default_names(kept))
  named_first <- order(!nzchar(table$names[kept]))
  labels[named_first] <- make.unique(labels[named_first])
  c(table, list(kept = kept, kinds = table$roles[kept], labels = labels))
}
