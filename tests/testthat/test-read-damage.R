skip_on_cran()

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
  expect_equal(read_intensities(text_file(lines, eol = "\r\n")), over)
  expect_equal(read_intensities(text_file(lines, "", "Over and out", "Mean: 4")), over)
  with_line <- function(text) read_intensities(text_file(replace(lines, 10002, text), "End"))
  expect_equal(with_line("10000\t"), over[-1e4])
  expect_equal(with_line(""), over[-1e4])
  expect_equal(with_line("10000\tNA"), replace(over, 1e4, NA))
  expect_equal(with_line("10000\t-Over"), replace(over, 1e4, -Inf))
  expect_refused(with_line("End"), "file", "Line 10002,")
})

# A layout makes the lines of a table from its readings, a header first.
layouts <- list(
  clocked = function(x) c("timestamp,power", paste0(seq_along(x) / 8, ",", x)),
  dated = function(x) c("timestamp,power", paste0(format(.POSIXct(seq_along(x), "UTC")), ",", x)),
  european = function(x) c("Zeit;Leistung", chartr(".", ",", paste0(seq_along(x) / 2, ";", x))),
  spaced = function(x) c("# t power", sprintf("  %6d  %s", seq_along(x), x)),
  bare = function(x) c("", paste0(seq_along(x), "\t", x))
)

# Each changes `span` lines, or one. Then either the first is refused, or `leaves` is what is read.
damages <- list(
  commented = list(make = function(row) paste0("#", row), leaves = function(x, i) x[-i]),
  emptied = list(make = function(row) "", leaves = function(x, i) x[-i]),
  over = list(
    make = function(row) sub("[0-9]+[.,][0-9]+$", "OVER", row),
    leaves = function(x, i) replace(x, i, Inf)
  ),
  huge = list(
    make = function(row) sub("[0-9]+[.,][0-9]+$", "1e400", row),
    leaves = function(x, i) replace(x, i, Inf)
  ),
  dashed = list(
    make = function(row) sub("[0-9]+[.,][0-9]+$", "--", row),
    leaves = function(x, i) replace(x, i, NA)
  ),
  restart = list(make = function(row) sub("^.*([,;\t ])[0-9]+[.,][0-9]+$", "RESTART\\15000", row)),
  lettered = list(make = function(row) paste0(row, "x")),
  stump = list(make = function(row) substr(trimws(row), 1, 1)),
  doubled = list(make = function(row) sub("([,;\t ][0-9]+[.,][0-9]+)$", "\\1\\1", row)),
  quotes = list(span = 12, make = function(rows) {
    c(sub("([0-9]+[.,][0-9]+)$", "\"\\1", rows[1]), rows[2:11], paste0(rows[12], "\""))
  }),
  zeros = list(span = 12, make = function(rows) {
    text <- paste(rows, collapse = "\n")
    from <- sample(nchar(rows[1]), 1)
    to <- nchar(text) - sample(0:5, 1)
    paste0(substr(text, 1, from - 1), strrep("~", to - from + 1), substring(text, to + 1))
  })
)

test_that("the same damage, anywhere in a short or a long file, gives the same outcome", {
  x <- round(pareto(20000), 2) + 0.0625
  sizes <- c(20, 20, 30, 500, 20000)
  cases <- expand.grid(n = sizes, damage = names(damages), layout = names(layouts))
  whole <- lapply(layouts, function(layout) layout(x))
  try_case <- function(n, damage, layout) {
    damage <- damages[[as.character(damage)]]
    lines <- whole[[as.character(layout)]][seq_len(n + 1)]
    span <- seq_len(max(1, damage$span)) - 1
    at <- sample(4:(n - max(span)), 1)
    lines <- append(lines[-(at + span)], damage$make(lines[at + span]), at - 1)
    bytes <- charToRaw(paste0(lines, sample(c("\n", "\r\n", "\r"), 1), collapse = ""))
    file <- as_file(replace(bytes, bytes == charToRaw("~"), as.raw(0)))
    found <- tryCatch(read_intensities(file), condition = identity)
    if (is.null(damage$leaves)) {
      inherits(found, "roguetail_error_file") && grepl(sprintf("Line %d,", at), found$message)
    } else {
      isTRUE(all.equal(found, damage$leaves(x[seq_len(n)], at - 1)))
    }
  }
  right <- seeded(1, do.call(mapply, c(try_case, unname(cases))))
  expect_identical(do.call(paste, cases[!right, ]), character())
})

