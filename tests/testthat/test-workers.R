skip_on_cran()

samples <- lapply(1:6, function(i) pareto(200 + i, 1, i))

local_workers <- function(plan = future::multisession, frame = parent.frame()) {
  skip_if_not_installed("future")
  before <- future::plan(plan, workers = 2)
  withr::defer(future::plan(before), frame)
}

# Runs `code` as if typed at the prompt, where its variables are global.
at_prompt <- function(code, frame = parent.frame()) {
  known <- ls(globalenv())
  withr::defer(rm(list = setdiff(ls(globalenv()), known), envir = globalenv()), frame)
  eval(substitute(code), globalenv())
}

test_that("a batch on workers is the batch here", {
  methods <- at_prompt({
    maker <- function(shape) function(n) roguetail::rparetotail(n, shape)
    shape <- 3
    shaped <- function(n, index = shape) roguetail::rparetotail(n, index)
    dotted <- function(...) function(n) roguetail::rparetotail(n, ...)
    held <- new.env()
    held$draw <- function(n) do.call("shaped", list(n))
    # A local of the same name as a global that a function it calls uses.
    hiding <- local({
      shape <- 0.5
      function(n) held$draw(n)^shape
    })
    list(maker(1), function(n) roguetail::rparetotail(n, shape), shaped, dotted(shape - 1), hiding)
  })
  random <- k_custom(function(x, trim) sample(20:150, 1))
  run <- function() {
    seeded(1, list(
      tail_study(methods, c(1, 3, 3, 2, 1.5), "hill", k = 199, n = 200, samples = 6),
      tail_batch(samples, k = k_danielsson(20)), tail_batch(samples, k = random),
      tail_batch(c("a", "b"), read = function(path) 1 / runif(100)),
      tail_test(tail_fit(samples[[1]]), resamples = 19), runif(1)
    ))
  }
  here <- run()
  expect_lt(max(abs(here[[1]]$rel_bias)), 0.1)
  expect_gt(length(unique(here[[3]]$k)), 3)
  local_workers()
  expect_identical(run(), here)
  process <- est_custom(function(x, k, trim) Sys.getpid())
  expect_length(setdiff(tail_batch(samples, estimator = process, k = 50)$gamma, Sys.getpid()), 2)

  # The workers are already running, in another folder, when the user moves on.
  by_name <- function(name) scan(paste0(name, ".txt"), quiet = TRUE)
  for (i in 1:2) {
    withr::local_dir(withr::local_tempdir())
    writeLines(format(samples[[i]], digits = 17), "run.txt")
    expected <- rep(tail_fit(samples[[i]])$gamma, 2)
    expect_equal(tail_batch(rep("run.txt", 2))$gamma, expected)
    expect_equal(tail_batch(c("run", "run"), read = by_name)$gamma, expected)
  }

  expect_refused(tail_study(function(n) stop("oops"), 1, samples = 100), "method", "oops")
})

test_that("future's limit on size gives our error, whose remedy works", {
  rule <- at_prompt({
    large <- double(1e6)
    roguetail::k_custom(function(x, trim) 50 + large[1])
  })
  withr::local_options(future.globals.maxSize = 1e6)
  local_workers()
  expected <- ref_hill(samples[[1]], 50)
  expect_equal(tail_batch(samples[1], k = 50)$gamma, expected)
  expect_refused(tail_batch(samples[1], k = rule), "limit", "raise options")

  withr::local_options(future.globals.maxSize = 1e8)
  future::plan("sequential")
  future::plan(future::multisession, workers = 2)
  expect_equal(tail_batch(samples[1], k = rule)$gamma, expected)
})

test_that("a worker that dies costs only the sample that it had", {
  main <- Sys.getpid()
  die <- function() if (Sys.getpid() != main) tools::pskill(Sys.getpid(), tools::SIGKILL)
  fatal <- k_custom(function(x, trim) if (length(x) == 202) die() else 50)
  expected <- replace(vapply(samples, ref_hill, 0, 50), 2, NA)
  try_plan <- function(plan) {
    local_workers(plan)
    expect_warning(batch <- tail_batch(samples, k = fatal), "1 of 6", class = "roguetail_warning")
    expect_equal(batch$gamma, expected)
    expect_identical(grepl("worker died", batch$error), 1:6 == 2)
    expect_false(anyNA(tail_batch(samples, k = 50)$gamma))
    expect_warning(study <- tail_study(function(n) die(), 1, samples = 2), "2 of 2")
    expect_identical(study$failures, 2L)
  }
  try_plan(future::multisession)
  skip_if_not(future::supportsMulticore())
  try_plan(future::multicore)
  fit <- tail_fit(samples[[1]], k = k_custom(function(x, trim) c(die(), 50)))
  local_workers(future::multicore)
  expect_refused(tail_test(fit, resamples = 2), "worker", "died")
})

test_that("workers stop after an interrupt, and are all free for the next batch", {
  skip_on_os("windows")
  try_plan <- function(plan) {
    local_workers(plan)
    log <- withr::local_tempfile()
    main <- Sys.getpid()
    # Each worker has 40 samples, and the second one's first interrupts the caller.
    read <- function(path) {
      cat(path, "\n", file = log, append = TRUE)
      if (path == "41") tools::pskill(main, tools::SIGINT)
      Sys.sleep(0.25)
      1 / 1:50
    }
    run <- function() tail_batch(as.character(1:80), k = 10, read = read)
    expect_identical(tryCatch(run(), interrupt = function(signal) "stopped"), "stopped")
    whose <- tail_batch(c("a", "b"), k = 10, read = function(path) Sys.getpid() / 1:50)
    expect_length(unique(whose$threshold), 2)
    expect_lt(sum(scan(log, quiet = TRUE) > 40), 20)
  }
  try_plan(future::multisession)
  if (future::supportsMulticore()) try_plan(future::multicore)
})
