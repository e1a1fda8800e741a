# Small files of the shapes that instruments and people write.

as_file <- function(bytes, ext = ".csv", frame = parent.frame()) {
  file <- withr::local_tempfile(fileext = ext, .local_envir = frame)
  writeBin(bytes, file)
  file
}

text_file <- function(..., eol = "\n", encoding = "UTF-8", frame = parent.frame()) {
  text <- enc2utf8(paste0(c(...), eol, collapse = ""))
  as_file(iconv(text, "UTF-8", encoding, toRaw = TRUE)[[1]], frame = frame)
}

readings <- c(0.5, 12.25, 3, 1500.125, -0.75, 7.5)
times <- (0:5) / 4

two_columns <- function(sep = ",", dec = ".") {
  chartr(".", dec, paste(times, readings, sep = sep))
}

meter_lines <- c(
  ";PC Software:Meter 3.7", "! Do not modify this file.", ";Logged:18/01/2023 at 17:13:11", "",
  ";Min:126.0nJ      ", ";Overrange:2", ";--------------------", "",
  "  Timestamp   \t  Channel A  \t  Channel B  \t",
  "         0.599\t  8.140e-07 \t  5.950e-06 \t",
  "         0.619\t             \t  8.210e-06 \t",
  "         0.620\t  Over       \t             \t",
  "         0.640\t  9.210e-07 \t  Over       \t", ""
)

scope_lines <- c(
  "X,CH1,CH2,Start,Increment,", "Sequence,Volt,Volt,-3.500000e-03,5.000000e-06,",
  sprintf("%d,%e,%e,", 0:5, readings, 2 * readings)
)

side_lines <- paste0(
  c("Record Length,6,", "Sample Interval,2.5e-01,", "Source,CH1,", ",,", ",,", ",,"), ",  ",
  two_columns(), ","
)

expect_readings <- function(file, ..., expected = readings) {
  testthat::expect_identical(testthat::expect_silent(read_intensities(file, ...)), expected)
}

# An uncompressed zip archive of these named texts.
zip_file <- function(parts, frame = parent.frame()) {
  number <- function(value, size) writeBin(as.integer(value), raw(), size, "little")
  # A gzip member ends with the same checksum.
  checksum <- function(bytes) utils::head(utils::tail(gzipped(bytes), 8), 4)
  body <- index <- raw()
  for (name in names(parts)) {
    bytes <- charToRaw(parts[[name]])
    about <- c(
      number(c(10, 0, 0, 0, 33), 2), checksum(bytes), number(rep(length(bytes), 2), 4),
      number(c(nchar(name), 0), 2)
    )
    index <- c(
      index, charToRaw("PK\001\002"), number(10, 2), about, raw(10), number(length(body), 4),
      charToRaw(name)
    )
    body <- c(body, charToRaw("PK\003\004"), about, charToRaw(name), bytes)
  }
  end <- c(number(c(0, 0, rep(length(parts), 2)), 2), number(c(length(index), length(body)), 4))
  as_file(c(body, index, charToRaw("PK\005\006"), end, raw(2)), ".xlsx", frame)
}

gzipped <- function(bytes, level = 6) {
  file <- withr::local_tempfile()
  connection <- gzfile(file, "wb", compression = level)
  writeBin(bytes, connection)
  close(connection)
  readBin(file, "raw", file.size(file))
}
