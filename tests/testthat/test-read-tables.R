# Ordinary tables, in which only some columns hold readings.

skip_on_cran()

test_that("R's own data frames are read back, column by column", {
  file <- withr::local_tempfile()
  writers <- list(utils::write.csv, utils::write.csv2, utils::write.table)
  same <- function(frame, name) {
    # Some of them hold a code such as 999, which is rightly questioned.
    found <- tryCatch(read_intensities(file, name, na = NA), condition = conditionMessage)
    isTRUE(all.equal(found, as.double(frame[[name]])))
  }
  wrong <- character()
  tried <- 0
  for (package in c("datasets", "MASS", "ggplot2")) {
    skip_if_not_installed(package)
    for (item in sub(" .*", "", utils::data(package = package)$results[, "Item"])) {
      frame <- getExportedValue(package, item)
      if (!is.data.frame(frame)) next
      frame <- as.data.frame(frame)
      frame <- frame[seeded(1, sort(sample(nrow(frame), min(nrow(frame), 300)))), , drop = FALSE]
      for (write in writers) {
        write(frame, file)
        right <- vapply(names(Filter(is.numeric, frame)), same, NA, frame = frame)
        wrong <- c(wrong, sprintf("%s$%s", item, names(which(!right))))
        tried <- tried + length(right)
      }
    }
  }
  expect_gt(tried, 1500)
  expect_identical(wrong, character())
})

test_that("text in a column that nobody asked for changes nothing, wherever it stands", {
  try_case <- function(word, rows, lead) {
    other <- replace(c(1001, 250, 1001, 40, 500, 7), rows, word)
    header <- paste0(if (length(lead)) "key,", "ticket,fare")
    file <- text_file(header, paste0(lead, other, ",", readings))
    expect_readings(file, "fare")
    expect_refused(read_intensities(file, "ticket"), "file", sprintf("Line %d,", rows[1] + 1))
    expect_identical(read_channels(file)$ticket, gsub("\"", "", other))
  }
  cases <- expand.grid(
    word = list("PC 175", "\"2,5,8\"", "Unlimited", "2026-01-31"), rows = list(1, 1:2, 3, 5:6, 6),
    lead = list(NULL, paste0(letters[1:6], ","), paste0(1:6, ","))
  )
  do.call(Map, c(try_case, cases))
  expect_readings(text_file("v,ratio", paste0(readings, ",", c(1, 2, "#REF!"))), "v")
  file <- text_file("postcode\tsales", "10001.0\t20,99", "\t5,25", "20002.0\t7,75")
  expect_readings(file, "sales", expected = c(20.99, 5.25, 7.75))
  expect_readings(file, "sales", dec = ",", expected = c(20.99, 5.25, 7.75))
  expect_identical(read_channels(file)$postcode, c(10001, NA, 20002))
  staff <- c("\"1,234\"", 2:6)
  expect_identical(read_channels(text_file("n,v", paste0(staff, ",", readings)))$n, c(1234, 2:6))
  unclear <- text_file("n,v", paste0(staff, ",", 6:1))
  expect_readings(unclear, "v", expected = 6:1 + 0)
  expect_warning(expect_type(read_channels(unclear)$n, "character"), "`dec = .*stays as text")
})

test_that("a word that may be a reading is a label among other words", {
  notes <- text_file("loss,note", paste0(readings, ",", c(NA, NA, "storm", NA, NA, NA)))
  days <- text_file("day,loss", paste0(c("Sat", "Sat", "Sun"), ",", readings))
  for (file in c(notes, days)) expect_readings(file)
  expect_identical(read_channels(notes)$note, c(NA, NA, "storm", NA, NA, NA))
  expect_identical(read_channels(days)$day, rep(c("Sat", "Sat", "Sun"), 2))
  expect_named(read_channels(text_file("sat,Na,v", paste0("9,2,", readings))), c("sat", "Na", "v"))
  expect_readings(text_file("state,SAT", paste0("x,", readings)), "SAT")
  teams <- text_file("team,year", paste0(c("BOS", "MIN", "NY", "SD", "CLE", "TEX", "DET"), ",2001"))
  expect_readings(teams, "year", expected = rep(2001, 7))
  sexes <- text_file("age,sex", paste0(readings, ",", c("M", "F", "NA")))
  expect_readings(sexes, "age")
})

