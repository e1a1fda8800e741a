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

test_that("what is no table is refused, and the message names the file", {
  expect_refused(read_channels("absent.csv"), "file", "absent.csv.*no such file")
  expect_refused(read_channels(tempdir()), "file", "folder")
  expect_refused(read_channels(as_file(raw())), "file", "empty")
  expect_refused(read_channels(text_file("", "# nothing")), "file", "no data")
  expect_refused(read_channels(text_file("time,signal")), "file", "no column of numbers")
  expect_refused(read_channels(as_file(writeBin(pareto(100), raw()))), "file", "binary")
  expect_refused(read_channels(text_file(strrep("1,", 6e5))), "limit", "Line 1 is longer")
  late <- text_file(1:2e5, strrep("1,", 6e5), 1:9)
  expect_refused(read_channels(late), "limit", "Line 200001 is longer")
  expect_refused(read_channels(1), "argument")
  expect_refused(read_channels("a", separator = ";"), "argument")
})

test_that("a number of any length is the nearest double", {
  x <- pareto(2000, 6)
  expect_gt(max(x), 1e19)
  expect_readings(text_file(sprintf("%.0f", x)), expected = round(x))
  any_size <- seeded(1, rnorm(3000) * 10^runif(3000, -320, 307))
  for (format in c("%.17g", "%.18e", "%.40e", "%.400f")) {
    expect_readings(text_file(sprintf(format, any_size)), expected = any_size)
  }
  whole <- seeded(2, floor(runif(3000) * 1e9))
  expect_readings(text_file(sprintf("%.0fe-7", whole)), expected = whole / 1e7)
  expect_readings(
    text_file(2.5, "1e400", "-1e400", "1e-400", strrep("9", 400), "1e99999999999999999999"),
    expected = c(2.5, Inf, -Inf, 0, Inf, Inf)
  )
  stamped <- text_file("stamp_ns,energy", paste0("1700000000", 1:6, "23456789,", readings))
  expect_readings(stamped)
  expect_equal(read_intensities(stamped, 1), 1.7e18 + 1e8 * 1:6)
})

test_that("spaces and apostrophes group thousands, unless they may part two numbers", {
  for (gap in c(" ", "\u00a0", "\u202f", "\u2009", "'", "\u2019")) {
    cells <- c("3,75", paste0("1", gap, "523,75"), "4,5", paste0("-12", gap, "000", gap, "001"))
    expected <- c(3.75, 1523.75, 4.5, -12000001)
    expect_readings(text_file("sample\tenergy", paste0("fibre\t", cells)), expected = expected)
    expect_readings(text_file("energy", cells), expected = expected)
  }
  expect_readings(text_file("v", "3,5", "1\u00a0500", encoding = "latin1"), expected = c(3.5, 1500))
  expect_readings(text_file(paste(1:4, c(310, 900, 120, 455))), expected = c(310, 900, 120, 455))
  pair <- text_file(3.7, 4.1, "12 345", 6)
  expect_refused(read_intensities(pair), "file", "Line 3.*ambiguous")
  expect_readings(pair, dec = ".", expected = c(3.7, 4.1, 12345, 6))
  expect_refused(read_intensities(text_file("a;v", "a;1", "b;1 52", "c;3")), "file", "Line 3,")
})

test_that("a star or a dash is a missing reading, and a rule is not", {
  starred <- text_file(paste(times, readings, c(1, "*", 3, "--", 5, "\u2014")))
  expect_readings(starred, 2)
  expect_readings(starred, 3, expected = c(1, NA, 3, NA, 5, NA))
  expect_readings(text_file("v", "--", 1, "*", 2, "--"), expected = c(1, NA, 2))
  expect_readings(text_file("t|v", "---|---", two_columns("|")), "v")
  expect_readings(text_file("n,v", "--,V", two_columns()), "v")
  dated <- text_file("day,v", paste0("2026-01-0", 1:4, ",", c("*", 1, 2, "--")))
  expect_readings(dated, expected = c(NA, 1, 2, NA))
})

