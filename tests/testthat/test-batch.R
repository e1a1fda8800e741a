samples <- list(a = pareto(600, 1, 1), b = pareto(600, 2, 2), c = pareto(600, 3, 3))
gammas <- unname(vapply(samples, function(x) tail_fit(x)$gamma, 0))

test_that("every form of input gives the single fits", {
  long <- data.frame(value = unlist(samples), channel = rep(names(samples), each = 600))
  files <- vapply(samples, function(x) text_file(sprintf("%.17g", x), frame = parent.frame(3)), "")
  batches <- list(
    tail_batch(samples), tail_batch(as.data.frame(samples)), tail_batch(do.call(cbind, samples)),
    tail_batch(long[order(rep(1:600, 3)), ], by = "channel"), tail_batch(files)
  )
  for (batch in batches) {
    expect_identical(batch$id, c("a", "b", "c"))
    expect_equal(batch$gamma, gammas)
  }
  expect_identical(tail_batch(unname(files))$id, unname(files))
  expect_identical(tail_batch(unname(samples))$id, 1:3)
  expect_identical(tail_batch(list()), tail_batch(unname(samples))[0, ], ignore_attr = "row.names")
})

test_that("groups keep their columns, and a missing key is a group", {
  long <- data.frame(v = unlist(samples), nm = rep(c(700, 600, NA), each = 600), run = 1:2)
  batch <- tail_batch(long, by = c("nm", "run"), k = 50)
  expect_identical(batch$nm, rep(c(700, 600, NA), each = 2))
  expect_identical(batch$id[1:2], c("700/1", "700/2"))
  expect_equal(batch$gamma[6], ref_hill(samples$c[c(FALSE, TRUE)], 50))
  expect_refused(tail_batch(long, by = "nm"), "column", "\"v\" or \"run\"")
  expect_refused(tail_batch(long, by = "mn"), "column")
})

test_that("a bad sample gets a row, and a bad setting stops the batch", {
  batch <- tail_batch(list(samples$a, c(1, NA), "absent.csv", NULL, letters, samples$b))
  expect_equal(batch$gamma, c(gammas[1], NA, NA, NA, NA, gammas[2]))
  expect_identical(is.na(batch$error), !is.na(batch$gamma))
  expect_match(batch$error[3], "no such file")
  expect_match(tail_batch(text_file("Gain", 3, "v", samples$a))$warning, "preamble")
  expect_refused(tail_batch(samples, trimm = 1), "argument", "trim")
  expect_refused(tail_batch(samples, k = "kz"), "method")
  expect_refused(tail_batch(samples, fit = scg_fit), "argument", "pump")
  expect_refused(tail_batch(samples$a), "argument", "tail_fit")
})

test_that("a batch fits the whole model", {
  x <- optical(3000)
  batch <- tail_batch(list(x, 1:5), pump = "thermal")
  expect_equal(unlist(batch[1, scg_parameters]), coef(scg_fit(x, "thermal")))
  expect_identical(is.na(batch$error), c(TRUE, FALSE))
})

test_that("tidy() works inside summarise(), and dplyr's groups serve as `by`", {
  skip_if_not_installed("dplyr")
  long <- dplyr::group_by(data.frame(v = unlist(samples), g = rep(1:3, each = 600)), g)
  expect_equal(dplyr::summarise(long, tidy(tail_fit(v)))$estimate, gammas)
  expect_equal(tail_batch(long)$gamma, gammas)
})

test_that("`read` may be a function of the path", {
  files <- vapply(samples, function(x) as_file(writeBin(x, raw()), frame = parent.frame(3)), "")
  expect_equal(tail_batch(files, read = function(path) readBin(path, 0, 1000))$gamma, gammas)
  counts <- function(path) {
    table <- read_channels(path)
    tail_data(table[[1]], counts = table[[2]])
  }
  whole <- floor(pareto(5000))
  file <- text_file(do.call(paste, rev(unname(rle(sort(whole))))))
  expect_match(tail_batch(file)$error, "values with their counts")
  batch <- tail_batch(list(file, "absent.csv", whole), read = counts)
  expect_equal(batch$gamma, c(1, NA, 1) * tail_fit(whole)$gamma)
  expect_match(tail_batch(file, read = function(path) stop("no"))$error, "`read` failed on.*no")
  expect_match(tail_batch(file, read = readLines)$error, "must be numeric")
  expect_refused(tail_batch(file, read = counts, column = 2), "argument", "inside it")
  expect_refused(tail_batch(file, read = "counts"), "argument")
})

test_that("the user's generator moves only if a method draws from it", {
  after <- function(rule) seeded(1, list(tail_batch(samples, k = k_custom(rule)), runif(1))[[2]])
  expect_identical(after(function(x, trim) 50), seeded(1, runif(1)))
  expect_false(after(function(x, trim) sample(50:60, 1)) == seeded(1, runif(1)))
})

test_that("progress goes through progressr", {
  skip_if_not_installed("progressr")
  steps <- 0
  count <- function(condition) steps <<- steps + identical(condition$type, "update")
  progressr::with_progress(
    withCallingHandlers(tail_batch(samples), progression = count),
    handlers = progressr::handler_void(), enable = TRUE
  )
  expect_identical(steps, 3)
})