test_that("a column that is mostly blank is kept, and rare text among numbers is questioned", {
  sparse <- text_file("v,why,cost", paste0(readings, c(",,", ",,", ",storm,5", ",,", ",,", ",,")))
  expect_identical(read_channels(sparse)$why, c(NA, NA, "storm", NA, NA, NA))
  expect_readings(sparse, "cost", expected = 5)
  file <- text_file("shot,v", paste0(replace(1:30, 9, "RESTART"), ",", readings))
  expect_warning(x <- read_intensities(file, "v"), "Line 10,.*kept", class = "roguetail_warning")
  expect_identical(x, rep(readings, 5))
  expect_warning(expect_type(read_channels(file)$shot, "character"), "Line 10,.*stays as text")
})

test_that("no row is lost at either end in silence", {
  rows <- paste0(1950:1955, ",", readings)
  expect_readings(text_file("year,loss", "before,9100", rows), "loss", expected = c(9100, readings))
  expect_warning(read_intensities(text_file("year,loss", rows, "later,9100"), "loss"), "Line 8,")
  labelled <- paste0(letters[1:6], ",", readings)
  expect_warning(read_intensities(text_file("site,loss", "x,huge", labelled), "loss"), "Line 2,")
  expect_warning(read_intensities(text_file("site,loss", labelled, "x,huge"), "loss"), "Line 8,")
  bare <- paste0(letters[1:6], ",", c("None", "None", 3:6), ",", readings)
  expect_readings(text_file(bare), 3)
  expect_warning(read_intensities(text_file(bare[-1]), 3), "Line 1,.*header = FALSE")
  expect_readings(text_file(bare[-1]), 3, header = FALSE, expected = readings[-1])
})

test_that("money is read, and a guess among columns is never made", {
  amounts <- c("$512", "\"$12,500\"", "-$852.50", "\"$ 4,920\"", "$-77")
  file <- text_file("payee,amount,voucher", paste0("a,", amounts, ",", c(31, 7, 115, 42, 90)))
  expect_readings(file, "amount", expected = c(512, 12500, -852.5, 4920, -77))
  expect_refused(read_intensities(file), "column", "\"amount\" or \"voucher\"")
  coded <- text_file("amount,voucher", paste0("USD ", readings, ",", c(31, 7, 115)))
  expect_refused(read_intensities(coded), "column", "\"amount\" or \"voucher\"")
  for (encoding in c("UTF-8", "CP1252")) {
    euros <- paste0("a;", chartr(".", ",", readings), " \u20ac")
    expect_readings(text_file("k;v", euros, encoding = encoding))
    expect_readings(text_file("k;v", paste0("a;\u00a3", readings), encoding = encoding))
  }
  expect_refused(read_intensities(text_file("v", "$1", "$2", "\u00a33")), "file", "4,.*currency")
})

test_that("years name columns, and readings that look like years do not", {
  rows <- paste0(letters[1:6], ",", 11:16, ",", readings)
  for (header in c("country,2002,2003", ",2002,2003")) {
    expect_readings(text_file(header, rows), "2003")
    expect_readings(text_file(header, rows), 3)
  }
  expect_readings(text_file("country,lat,2002,2003", paste0(rows, ",1")), 3)
  expect_readings(text_file("country,500,600", rows), "600")
  codes <- text_file("a,2048,2050", "b,2300,2047", "c,2049,2046")
  expect_readings(codes, 2, expected = c(2048, 2300, 2049))
})

