expect_readings <- function(file, ..., expected = readings) {
  expect_identical(expect_silent(read_intensities(file, ...)), expected)
}

test_that("the real exports give their documented counts", {
  read <- function(name) read_channels(shared_file("instruments", name))
  counts <- function(x) c(sum(!is.na(x)), sum(x == Inf, na.rm = TRUE))
  over <- read_intensities(shared_file("instruments", "ophir_starlab_overrange.txt"))
  expect_identical(counts(over), c(8760L, 134L))
  energy <- read_intensities(shared_file("instruments", "ophir_starlab_energy.txt"))
  expect_identical(c(length(energy), length(unique(energy))), c(1141L, 69L))
  two <- read("ophir_starlab_twoenergy.txt")
  expect_identical(c(nrow(two), counts(two[[2]]), counts(two[[3]])), c(22L, 16L, 10L, 14L, 3L))
  shape <- function(name) list(nrow(read(name)), names(read(name))[-1])
  expect_identical(shape("rigol_DS1054Z-A.csv"), list(1200L, paste0("CH", 1:4)))
  expect_identical(shape("rigol_DS2072A-1.csv"), list(1400L, c("CH1", "CH2")))
  expect_identical(shape("rigol_DS1102E-D.csv"), list(600L, c("CH1", "CH2")))
  expect_identical(shape("keysight_scope_0.csv"), list(2000L, c("1", "2")))
  expect_equal(read_intensities(shared_file("danish.csv")), danish())
})

test_that("every separator, decimal mark and line ending gives the same numbers", {
  for (eol in c("\n", "\r\n", "\r", "\r\r\n")) {
    for (dec in c(".", ",")) {
      expect_readings(text_file(chartr(".", dec, readings), eol = eol))
      expect_readings(text_file("energy", chartr(".", dec, readings), eol = eol))
      for (sep in setdiff(c(",", ";", "\t", "|", " ", "    ", " ; "), dec)) {
        header <- paste("time", "signal", sep = sep)
        expect_readings(text_file(header, two_columns(sep, dec), eol = eol))
        expect_readings(text_file(paste0(two_columns(sep, dec), sep), eol = eol))
      }
    }
  }
  expect_readings(text_file("t,v", paste0("\"", two_columns("\",\"", ","), "\"")))
})

test_that("encodings and gzip are undone", {
  lines <- c("t;E (\u00b5J)", two_columns(";"))
  for (encoding in c("UTF-8", "latin1", "UTF-16LE", "UTF-16BE")) {
    expect_readings(text_file(lines, encoding = encoding), "E (\u00b5J)")
    if (encoding == "latin1") next
    expect_readings(text_file(paste0("\ufeff", readings[1]), readings[-1], encoding = encoding))
  }
  file <- withr::local_tempfile()
  for (part in list(lines[1:3], lines[-(1:3)])) {
    connection <- gzfile(file, "ab")
    writeLines(enc2utf8(part), connection, useBytes = TRUE)
    close(connection)
  }
  expect_readings(file)
})

test_that("a spreadsheet is read like text", {
  skip_if_not_installed("readxl")
  file <- readxl::readxl_example("datasets.xlsx")
  expect_equal(read_intensities(file, "mpg", sheet = "mtcars"), datasets::mtcars$mpg)
  expect_refused(read_channels(file, sheet = "none"), "file", "not found")
})

test_that("what surrounds the data is left out", {
  preamble <- c("Model,DS1000", "Points,6", "2026-01-31", "1024", "", paste("Setting", 1:300))
  footer <- c("", "End of data", "Mean,254.1", "6 rows written")
  expect_readings(text_file(preamble, "time,signal", "(s),(V)", two_columns(), footer))
  expect_readings(text_file("Model: DS1000", "Points,6", two_columns()), 2)
  expect_readings(text_file("Calibration", "1.5,2.5", "time,signal", two_columns()))
  expect_readings(
    text_file("# time signal", append(two_columns(" "), c("", "# pause"), 3)), "signal"
  )
  expect_readings(text_file("Time (s)  Power (W)", "--------  --", two_columns("  ")), "Power")
  expect_readings(text_file(side_lines))
  expect_readings(text_file("x-axis,1", "second,Volt", two_columns()), "1")
  expect_readings(text_file("t,v,Start", paste0(two_columns(), c(",0.1", rep("", 5)))))
  expect_readings(text_file("when,v", paste0("2026-01-31 12:00:0", 1:6, ",", readings)))
})

