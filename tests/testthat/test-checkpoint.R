samples <- lapply(1:4, function(seed) pareto(300, 1, seed))

saved <- function(folder) list.files(folder, "[.]rds$", full.names = TRUE)

test_that("a checkpoint is read back, but never for other data or settings", {
  folder <- withr::local_tempdir()
  run <- function(samples, ...) tail_batch(samples, ..., checkpoint = folder)
  expect_identical(run(samples), tail_batch(samples))
  for (file in saved(folder)) {
    checkpoint <- readRDS(file)
    checkpoint$row$gamma <- -1
    saveRDS(checkpoint, file)
  }
  samples[[2]][300] <- 2
  expect_identical(run(samples, threads = 2)$gamma == -1, c(TRUE, FALSE, TRUE, TRUE))
  settings <- list(
    list(level = 0.9), list(k = 50), list(k = 51), list(threshold = 50), list(estimator = "hill"),
    list(k = k_ks(20)), list(k = k_ks(200)), list(trim = 1), list(saturation = 100)
  )
  for (setting in settings) {
    expect_identical(
      do.call(run, c(list(samples), setting)), do.call(tail_batch, c(list(samples), setting))
    )
  }
})

test_that("a file's contents, its column, the seed and a user's variables are part of the key", {
  folder <- withr::local_tempdir()
  run <- function(...) tail_batch(..., checkpoint = folder)
  file <- text_file("a,b", paste(samples[[1]], samples[[2]], sep = ","))
  first <- run(file, column = "a")$gamma
  expect_false(run(file, column = "b")$gamma == first)
  writeLines(c("a,b", paste(samples[[3]], 1, sep = ",")), file)
  expect_equal(run(file, column = "a")$gamma, tail_fit(samples[[3]])$gamma)

  for (seed in 1:2) {
    expect_identical(
      seeded(seed, run(samples, k = k_gomes(5))), seeded(seed, tail_batch(samples, k = k_gomes(5)))
    )
  }
  for (length in c(20L, 30L)) {
    expect_identical(run(samples, k = k_custom(function(x, trim) length))$k, rep(length, 4))
  }
})

test_that("a damaged checkpoint is made again, and a later format is refused", {
  folder <- withr::local_tempdir()
  first <- tail_batch(samples, checkpoint = folder)
  writeBin(readBin(saved(folder)[1], "raw", 40), saved(folder)[1])
  expect_identical(tail_batch(samples, checkpoint = folder), first)
  saveRDS(list(format = 99L), saved(folder)[1])
  expect_refused(tail_batch(samples, checkpoint = folder), "file", "later roguetail")
  expect_refused(tail_batch(samples, checkpoint = saved(folder)[1]), "file", "cannot be written")
})

test_that("a run that is killed resumes without redoing its work", {
  skip_on_cran()
  skip_if_not_installed("callr")
  folder <- withr::local_tempdir()
  log <- withr::local_tempfile()
  batch <- function(samples, folder, log, stall_at) {
    Sys.setenv(BATCH_LOG = log, BATCH_STALL_AT = stall_at)
    rule <- function(x, trim) {
      cat("fit\n", file = Sys.getenv("BATCH_LOG"), append = TRUE)
      if (length(readLines(Sys.getenv("BATCH_LOG"))) == Sys.getenv("BATCH_STALL_AT")) Sys.sleep(600)
      50
    }
    roguetail::tail_batch(samples, k = roguetail::k_custom(rule), checkpoint = folder)
  }
  started <- function() if (file.exists(log)) length(readLines(log, warn = FALSE)) else 0
  process <- callr::r_bg(batch, list(samples, folder, log, 3))
  withr::defer(process$kill())
  for (wait in 1:1200) if (started() < 3 && process$is_alive()) Sys.sleep(0.05)
  process$kill()
  expect_length(saved(folder), 2)

  resumed <- callr::r(batch, list(samples, folder, log, 0))
  expect_identical(started(), 5L)
  expect_equal(resumed$gamma, vapply(samples, ref_hill, 0, 50))
})