test_that("quotes may be doubled, and a cell may run over many lines", {
  file <- text_file("loss,note", "10,\"first", "\"\"big\"\"", "one\"", "3,4")
  expect_readings(file, "loss", expected = c(10, 3))
  expect_identical(read_channels(file)$note, c("first \"big\" one", "4"))
  notes <- c("a \"big\" one", paste(rep("verse, 2", 50), collapse = "\n"), "\"", "b,\"", "c", "d")
  utils::write.csv(data.frame(notes, v = readings), file)
  expect_readings(file, "v")
  expect_identical(read_channels(file)$notes, chartr("\n", " ", notes))
  utils::write.table(data.frame(notes = notes[c(1, 5)], v = readings), file)
  expect_identical(read_channels(file)$notes, rep(notes[c(1, 5)], 3))
})

test_that("a label may begin as a comment does", {
  with_row <- function(row) text_file("site,loss", "a,12", row, "b,31", frame = parent.frame())
  expect_readings(with_row("#2 mill,9500"), expected = c(12, 9500, 31))
  expect_warning(read_intensities(with_row("#mill,9500")), "Line 3,.*comment")
  expect_readings(with_row("\"#mill\",9500"), expected = c(12, 9500, 31))
  expect_readings(with_row("# mill,9500"), expected = c(12, 31))
})

test_that("what stands above a table is not taken for its names or its readings", {
  gauge <- paste0("USGS\t01\t2000-03-0", 1:6, "\t", readings, "\t", c("5", "2,5,8", ""))
  file <- text_file("# made up", "agency\tsite\tday\tpeak\tcode", "5s\t15s\t10d\t8s\t33s", gauge)
  expect_readings(file, "peak")
  station <- text_file("SITE\tnet\t1.25\t", "", "Tmax\t\t\t", paste0(two_columns("\t"), "\t1\t2"))
  expect_refused(read_intensities(station, "Tmax"), "column", "no column \"Tmax\"")
  histogram <- text_file("#channels", 8, "#curve", 0, "#ns/channel", 0.004, "#counts", readings)
  expect_refused(read_intensities(histogram), "file", "skip = 6")
  expect_readings(histogram, "counts", skip = 6)
})

test_that("`na` takes words and numbers, and a likely code is questioned", {
  file <- text_file("day,rain", paste0("2001-01-0", 1:5, ",", c(1.2, 9999.9, 0, "-9999.0", 14.5)))
  expect_warning(read_intensities(file), "na = c\\(-9999, 9999.9\\)", class = "roguetail_warning")
  expect_warning(read_channels(file, na = -9999), "na = 9999.9")
  expect_readings(file, na = c(-9999, 9999.9), expected = c(1.2, NA, 0, NA, 14.5))
  expect_readings(file, na = NA, expected = c(1.2, 9999.9, 0, -9999, 14.5))
  expect_readings(text_file(700, 999, 12), expected = c(700, 999, 12))
  words <- text_file("k;v", paste0(c("a", "?"), ";", c("?", "?", "1,5", ".", "-99,5", "?")))
  expect_readings(words, na = c("?", ".", -99.5), expected = c(NA, NA, 1.5, NA, NA, NA))
  expect_identical(read_channels(words, na = c("?", "."))$k, rep(c("a", NA), 3))
  expect_refused(read_channels(file, na = list(1)), "argument")
  many <- text_file("v", -999, pareto(500))
  batch <- tail_batch(many, read = list(na = -999), na.rm = TRUE)
  expect_identical(batch$gamma, tail_fit(read_intensities(many, na = NA)[-1])$gamma)
})

test_that("a wide table's blanks stay in their places", {
  values <- matrix(round(pareto(6000), 3), ncol = 30)
  values[seeded(1, sample(6000, 900))] <- NA
  values[, 7] <- NA
  file <- withr::local_tempfile()
  utils::write.csv(values, file, row.names = FALSE, na = "")
  expect_equal(read_channels(file), as.data.frame(values)[-7])
  expect_readings(file, "V20", expected = values[!is.na(values[, 20]), 20])
})