test_that("a quoted cell may hold line breaks", {
  note <- c("\"first shot\nafter 2 h\"", "ok", "\"a\n\n\"\"b\"\"\nc\"", "ok", "\"x\ny\"", "\"z\n\"")
  cells <- list(date = paste0("2026-01-0", 1:6), note = note, energy = readings)
  for (order in list(1:3, c(2, 1, 3), c(1, 3, 2))) {
    rows <- do.call(paste, c(cells[order], sep = "\t"))
    file <- text_file(paste(names(cells)[order], collapse = "\t"), rows)
    expect_readings(file, "energy")
    expect_identical(read_channels(file)$note[1], "first shot after 2 h")
  }
  expect_refused(
    read_intensities(text_file("v\tnote", paste(readings, note, sep = "\t"), "7x\tok")),
    "file", "Line 14,"
  )
  expect_readings(text_file("\"Time\n(s)\",\"Energy\n(J)\"", two_columns()), "Energy (J)")
})

test_that("the headers that other programs write are understood", {
  index <- paste(0:5, readings, sep = ",")
  expect_readings(text_file(",0", index))
  expect_readings(text_file(",500,600", paste0(index, ",1")), "500")
  expect_readings(text_file("0,1,2", sprintf("%.2f,%.3f,1.0", times, readings)), "1")
  expect_readings(text_file(",0", index), 2, header = FALSE, expected = c(0, readings))
  expect_readings(text_file(",0.5", "1,12.25", ",3"), 2, expected = readings[1:3])

  for (labels in list(1:6, c(2, 5, 6, 9, 11, 12), letters[1:6])) {
    expect_readings(text_file("pump energy", paste(labels, 6:1, readings)), "energy")
  }
  expect_readings(text_file("time energy", paste(1:6, two_columns(" "))), "energy")
  unnamed_last <- text_file("shot energy", paste(1:6, readings, 0))
  expect_refused(read_intensities(unnamed_last, "energy"), "column")

  prices <- paste0("2026-01-0", 1:6, ",", readings, ",", 6:1)
  one <- text_file("Price,Close,Volume", "Ticker,ABC,ABC", "Date,,", prices)
  expect_named(read_channels(one), c("Date", "Close", "Volume"))
  expect_readings(one, "Close")
  expect_readings(text_file("Price,Close,Close", "Ticker,ABC,XYZ", "Date,,", prices), "Close ABC")

  for (comments in c("\trun 3", "clock\trun 3")) {
    origin <- text_file("Time\tEnergy", "s\tuJ", comments, two_columns("\t"))
    for (name in c("Energy", "run 3", "V2")) expect_readings(origin, name)
  }
})

test_that("channels that stand side by side are named, and their times are not offered", {
  file <- text_file(paste0(side_lines, ",", sub("CH1", "CH2", side_lines)))
  expect_named(read_channels(file), c("Time", "CH1", "Time.1", "CH2"))
  expect_readings(file, "CH2")
  expect_refused(read_intensities(file), "column", "Choose \"CH1\" or \"CH2\" with")
  expect_readings(text_file(side_lines), "CH1")
  twice <- text_file(paste(two_columns(), two_columns(), sep = ","))
  expect_refused(read_intensities(twice), "column", "Choose \"V2\" or \"V4\" with")
})