test_that("R's own exports are read back", {
  file <- withr::local_tempfile()
  for (write in list(utils::write.csv, utils::write.csv2, utils::write.table)) {
    write(data.frame(signal = readings), file)
    expect_readings(file)
    expect_readings(file, "signal")
  }
})

test_that("a scope's channels keep their names and units", {
  channels <- read_channels(text_file(scope_lines, eol = "\r\n"))
  expect_equal(
    channels, data.frame(X = 0:5, CH1 = readings, CH2 = 2 * readings), ignore_attr = "units",
    tolerance = 1e-6
  )
  expect_identical(attr(channels, "units"), c(X = "Sequence", CH1 = "Volt", CH2 = "Volt"))
  expect_named(read_channels(text_file("500,600", two_columns()), header = TRUE), c("500", "600"))
})

test_that("over range is Inf, a blank is no reading, and NA stays", {
  meter <- text_file(meter_lines, eol = "\r\n")
  expect_equal(read_channels(meter)$`Channel A`, c(8.14e-07, NA, Inf, 9.21e-07))
  expect_equal(read_intensities(meter, "Channel B"), c(5.95e-06, 8.21e-06, Inf))
  markers <- c("Over", "OL", "O.L.", "overflow", "OVER RANGE", "+Inf", "1.#INF", "9.9E37", "+99E36")
  expect_readings(text_file(markers[1], 1, markers), expected = c(Inf, 1, rep(Inf, 9)))
  expect_readings(
    text_file(1, "-OL", "-9.9e37", "NA", "", "#N/A", "9.91E37", "1e999", "1.5D2"),
    expected = c(1, -Inf, -Inf, NA, NA, NA, Inf, 150)
  )
})

test_that("a column is chosen only if there is no doubt", {
  scope <- text_file(scope_lines)
  expect_refused(read_intensities(scope), "column", "\"CH1\" or \"CH2\"")
  expect_identical(read_intensities(scope, 3), read_intensities(scope, "ch2"))
  expect_refused(read_intensities(scope, "CH3"), "column", "Did you mean")
  expect_refused(read_intensities(scope, 4), "column", "up to 3")
  expect_refused(read_intensities(scope, 1:2), "argument")
  expect_refused(read_intensities(text_file("time,signal", paste0(times, ","))), "column")
  expect_refused(
    read_intensities(text_file("t,v", paste0(times, ",", readings, "mV"))), "column", "0.5mV"
  )
})

test_that("stray text is refused with its line, wherever it is", {
  lines <- c("time,signal", paste0(1:30, ",", 1:30 + 0.5))
  damaged <- c("7,oops", "7,1.2.3", "7", "7,1.5,9", "7,#DIV/0!")
  for (line in c(2, 3, 4, 16, 30, 31)) {
    for (stray in c(damaged, if (line %in% 3:30) "ERROR")) {
      file <- text_file(replace(lines, line, stray))
      expect_refused(read_intensities(file), "file", sprintf("Line %d,", line))
    }
  }
  expect_refused(read_intensities(text_file(1:5, "oops", 1:50)), "file", "Line 6,")
  expect_refused(read_intensities(text_file(lines[1:4], lines)), "file", "Line 5,")
  expect_refused(read_intensities(text_file("signal", "#DIV/0!", readings)), "file", "Line 2,")
  expect_refused(read_intensities(text_file("signal", "\uff11\uff12", readings)), "file", "Line 2,")
  expect_warning(read_intensities(text_file(replace(lines, 2, "about 1,1.5"))), "Line 2,")
  expect_warning(read_intensities(text_file("signal", "about 1.5", readings)), "Line 2,")
  doubtful <- text_file("Gain", 1024, "signal", readings)
  expect_warning(read_intensities(doubtful), "line 2", class = "roguetail_warning")
  expect_readings(doubtful, skip = 2)
})

test_that("a truncated last line is refused", {
  text <- charToRaw(paste(sprintf("%d,%.3e", 1:9, 1:9 * 1e-7), collapse = "\n"))
  expect_length(read_intensities(as_file(text)), 9)
  expect_length(
    read_intensities(text_file(paste(c(1:30 + 0.25, 2.5), collapse = "\n"), eol = "")), 31
  )
  expect_refused(read_intensities(text_file("1.10\n2.25\n3.35\n4.4", eol = "")), "file", "Line 4")
  for (lost in c(1:8, 10)) {
    expect_refused(read_intensities(as_file(utils::head(text, -lost))), "file", "Line 9.*truncated")
  }
})

