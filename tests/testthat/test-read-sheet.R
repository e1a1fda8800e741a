# Each sheet is a matrix of cells: numbers, "#..." for an error, "@..." for a date, or text.
workbook <- function(..., placed = TRUE, frame = parent.frame()) {
  skip_if_not_installed("readxl")
  sheets <- list(...)
  place <- seq_along(sheets)
  tags <- function(...) paste(sprintf(...), collapse = "")
  sheet <- function(cells) {
    kind <- 1 + grepl("^[0-9]", cells) + 2 * startsWith(cells, "#") + 3 * startsWith(cells, "@")
    forms <- c(
      "<c r='%s' t='inlineStr'><is><t>%s</t></is></c>", "<c r='%s'><v>%s</v></c>",
      "<c r='%s' t='e'><f>1/0</f><v>%s</v></c>", "<c r='%s' s='1'><v>%s</v></c>"
    )
    xml <- sprintf(forms[kind], paste0(LETTERS[col(cells)], row(cells)), sub("@", "", cells))
    if (!placed) xml <- sub(" r='[^']*'", "", xml)
    rows <- tapply(xml, row(cells), paste, collapse = "")
    tags("<worksheet><sheetData>%s</sheetData></worksheet>", tags("<row>%s</row>", rows))
  }
  link <- "<Relationship Id='%s' Type='/relationships/%s' Target='%s'/>"
  links <- function(...) tags("<Relationships>%s</Relationships>", tags(link, ...))
  # The parts are numbered against the order of the sheets, as after a sheet has been moved.
  files <- sprintf("worksheets/sheet%d.xml", rev(place))
  parts <- list(
    "_rels/.rels" = links("w", "officeDocument", "xl/workbook.xml"),
    "xl/workbook.xml" = tags(
      "<workbook><sheets>%s</sheets></workbook>",
      tags("<sheet name='%s' sheetId='%d' r:id='s%d'/>", names(sheets), place, place)
    ),
    "xl/_rels/workbook.xml.rels" = links(
      c(paste0("s", place), "t"), c(rep("worksheet", length(place)), "styles"),
      c(files, "styles.xml")
    ),
    "xl/styles.xml" =
      "<styleSheet><cellXfs><xf numFmtId='0'/><xf numFmtId='22'/></cellXfs></styleSheet>"
  )
  zip_file(c(parts, stats::setNames(lapply(sheets, sheet), paste0("xl/", files))), frame)
}

shots <- function(values) cbind(c("shot", seq_along(values)), c("ratio", values))

test_that("a spreadsheet is read like text", {
  skip_if_not_installed("readxl")
  for (name in c("datasets.xlsx", "datasets.xls")) {
    file <- readxl::readxl_example(name)
    expect_equal(read_intensities(file, "mpg", sheet = "mtcars"), datasets::mtcars$mpg)
    expect_refused(read_channels(file, sheet = "none"), "file", "not found")
  }
  x <- pareto(50)
  expect_readings(workbook(data = shots(sprintf("%.17g", x))), expected = x)
})

test_that("an error cell is treated as it is in text", {
  for (values in list(c(3.7, "#DIV/0!", 4.1), c(3.7, "#VALUE!", 4.1, 8))) {
    expect_refused(read_intensities(workbook(data = shots(values))), "file", "Line 3,.*#")
  }
  unplaced <- workbook(data = shots(c(3.7, "#N/A", 4.1, "#REF!", 8)), placed = FALSE)
  expect_refused(read_intensities(unplaced), "file", "Line 5,.*#REF!")
  expect_readings(unplaced, na = "#REF!", expected = c(3.7, NA, 4.1, NA, 8))
  last <- workbook(data = cbind(c("ratio", 3.7, 4.1, 8, "#NUM!")))
  expect_refused(read_intensities(last), "file", "Line 5,.*#NUM!")
  file <- workbook(clean = shots(c(1.5, 2, 3)), gaps = shots(c(3.7, "#N/A", 4.1)))
  expect_readings(file, expected = c(1.5, 2, 3))
  expect_readings(file, sheet = "gaps", expected = c(3.7, NA, 4.1))
})

test_that("so is one in the older format", {
  skip_if_not_installed("readxl")
  file <- readxl::readxl_example("datasets.xls")
  bytes <- readBin(file, "raw", file.size(file))
  # The record of a number becomes that of an error, and an empty record fills the bytes left over.
  at <- grepRaw(as.raw(c(3, 2, 14, 0)), bytes, fixed = TRUE, all = TRUE)[3]
  bytes[at + c(0:3, 10:17)] <- as.raw(c(5, 2, 8, 0, 7, 1, 0xee, 0xee, 2, 0, 0, 0))
  damaged <- as_file(bytes, ".xls")
  messages <- vapply(seq_along(readxl::excel_sheets(file)), function(sheet) {
    tryCatch(class(read_channels(damaged, sheet = sheet)), roguetail_error_file = conditionMessage)
  }, "")
  line <- as.integer(bytes[at + 4]) + 1
  expect_match(messages[messages != "data.frame"], sprintf("Line %d,", line))
  expect_identical(sum(messages != "data.frame"), 1L)

  # The same place is blank on another sheet: its record gets a type that no reader knows.
  for (type in list(c(3, 2, 14, 0), c(0x7e, 2, 10, 0), c(0xfd, 0, 10, 0))) {
    others <- grepRaw(c(as.raw(type), bytes[at + 4:7]), bytes, fixed = TRUE, all = TRUE)
    bytes[others + 1] <- as.raw(0xee)
  }
  tables <- lapply(which(messages == "data.frame"), function(sheet) {
    read_channels(as_file(bytes, ".xls"), sheet = sheet)
  })
  expect_true(any(vapply(tables, anyNA, NA)))
})

test_that("dates stay dates", {
  days <- c("@45356", "@45356.5", "@45357.000011574077")
  file <- workbook(data = cbind(c("when", days), c("v", 3.7, 12.5, 4.1)))
  expect_identical(
    read_channels(file)$when, c("2024-03-05", "2024-03-05 12:00:00", "2024-03-06 00:00:01")
  )
  expect_readings(file, expected = c(3.7, 12.5, 4.1))
  expect_refused(read_intensities(workbook(data = shots(c(1.5, days[1], 2)))), "file", "Line 3,")
})

test_that("data on a later sheet are pointed to", {
  data <- shots(c(3.7, 12.5, 4.1))
  for (cover in list(cbind("Notes"), matrix("", 0, 0))) {
    file <- workbook(cover = cover, run = data)
    expect_refused(read_intensities(file), "file", "\"run\".*`sheet`")
  }
  settings <- workbook(cover = cbind(c("Gain", "Rate"), c(3, 50)), run = data)
  expect_warning(read_intensities(settings), "\"run\".*`sheet`", class = "roguetail_warning")
  expect_readings(settings, sheet = 2, expected = c(3.7, 12.5, 4.1))
})
