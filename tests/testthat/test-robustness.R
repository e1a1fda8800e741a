skip_on_cran()

test_that("every estimator with every selector survives awkward samples", {
  estimators <- c(as.list(c("auto", "zeta", estimator_names)), list(est_gamma_mle(NULL, gain = 1)))
  selectors <- c(quick_selectors(), list(k_eqd(2, by = 0.3)))
  lengths <- c(selectors, 1, 4)
  cases <- expand.grid(
    estimator = seq_along(estimators), k = seq_along(lengths), x = names(awkward)
  )
  run <- function(estimator, k, x) {
    outcome(
      tail_fit(awkward[[as.character(x)]], estimators[[estimator]], lengths[[k]]), fit_numbers
    )
  }
  outcomes <- seeded(1, do.call(mapply, c(run, unname(cases))))
  name <- vapply(estimators, function(one) if (is.list(one)) one$name else one, "")[cases$estimator]
  # zeta takes whole numbers alone, and gamma_mle depends on the unit.
  suited <- name != "zeta" & (name != "gamma_mle" | cases$x != "tiny")
  selected <- cases$k <= length(selectors)
  default <- name == "auto" & cases$k == 1
  expect_outcomes(
    stats::setNames(outcomes, do.call(paste, cases)),
    (suited & selected & cases$x %in% c(sound, 11, 21, 30, "mostly_zeros")) |
      (default & !cases$x %in% c(hopeless, 2:5, "two_values")),
    cases$x %in% hopeless | (cases$x == "negative" & !default)
  )
})

test_that("laws of their own survive awkward samples", {
  cases <- expand.grid(
    estimator = law_estimators, k = 1:4, x = names(awkward), stringsAsFactors = FALSE
  )
  run <- function(estimator, k, x) {
    k <- list("auto", "stability", "ks", 4)[[k]]
    outcome(ask_everything(tail_fit(awkward[[x]], estimator, k)), identity)
  }
  outcomes <- do.call(mapply, c(run, unname(cases)))
  expect_outcomes(
    stats::setNames(outcomes, do.call(paste, cases)),
    cases$x %in% c(sound, 11:30, "giant", "both_signs", "mostly_ones", "mostly_zeros") |
      (cases$x == "negative" & cases$estimator == "gpd" & cases$k == 1),
    cases$x %in% c(hopeless, 2, 3)
  )
})

test_that("so does everything else that takes a sample or a fit", {
  calls <- c(
    lapply(stats::setNames(nm = c(estimator_names, law_estimators)), function(name) {
      function(x) tail_path(x, name)
    }),
    laws = function(x) tail_laws(tail_fit(x)), own = function(x) tail_laws(tail_fit(x, "gpd")),
    risk = function(x) ask_everything(tail_fit(x)),
    tail_etf = tail_etf, tail_qq = tail_qq, tail_histogram = tail_histogram,
    linear = function(x) tail_histogram(x, scale = "linear"), tail_mean_excess = tail_mean_excess,
    tail_compare = tail_compare, detect_saturation = detect_saturation,
    quantile = function(x) quantile(tail_fit(x), c(0.5, 0.999)),
    predict = function(x) predict(tail_fit(x), c(-1, 2, 1e308)),
    plan = function(x) plan_measurement(tail_fit(x)),
    any = function(x) tail_test(tail_fit(x), resamples = 3),
    lognormal = function(x) tail_test(tail_fit(x), "lognormal"),
    exponential = function(x) tail_test(tail_fit(x), "exponential"),
    thermal = function(x) tidy(scg_fit(x, "thermal")), bsv = function(x) tidy(scg_fit(x, "bsv"))
  )
  run <- function(call) vapply(awkward, function(x) outcome(call(x), not_nan), "")
  outcomes <- unlist(seeded(1, lapply(calls, run)))
  x <- rep(names(awkward), length(calls))
  short <- x %in% 11:30 & !grepl("^(thermal|bsv)", names(outcomes))
  expect_outcomes(
    outcomes, (x %in% c(sound, "giant") | short) & names(outcomes) != "gamma_mle.tiny",
    x %in% hopeless
  )
})

test_that("the reader survives damaged copies of its own examples", {
  originals <- lapply(
    list(meter_lines, scope_lines, side_lines, readings, c("t;v", two_columns(";", ","))),
    function(lines) charToRaw(paste0(lines, "\n", collapse = ""))
  )
  damage <- function(case) {
    bytes <- originals[[case %% 5 + 1]]
    places <- sample(length(bytes), sample(4, 1))
    bytes <- switch(if (case <= 5) 6 else sample(5, 1),
      bytes[seq_len(places[1])], bytes[-places], bytes[-seq_len(places[1])],
      replace(bytes, places, as.raw(sample(0:255, length(places)))),
      replace(bytes, places, sample(charToRaw(",;\t\"\n\r#.e- "), length(places))), bytes
    )
    file <- as_file(bytes)
    c(outcome(read_channels(file), nrow), outcome(read_intensities(file), length))
  }
  outcomes <- unlist(seeded(1, lapply(stats::setNames(nm = 1:400), damage)))
  # The first five are whole. Damage to a preamble, or to a digit, leaves a table too.
  expect_outcomes(outcomes, seq_along(outcomes) %in% c(1, 3, 5, 7, 9))
  expect_gt(mean(outcomes == "ok"), 0.3)
})

test_that("every export that lacks its arguments says so in one of our errors", {
  own <- setdiff(getNamespaceExports("roguetail"), c("augment", "autoplot", "tidy", "glance"))
  run <- function(name) outcome(getExportedValue("roguetail", name)(), length)
  defaults <- grepl("^(est|k)_", own) & !grepl("custom", own)
  expect_outcomes(vapply(own, run, ""), defaults, !defaults)
  expect_refused(rscg(3), "argument", "`model` is missing")
})
