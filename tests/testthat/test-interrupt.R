test_that("an interrupt stops a long call, and R stays usable", {
  skip_on_cran()
  skip_on_os("windows")
  skip_if_not_installed("callr")
  session <- callr::r_session$new(wait_timeout = 60000)
  withr::defer(session$kill())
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
    session$poll_process(60000)
    expect_identical(session$read()$result, "interrupted")
    expect_identical(session$run(function() roguetail::tail_fit(2^(1:9), k = 1)$gamma), log(2))
  }
})