test_that("an ambiguous number is refused, and dec settles it", {
  file <- text_file("signal", 987, "1,234", 12)
  expect_refused(read_intensities(file), "file", "Line 3.*ambiguous")
  expect_readings(file, dec = ",", expected = c(987, 1.234, 12))
  expect_readings(file, dec = ".", expected = c(987, 1234, 12))
  expect_readings(text_file("signal", "1,234", "0,5"), expected = c(1.234, 0.5))
  expect_readings(text_file("signal", "1,234", "1,234.5"), expected = c(1234, 1234.5))
  expect_refused(read_intensities(text_file("v", 1.5, 2.5, "3,5")), "file", "Line 4")
  expect_refused(
    read_intensities(text_file("t;v", "1;987", "2;1.234")), "file", "Line 3.*ambiguous"
  )
  expect_refused(read_channels(text_file("7,5", "3,25", "9,1")), "file", "Line 1.*ambiguous")
  expect_readings(text_file("1,5", "2,25", "3,1"), expected = c(5, 25, 1))
})

test_that("a large file is checked in its middle too", {
  x <- round(pareto(9e4), 3) + 0.5
  lines <- c("Title", "index,signal", paste0(seq_along(x), ",", x))
  expect_equal(read_intensities(text_file(lines)), x)
  with_line <- function(text) read_intensities(text_file(replace(lines, 50002, text)))
  expect_equal(with_line("50000,Over"), replace(x, 5e4, Inf))
  expect_equal(with_line("50000,9.9E37"), replace(x, 5e4, Inf))
  expect_equal(with_line("50000,"), x[-5e4])
  expect_equal(with_line("# pause"), x[-5e4])
  for (stray in c("50000,x", "50000", "50000,1,5", "50000,0x10", "50000,\"1")) {
    expect_refused(with_line(stray), "file", "Line 50002,")
  }
})

test_that("a long file may have a footer, and markers among blank cells", {
  x <- round(pareto(2e4), 2) + 0.5
  over <- replace(x, x > 50, Inf)
  lines <- c("Overrange: some", "t\tv", paste0(seq_along(x), "\t ", ifelse(x > 50, "Over", x)))
  quickly <- function(file) read_regular(file, file.size(file), read_settings())$columns$v
  expect_equal(quickly(text_file(lines, eol = "\r\n")), over)
  expect_equal(quickly(text_file(lines, "", "Over and out", "Mean: 4")), over)
  with_line <- function(text) read_intensities(text_file(replace(lines, 10002, text), "End"))
  expect_equal(with_line("10000\t"), over[-1e4])
  expect_equal(with_line(""), over[-1e4])
  expect_equal(with_line("10000\tNA"), replace(over, 1e4, NA))
  expect_equal(with_line("10000\t-Over"), replace(over, 1e4, -Inf))
  expect_refused(with_line("End"), "file", "Line 10002,")
})

test_that("what is no table is refused, and the message names the file", {
  expect_refused(read_channels("absent.csv"), "file", "absent.csv.*no such file")
  expect_refused(read_channels(tempdir()), "file", "folder")
  expect_refused(read_channels(as_file(raw())), "file", "empty")
  expect_refused(read_channels(text_file("", "# nothing")), "file", "no data")
  expect_refused(read_channels(text_file("time,signal")), "file", "no column of numbers")
  expect_refused(read_channels(as_file(writeBin(pareto(100), raw()))), "file", "binary")
  expect_refused(read_channels(text_file(strrep("1,", 6e5))), "limit", "Line 1 is longer")
  expect_refused(read_channels(1), "argument")
  expect_refused(read_channels("a", separator = ";"), "argument")
})

test_that("gzip data that are cut short are refused", {
  file <- withr::local_tempfile()
  connection <- gzfile(file, "w")
  writeLines(format(pareto(5000)), connection)
  close(connection)
  bytes <- readBin(file, "raw", 1e6)
  for (lost in c(3, 500, 9000)) {
    expect_refused(read_channels(as_file(utils::head(bytes, -lost))), "file", "cut short")
  }
})
