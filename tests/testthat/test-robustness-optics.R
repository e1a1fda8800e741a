skip_on_cran()

test_that("the model functions survive extreme settings", {
  pick <- function(...) sample(c(...), 1)
  run <- function(case) {
    model <- scg_model(
      pick("thermal", "bsv"), pick(0.01, 0.5, 2, 20), pick(1e-300, 1, 200, 1e300),
      pick(0, 1e-9, 1, 30), pick(0, 1e-300, 1e3), pick(2e3, 1e300, Inf), pick(0, 1e-300, 1e3, 1e300)
    )
    x <- c(-Inf, -1e300, -1, 0, 5e-324, 1, 1e3, 1e6, 1e300, Inf)
    outcome(pscg(x, model), function(p) {
      values <- c(dscg(x, model), qscg(c(0, 1e-300, 0.5, 1 - 1e-9), model), rscg(5, model))
      stopifnot(!anyNA(values), p >= 0, p <= 1, diff(p) > -1e-7)
      p
    })
  }
  expect_outcomes(seeded(1, vapply(stats::setNames(nm = 1:60), run, "")), TRUE)
})

test_that("the optical tools survive awkward samples", {
  calls <- list(
    pulses = function(x) attr(extract_pulses(x), "time"),
    areas = function(x) attr(extract_pulses(x, measure = "area", period = 4), "baseline"),
    rogue = function(x) stats::na.omit(unlist(rogue_stats(x))),
    offset = function(x) ask_everything(scg_fit(x, "bsv", list(modes = 2), free = "offset")),
    all = function(x) {
      fit <- scg_fit(x, "thermal", free = c("modes", "depletion"))
      c(fit$gamma, nchar(printed(fit)), is.na(quantile(fit, 0.5)$estimate))
    }
  )
  cases <- expand.grid(call = names(calls), x = names(awkward), stringsAsFactors = FALSE)
  run <- function(call, x) outcome(calls[[call]](awkward[[x]]), identity)
  expect_outcomes(
    stats::setNames(do.call(mapply, c(run, unname(cases))), do.call(paste, cases)),
    (cases$x %in% sound & !cases$call %in% c("pulses", "areas")) |
      (cases$x == "huge" & cases$call == "pulses"),
    cases$x %in% hopeless
  )
})
