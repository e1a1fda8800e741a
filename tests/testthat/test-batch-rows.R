# Each check fails in some of these and passes in others, so a stack has both.
mixed <- seeded(1, unlist(recursive = FALSE, lapply(c(12, 60, 60, 400, 400, 400), function(n) {
  x <- 1 / runif(n)
  limit <- runif(n)^-runif(1, 0.2, 2)
  list(
    x, rt(n, 2), rexp(n), rlnorm(n), rnorm(n) - 10, floor(x), round(5 * rexp(n)), 50 + x, sort(x),
    c(x, 1e9), c(x, Inf), x[x < 20], pmin(x, 10), pmin(x, 10) + rnorm(n, 0, 0.02), x * seq_len(n),
    as.vector(stats::filter(x, 0.7, "recursive")), rep(1, n), c(x, NA), rpois(n, 3),
    tail_data(x, weights = runif(n)), tail_data(pmin(x, limit), censored = x > limit),
    tail_data(rexp(n), time = daily(2)[seq_len(n)]), tail_pool(list(x, x^runif(1, 1, 2)))
  )
})))

single_row <- function(x, ...) {
  tryCatch(
    {
      fit <- tail_fit(x, ...)
      failed <- toString(fit$diagnostics$check[!fit$diagnostics$ok])
      list(gamma = fit$gamma, conf_high = fit$conf_int[2], k = fit$k, failed = failed, error = NA)
    },
    roguetail_error = function(error) {
      list(gamma = NA, conf_high = NA, k = NA, failed = NA, error = conditionMessage(error))
    }
  )
}

test_that("a stack of fits gets the numbers, the verdicts and the errors of each single fit", {
  settings <- list(
    list(), list(saturation = "none"), list(estimator = "hill", k = 30), list(estimator = "gpd"),
    list(estimator = "qq", k = "stability"), list(estimator = "gev"),
    list(estimator = est_gamma_mle(3, 0.5), k = 30)
  )
  failed <- NULL
  for (given in settings) {
    batch <- do.call(tail_batch, c(list(mixed), given))
    singles <- bind_records(lapply(mixed, function(x) do.call(single_row, c(list(x), given))))
    expect_identical(as.list(batch[names(singles)]), as.list(singles), ignore_attr = TRUE)
    failed <- c(failed, unlist(strsplit(batch$failed, ", ")))
  }
  checks <- Filter(function(check) any(check$kinds %in% tail_kinds), all_checks)
  expect_identical(setdiff(names(checks), failed), c("convergence", "moments"))
})

test_that("neither the threads nor the shares change a row", {
  whole <- tail_batch(mixed)
  expect_identical(tail_batch(mixed, threads = 2), whole)
  many <- rep_len(seq_along(mixed), most_in_share[["samples"]] + 7)
  expect_identical(tail_batch(mixed[many])[-1], whole[many, -1], ignore_attr = TRUE)
  laws <- function(threads) tail_batch(mixed[70:92], estimator = "gpd", threads = threads)
  expect_identical(laws(2), laws(1))
})

test_that("the core's bytes are a list that R reads", {
  x <- c(pareto(300), NA)
  fit <- tail_fit(x, "gpd", 100, na.rm = TRUE)
  batch <- tail_batch(list(x), estimator = "gpd", k = 100, na.rm = TRUE)
  kept <- unserialize(packed_fits(batch)[[1]])
  fields <- c("gamma", "k", "interval", "details", "law", "usage", "format")
  expect_identical(kept[fields], unclass(fit)[fields])
})
