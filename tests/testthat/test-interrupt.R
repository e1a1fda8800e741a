test_that("an interrupt stops a long call, and R stays usable", {
  skip_on_cran()
  skip_on_os("windows")
  skip_if_not_installed("callr")
  session <- callr::r_session$new(wait_timeout = 60000)
  withr::defer(session$kill())
  # A shell's background job ignores interrupts, and a current R leaves it so.
  ignored <- session$run(function() {
    tryCatch(interrupt = function(condition) FALSE, {
      tools::pskill(Sys.getpid(), tools::SIGINT)
      Sys.sleep(1)
      TRUE
    })
  })
  skip_if(ignored, "This process ignores interrupts")
  for (threads in 1:2) {
    started <- withr::local_tempfile()
    # Left alone, this would take hours.
    session$call(args = list(started, threads), function(started, threads) {
      x <- 1 / runif(1e6)
      tryCatch(interrupt = function(condition) "interrupted", {
        file.create(started)
        roguetail::tail_fit(x, k = roguetail::k_gomes(1e5), threads = threads)
      })
    })
    for (wait in 1:1200) if (!file.exists(started)) Sys.sleep(0.05)
    Sys.sleep(1)
    session$interrupt()
    # A progress bar's messages come first, with the code 301.
    deadline <- Sys.time() + 60
    while (Sys.time() < deadline) {
      reply <- if (session$poll_process(1000) == "ready") session$read()
      if (!is.null(reply) && reply$code != 301) break
    }
    expect_identical(reply$result, "interrupted")
    expect_identical(session$run(function() roguetail::tail_fit(2^(1:9), k = 1)$gamma), log(2))
  }
})
