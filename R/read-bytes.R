# From a file to the bytes of its text, whatever its compression and encoding.

max_bytes <- 2e9

starts_with <- function(bytes, ...) identical(bytes[seq_len(...length())], as.raw(c(...)))

check_size <- function(size) {
  if (size > max_bytes) {
    fail(
      "limit", "Its text is over the limit of 2 GB. Split it, and fit the parts with tail_batch()."
    )
  }
}

# Turns the warnings and errors of a base R or readxl call into ours.
file_step <- function(expr, trouble) {
  result <- tryCatch(list(expr), warning = identity, error = identity)
  if (inherits(result, "condition")) {
    fail("file", trouble, sprintf("(%s)", as_utf8(trimws(conditionMessage(result)))))
  }
  result[[1]]
}

read_raw <- function(file, size, from = 0) {
  connection <- file_step(
    file(file, "rb", raw = TRUE), "It cannot be opened. Check its permissions."
  )
  on.exit(close(connection))
  if (from > 0) seek(connection, from)
  readBin(connection, "raw", size)
}

# "text" needs no more than its bytes read. A binary file is refused here.
file_format <- function(head) {
  if (starts_with(head, 0x1f, 0x8b)) {
    "gzip"
  } else if (starts_with(head, 0x50, 0x4b, 3, 4)) {
    "xlsx"
  } else if (starts_with(head, 0xd0, 0xcf, 0x11, 0xe0)) {
    "xls"
  } else {
    wide_encoding(head) %||% check_text(head)
  }
}

wide_encoding <- function(head) {
  # Without a byte-order mark, plain characters show as a zero in every other byte.
  zero <- rowMeans(matrix(head[seq_len(min(length(head), 2000) %/% 2 * 2)] == 0, 2))
  if (starts_with(head, 0xff, 0xfe, 0, 0)) {
    "UTF-32LE"
  } else if (starts_with(head, 0xff, 0xfe) || isTRUE(zero[2] > 0.8 && zero[1] < 0.05)) {
    "UTF-16LE"
  } else if (starts_with(head, 0xfe, 0xff) || isTRUE(zero[1] > 0.8 && zero[2] < 0.05)) {
    "UTF-16BE"
  }
}

check_text <- function(head) {
  counts <- tabulate(as.integer(head[seq_len(min(length(head), 8192))]) + 1L, 32)
  if (counts[1] > 0 || sum(counts[-(c(9:13, 26, 27) + 1)]) > 1 + min(length(head), 8192) / 100) {
    fail("file", "It is binary, not text. Export the readings as CSV, text or .xlsx.")
  }
  "text"
}

without_mark <- function(bytes) {
  # Spaces take the place of a byte-order mark, which saves copying the rest.
  if (starts_with(bytes, 0xef, 0xbb, 0xbf)) bytes[1:3] <- as.raw(0x20)
  bytes
}

decoded <- function(bytes, format) {
  if (format %in% c("gzip", "xlsx", "xls")) {
    fail("file", "It holds another archive. Unpack it first.")
  }
  if (format != "text") {
    text <- iconv(list(bytes), format, "UTF-8", toRaw = TRUE)[[1]]
    if (is.null(text) || identical(text, bytes)) {
      fail(
        "file", sprintf("It begins as %s text, but is cut short or damaged. Save it again.", format)
      )
    }
    check_text(text)
    bytes <- text
  }
  without_mark(bytes)
}

gunzipped <- function(file) {
  trouble <- "Its gzip data are cut short or damaged. Copy or compress it again."
  recorded <- sum(as.integer(read_raw(file, 4, max(0, file.size(file) - 4))) * 256^(0:3))
  connection <- gzfile(file, "rb")
  on.exit(close(connection))
  pieces <- list(file_step(readBin(connection, "raw", 2^16), trouble))
  format <- file_format(pieces[[1]])
  while (length(pieces[[length(pieces)]]) > 0) {
    pieces <- c(pieces, list(file_step(readBin(connection, "raw", 2^24), trouble)))
    check_size(sum(lengths(pieces)))
  }
  # R reads a truncated stream without complaint. Files that were joined record only the last size.
  joined <- function() {
    length(grepRaw(as.raw(c(0x1f, 0x8b, 8)), read_raw(file, file.size(file)), 11, fixed = TRUE)) > 0
  }
  size <- sum(lengths(pieces))
  if (recorded > size || (recorded < size && !joined())) fail("file", trouble)
  decoded(unlist(pieces), format)
}

# A sheet as tab-separated text, with a line for each row.
sheet_bytes <- function(file, format, sheet) {
  need_package("readxl", "Reading a spreadsheet")
  trouble <- "It cannot be read as a spreadsheet. Unpack it if it is an archive, or save it as CSV."
  if (format == "xlsx") check_size(sum(file_step(utils::unzip(file, list = TRUE), trouble)$Length))
  read <- if (format == "xlsx") readxl::read_xlsx else readxl::read_xls
  cells <- file_step(read(
    file, sheet,
    range = readxl::cell_limits(c(1, 1), c(NA, NA)), col_names = FALSE, col_types = "text",
    progress = FALSE, .name_repair = "minimal"
  ), trouble)
  plain <- function(column) gsub("[\t\r\n]", " ", replace(column, is.na(column), ""))
  lines <- do.call(paste, c(unname(lapply(cells, plain)), sep = "\t"))
  charToRaw(enc2utf8(paste0(lines, "\n", collapse = "")))
}

text_bytes <- function(file, format, sheet) {
  switch(format,
    gzip = gunzipped(file),
    xlsx = ,
    xls = sheet_bytes(file, format, sheet),
    decoded(read_raw(file, file.size(file)), format)
  )
}

# Whole lines from both ends of a text, which show its layout. `head` counts the first part's bytes.
both_ends <- function(size, piece) {
  for (span in 2^c(13, 17, 22)) {
    if (size <= 3 * span) break
    head <- piece(0, span)
    tail <- piece(size - span, span)
    breaks <- function(bytes) which(bytes == as.raw(10) | bytes == as.raw(13))
    if (min(length(breaks(head)), length(breaks(tail))) < 100 && span < 2^22) next
    head <- head[seq_len(max(breaks(head), if (!length(breaks(head))) span))]
    tail <- tail[-seq_len(c(breaks(tail), 1)[1])]
    return(list(bytes = without_mark(c(head, tail)), head = length(head)))
  }
  list(bytes = without_mark(piece(0, size)), head = size)
}

# Text that is not UTF-8 is taken to be Latin-1, in Windows's form where that has the character.
as_utf8 <- function(text) {
  other <- !validUTF8(text)
  text[other] <- iconv(text[other], "CP1252", "UTF-8", sub = "?")
  Encoding(text) <- "UTF-8"
  text
}
