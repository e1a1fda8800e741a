skip_on_cran()

test_that("every kind of awkward sample survives whatever takes it", {
  described <- list(
    counts = function(x) tail_data(x, counts = sample(0:3, length(x), TRUE)),
    huge = function(x) tail_data(x, counts = floor(10^runif(length(x), 0, 13))),
    bins = function(x) as_bins(x, unique(c(-Inf, sort(sample(x, length(x) %/% 2)), Inf))),
    resolution = function(x) tail_data(round(x), resolution = 1),
    weights = function(x) tail_data(x, weights = 10^runif(length(x), -20, 20)),
    censored = function(x) tail_data(x, censored = runif(length(x)) < runif(1)),
    upper = function(x) tail_data(x[x < Inf], upper = max(x[x < Inf], 1) * sample(c(1, 9), 1)),
    all = function(x) {
      n <- length(x)
      tail_data(round(x), counts = rpois(n, 9), weights = rexp(n), censored = runif(n) < 0.3)
    }
  )
  use <- function(fit) {
    c(
      fit_numbers(fit), not_nan(quantile(fit, c(0.3, 0.999))),
      not_nan(predict(fit, c(0, 2, 1e308))),
      lapply(c("any", "lognormal", "exponential"), function(against) {
        tail_test(fit, against, resamples = 2)$p.value
      })
    )
  }
  calls <- list(
    default = function(data) use(tail_fit(data)),
    hill = function(data) use(tail_fit(data, k = 9, trim = 2)),
    zeta = function(data) use(tail_fit(data, "zeta", "ks")),
    gpd = function(data) ask_everything(tail_fit(data, "gpd")),
    truncated = function(data) ask_everything(tail_fit(data, "truncated", k = 9, trim = 2)),
    path = function(data) not_nan(tail_path(data)), qq = function(data) not_nan(tail_qq(data)),
    excess = function(data) not_nan(tail_mean_excess(data)),
    model = function(data) not_nan(tidy(scg_fit(data, "thermal")))
  )
  run <- function(x) {
    unlist(lapply(described, function(describe) {
      data <- describe(x)
      vapply(calls, function(call) outcome(call(data), identity), "")
    }))
  }
  outcomes <- unlist(seeded(1, lapply(awkward, run)))
  cases <- expand.grid(call = names(calls), kind = names(described), x = names(awkward))
  # Rounding leaves nothing of a faint or tiny sample. With counts or censoring, a short tail may
  # have too few distinct values to test.
  rounded <- cases$kind %in% c("resolution", "all") & cases$x %in% c("faint", "tiny")
  general <- cases$call %in% c("gpd", "path", "qq") |
    (cases$call == "default" & !cases$kind %in% c("huge", "all")) |
    (cases$call %in% c("hill", "truncated") & cases$kind %in% c("bins", "weights", "upper"))
  expect_outcomes(outcomes, cases$x %in% sound & general & !rounded, cases$x %in% hopeless)
})
