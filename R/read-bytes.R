# From a file to the bytes of its text, whatever its compression and encoding.

most_bytes <- 2e9 # places in the text are R's integers
head_bytes <- 8192 # enough to tell any format
piece_bytes <- 2^24 # unpacked between two looks for an interrupt

# In UTF-16, one byte of a plain character is zero, and the other is hardly ever.
wide_text <- list(bytes = 2000, zeros = 0.8, others = 0.05)
# A logger may pad a few cells of each line with zeros, and a text has a rare stray control code.
plain_text <- list(zeros_in_line = 4, controls = 0.01)

check_size <- function(size) {
  if (size > most_bytes) {
    fail("limit", "Its text is over the limit of 2 GB. Split it, and give tail_pool() the parts.")
  }
}

read_raw <- function(file, size = Inf) {
  path <- if (.Platform$OS.type == "windows") enc2utf8(file) else enc2native(file)
  core_read_file(path, min(size, file.size(file))) %||%
    fail("file", "It cannot be read. Check its permissions, and that nothing is writing to it.")
}

# A list of `bytes` and, for a spreadsheet, their `sep` and a `hint` at its other sheets.
file_text <- function(file, sheet) {
  if (!file.exists(file)) fail("file", "There is no such file. Check the path, and getwd().")
  if (dir.exists(file)) {
    fail("file", "It is a folder. Give one file, or several to tail_batch() or tail_pool().")
  }
  path <- normalizePath(file)
  if (file.size(path) == 0) fail("file", "It is empty. Check that the export finished.")
  format <- file_format(read_raw(path, head_bytes))
  check_size(file.size(path))
  switch(format,
    gzip = list(bytes = gunzipped(read_raw(path))),
    zip = ,
    xls = sheet_text(path, format, sheet),
    list(bytes = decoded(read_raw(path), format))
  )
}

# How each begins, with "~" for a zero byte, and what to say of it.
other_formats <- c(
  "\\x93NUMPY" = "a NumPy array. Read it with RcppCNPy::npyLoad(), or use numpy.savetxt().",
  "MATLAB 7\\.3" = "a MATLAB 7.3 file. Read it with the hdf5r package, or use writematrix().",
  "MATLAB .{3} MAT" = "a MATLAB file. Read it with R.matlab::readMat(), or use writematrix().",
  "\\x89HDF" = "an HDF5 file. Read it with the hdf5r package.",
  "TDS[mh].~" = "a LabVIEW TDMS file. Read it with the tdmsreader package, or export it as CSV.",
  ".{0,40}WAVEDESC~" = "a LeCroy waveform. Save it on the oscilloscope in ASCII or Excel format.",
  "..:WFM#|:WFMP.*:CURVE? #" = "a Tektronix waveform. Save it on the oscilloscope as CSV.",
  "BZh\\d1AY|\\xfd7zXZ|7z\\xbc\\xaf" = "a bzip2, xz or 7z archive. Unpack it, or use gzip.",
  "RD[AX]\\d\n|X\n~~~" = "a file of R objects. Read it with load() or readRDS().",
  "version https://git-lfs" = "a Git LFS pointer, not the data. Fetch them with `git lfs pull`.",
  "(?i)\\s*<(!doctype )?html" = "a web page, not the data. Download the raw file."
)

# "gzip", "zip", "xls", a wide encoding or "text". Anything else is refused here.
file_format <- function(head) {
  start <- rawToChar(replace(head, head == 0, charToRaw("~")))
  begins <- function(form) grepl(sprintf("(?s)^(%s)", form), start, perl = TRUE, useBytes = TRUE)
  for (form in Filter(begins, names(other_formats))) fail("file", "It is", other_formats[[form]])
  marks <- c(
    gzip = "\\x1f\\x8b", zip = "PK\\x03\\x04", xls = "\\xd0\\xcf\\x11\\xe0",
    "UTF-32LE" = "\\xff\\xfe~~", "UTF-16LE" = "\\xff\\xfe", "UTF-16BE" = "\\xfe\\xff"
  )
  # Without a byte-order mark, plain characters show as a zero in every other byte.
  zero <- rowMeans(matrix(head[seq_len(min(length(head), wide_text$bytes) %/% 2 * 2)] == 0, 2))
  wide <- c("UTF-16BE", "UTF-16LE")[which(zero > wide_text$zeros & rev(zero) < wide_text$others)]
  found <- c(names(Filter(begins, marks)), wide)
  if (length(found)) found[1] else check_text(head)
}

# Zero bytes come singly or in blocks in a text, and all over a binary file.
check_text <- function(bytes) {
  codes <- as.integer(utils::head(bytes, head_bytes))
  counts <- tabulate(codes, 31)
  zeros <- sum(diff(c(1, codes) == 0) == 1)
  controls <- sum(counts[-utf8ToInt("\t\n\v\f\r\032\033")])
  most_zeros <- plain_text$zeros_in_line * sum(counts[utf8ToInt("\n\r")])
  if (zeros > most_zeros || controls > 1 + plain_text$controls * length(codes)) {
    fail("file", "It is binary, not text. Export the readings as CSV, text or .xlsx.")
  }
  "text"
}

decoded <- function(bytes, format) {
  if (format %in% c("gzip", "zip", "xls")) fail("file", "It holds another archive. Unpack it.")
  if (format == "text") {
    return(bytes)
  }
  text <- iconv(list(bytes), format, "UTF-8", toRaw = TRUE)[[1]]
  if (is.null(text) || identical(text, bytes)) {
    fail("file", sprintf("It begins as %s, but is cut short or damaged. Save it again.", format))
  }
  check_size(length(text))
  check_text(text)
  text
}

# R reads a truncated stream without complaint. So a copy gets one more member, of known text, which
# comes out whole only if all that stands before it does. The copy has no padding of zeros, but a
# stream ends in up to nine of its own, so each `size` is tried in turn.
gunzipped <- function(packed, size = length(packed)) {
  copy <- tempfile()
  on.exit(unlink(copy))
  seal <- charToRaw(strrep("end of data ", 8))
  file_step(writeBin(`length<-`(packed, size[1]), copy), "The temporary folder is full. Free it.")
  connection <- gzfile(copy, "ab")
  writeBin(seal, connection)
  close(connection)
  connection <- gzfile(copy, "rb")
  on.exit(close(connection), add = TRUE, after = FALSE)
  pieces <- list()
  while (length(piece <- tryCatch(readBin(connection, "raw", piece_bytes), warning = \(w) NULL))) {
    pieces <- c(pieces, list(piece))
    check_size(sum(lengths(pieces)))
  }
  bytes <- unlist(pieces)
  if (identical(utils::tail(bytes, length(seal)), seal)) {
    length(bytes) <- length(bytes) - length(seal)
    return(decoded(bytes, file_format(utils::head(bytes, head_bytes))))
  }
  others <- if (size[1] < length(packed)) size[-1] else max(which(packed != 0)) + c(1:9, 0)
  others <- others[others < length(packed)]
  if (!length(others)) fail("file", "Its gzip data are cut short or damaged. Copy it again.")
  rm(pieces, bytes)
  gunzipped(packed, others)
}

# Text that is not UTF-8 is taken to be Latin-1, in Windows's form where that has the character.
as_utf8 <- function(text) {
  other <- !validUTF8(text)
  text[other] <- iconv(text[other], "CP1252", "UTF-8", sub = "?")
  Encoding(text) <- "UTF-8"
  text
}