test_that("values with their counts are not taken for readings", {
  sparse <- c("1 900", "2 310", "3 120", "4 55", "6 20", "9 7", "17 2", "64 1")
  message <- tryCatch(read_intensities(file <- text_file(sparse)), error = conditionMessage)
  advice <- regmatches(message, gregexpr("(?<=`)(table <-|tail_data)[^`]*", message, perl = TRUE))
  expect_identical(
    eval(str2expression(advice[[1]])),
    tail_data(c(1:4, 6, 9, 17, 64), counts = c(900, 310, 120, 55, 20, 7, 2, 1))
  )
  expect_length(read_intensities(file, 2), 8)

  falling <- paste(1:5, c(900, 310, 120, 55, 20), sep = ",")
  bins <- hist(log(pareto(2e4) + pareto(2e4, seed = 2)), 300, plot = FALSE)
  tabled <- withr::local_tempfile()
  utils::write.csv(table(x = floor(pareto(3000))), tabled)
  tables <- c(
    text_file("energy,count", falling), text_file(falling), text_file("n,count", rev(falling)),
    text_file("pulse energy,shots", falling), text_file(paste(bins$mids, bins$counts)), tabled,
    text_file("energy,probability", paste(1:5, 0.5^(1:5), sep = ","))
  )
  for (file in tables) expect_refused(read_intensities(file), "column", "tail_data")

  expect_readings(text_file("shot,count", falling), expected = c(900, 310, 120, 55, 20))
  for (photons in list(floor(pareto(12)), floor(pareto(3000)), seeded(1, 0 + rpois(200, 0.4)))) {
    for (shots in list(seq_along(photons), cumsum(1 + (seq_along(photons) %% 7 == 0)))) {
      expect_readings(text_file(paste(shots, photons)), expected = photons)
      expect_readings(text_file("time,counts", paste0(shots / 8, ",", photons)), expected = photons)
    }
  }
})

test_that("no real network is read as its counts, and a real trace of codes still reads", {
  files <- list.files(shared_file("networks"), "[.]dat$", full.names = TRUE)
  expect_length(files, 96)
  for (file in files) expect_refused(read_intensities(file), "column", "tail_data")
  trace <- scan(shared_file("optics", "santafe_laser.txt"), quiet = TRUE)
  expect_readings(text_file(paste(seq_along(trace), trace)), expected = trace)
})

test_that("a row that sums up the others is left out, with a warning", {
  rows <- paste(letters[1:6], readings, sep = ",")
  x <- c(3.7, 12.5, 4.1, 88.2)
  left_out <- function(line, ..., expected = readings) {
    file <- text_file("name,energy", ...)
    expect_warning(x <- read_intensities(file), line, class = "roguetail_warning")
    expect_identical(x, expected)
  }
  left_out("Line 8, \"Total,", rows, paste0("Total,", sum(readings)))
  left_out("Line 8,.*to line 9", rows, "Mean:,253.8", "MAX,1500.125")
  left_out("Line 5,", rows[1:3], "Subtotal,15.75", rows[4:6])
  for (label in c("", "Celkem")) {
    left_out("Line 6,", "a,3.7", "b,12.5", "c,4.1", "d,88.2", paste0(label, ",108.5"), expected = x)
  }
  left_out("Line 2,", "Total,1522.6", rows)
  left_out("Line 9,", rows, "g,", "Sum,1522.6")
  expect_readings(text_file("word,v", sub("^c", "total", rows)))
  expect_readings(text_file("mode,v", paste0("average,", readings)))
  x <- c(x, 108.5)
  expect_warning(expect_identical(read_intensities(text_file(x)), x), "Line 5,.*sum.*kept")
})

test_that("a unit that changes is refused", {
  with_units <- function(name, units) {
    text_file(
      paste0("shot\tenergy\t", name), paste(1:6, readings, units, sep = "\t"),
      frame = parent.frame()
    )
  }
  changing <- with_units("unit", c("uJ", "mJ"))
  expect_refused(read_intensities(changing), "file", "changes on line 3, from \"uJ\" to \"mJ\"")
  expect_identical(read_channels(changing)$unit, rep(c("uJ", "mJ"), 3))
  expect_refused(read_intensities(text_file(paste(readings, c("mW", "mW", "W")))), "file", "line 3")
  expect_readings(with_units("unit", c("uJ", "\u00b5J", "")))
  expect_warning(read_intensities(with_units("unit", c("keV", "MeV"))), "changes on line 3")
  expect_readings(with_units("port", c("A", "C")))
  two <- text_file("a unit b unit", paste(readings, "V", readings, c("V", "mV")))
  expect_readings(two, "a")
  expect_refused(read_intensities(two, "b"), "file", "line 3")
})