test_that("stray quotes among labels lose no row", {
  for (n in c(12, 20000)) {
    x <- rep(readings, length.out = n)
    for (later in c(6, 7, 11)) {
      notes <- replace(rep("ok", n), c(5, later), c("\"odd", "odd\""))
      expect_readings(text_file("note,v", paste0(notes, ",", x)), expected = x)
      expect_readings(text_file("v,note", paste0(x, ",", notes)), expected = x)
    }
  }
  unclosed <- text_file("day,note,v", "2026-01-01,\"a", "b,1.5", paste0("2026-01-0", 2:6, ",c,1.5"))
  expect_refused(read_intensities(unclosed), "file", "Line 2,.*quote")
})

test_that("zero bytes may pad a header, and nothing else", {
  with_zeros <- function(...) {
    bytes <- charToRaw(paste(c(...), collapse = "\r\n"))
    as_file(replace(bytes, bytes == charToRaw("~"), as.raw(0)), frame = parent.frame())
  }
  rows <- two_columns(";")
  expect_readings(with_zeros("Meter: AB12~~~~~~", "Wave~~;Counts~", rows, ""), "Counts")
  expect_refused(read_intensities(with_zeros("t;v~~~~~5", rows, "")), "file", "Line 1,.*zero bytes")
  expect_refused(read_intensities(with_zeros("t;v", "~~~~", rows, "")), "file", "Line 2,.*zero")
  expect_refused(read_intensities(with_zeros(rows[1:3], "# a~~", rows[5:6])), "file", "Line 4,")
  expect_refused(read_intensities(with_zeros(rows, "2;1~~~~~")), "file", "Line 7,.*zero bytes")
  expect_warning(x <- read_intensities(with_zeros(rows, strrep("~", 4000))), "ends in zero bytes")
  expect_identical(x, readings)
})

test_that("a second table is named", {
  first <- c("setting;power", "10;3.7", "20;8.5", "30;9.5")
  second <- c("time;power", two_columns(";"))
  wider <- c("time;power;gain", paste0(two_columns(";"), ";1"))
  expect_refused(read_channels(text_file(first, second)), "file", "second table begins on line 5")
  expect_readings(text_file(first, second), skip = 4)
  expect_refused(read_channels(text_file(second, "", "Run 2", first)), "file", "begins on line 10")
  expect_refused(read_channels(text_file(second, wider[1:3])), "file", "begins on line 8")
  expect_warning(read_channels(text_file(first, wider)), "Lines 2 to 4 hold another table")
  grown <- text_file(paste(1:20, 1.5), paste(21:60, 1.5, 2))
  expect_refused(read_channels(grown), "file", "Line 20,.*2 cells where the data have 3")
})

test_that("a remark is not taken for a row, nor a stump for the table", {
  spectrum <- c("Wavelength (nm),Abs,", paste0(seq(800, 775, -5), ",", readings, ","))
  expect_readings(text_file(spectrum, "", "5LP,", "5LP", "Collection Time: noon"))
  expect_refused(read_intensities(text_file(spectrum, "77O,")), "file", "Line 8,")
  expect_refused(read_intensities(text_file(spectrum, "", "77O,1.5,")), "file", "Line 9,")
  expect_refused(read_intensities(text_file(readings, "", "5x")), "file", "Line 8,")
  expect_refused(read_intensities(text_file("a\tb", 1.5, "4\t23", readings)), "file", "Line 3")
  dated <- c("day,v", paste0("2026-01-0", 1:6, ",", readings))
  expect_refused(read_intensities(text_file(dated, "202")), "file", "Line 8,.*truncated")
  labelled <- paste0("2026-01-0", 1:4, "\tfibre A\t", c("about 3.7", 3.2, 4.5, 8.4))
  expect_refused(read_intensities(text_file("day\tsample\tv", labelled)), "file", "Line 2,")
  expect_readings(text_file("sample v", paste("fibre", chartr(".", ",", readings))))
})

test_that("a header with no data is told so", {
  for (lines in list("time,signal", "Time (s),Channel 1", c("Points,0", "Rate,50", "time,v"))) {
    expect_refused(read_intensities(text_file(lines)), "file", "header with no data")
  }
  expect_refused(read_intensities(text_file("v", "3.7mV", "4.1mV")), "file", "Remove any units")
})
