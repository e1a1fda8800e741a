# Whatever comes in, what comes out is a finite result or one of our own errors. Each test also says
# which cases must give a result, and which must not.

awkward <- c(
  lapply(stats::setNames(nm = c(2, 3, 5, 11, 12, 21, 30)), function(n) pareto(n, seed = n)),
  lapply(c(faint = 0.01, fierce = 20), function(gamma) pareto(300, gamma)),
  list(
    equal = rep(2, 50), two_values = rep(1:2, 30), one_apart = c(rep(1, 59), 2),
    mostly_ones = c(rep(1, 300), pareto(12)), mostly_zeros = c(rep(0, 300), pareto(15)),
    nearly_equal = 1 + (1:200) * .Machine$double.eps, giant = c(pareto(99), 1e300),
    negative = -pareto(50), infinite = rep(Inf, 50), mostly_infinite = c(rep(Inf, 99), -Inf, 1:13),
    subnormal = 5e-324 * (1:200)^2, tiny = pareto(200) * 1e-300, huge = pareto(200) * 1e300,
    whole_range = 10^seq(-323, 308, length.out = 200), largest = .Machine$double.xmax / 1:100,
    both_signs = c(-1, 1) * 10^seq(-300, 308, length.out = 200)
  )
)

# Power laws in an odd unit, or with an odd index, and samples that have no tail at all.
sound <- c("faint", "fierce", "tiny", "huge", "largest")
hopeless <- c("equal", "infinite")

# "ok", "refused", or what went wrong. `numbers` picks the parts of the result that must be finite.
outcome <- function(expr, numbers) {
  tryCatch(
    withCallingHandlers(
      if (all(is.finite(unlist(numbers(expr))))) "ok" else "not finite",
      roguetail_warning = function(warning) invokeRestart("muffleWarning")
    ),
    roguetail_error = function(error) {
      if (grepl("computation failed", error$message)) error$message else "refused"
    },
    error = conditionMessage, warning = conditionMessage
  )
}

expect_outcomes <- function(outcomes, succeed, fail = FALSE) {
  wrong <- ifelse(outcomes == "ok", fail, succeed | outcomes != "refused")
  expect_identical(outcomes[wrong], outcomes[0])
  expect_true(any(succeed))
}

not_nan <- function(table) ifelse(is.nan(unlist(Filter(is.double, as.list(table)))), NaN, 0)

fit_numbers <- function(fit) {
  stopifnot(!grepl("NaN|\\bNA\\b", printed(summary(fit))))
  fit[c("gamma", "alpha", "se", "conf_int", "k", "threshold")]
}

test_that("every estimator with every selector survives awkward samples", {
  estimators <- c(as.list(c("auto", "zeta", estimator_names)), list(est_gamma_mle(NULL, gain = 1)))
  lengths <- c(quick_selectors(), 1, 4)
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
  selected <- cases$k <= length(quick_selectors())
  default <- name == "auto" & cases$k == 1
  expect_outcomes(
    stats::setNames(outcomes, do.call(paste, cases)),
    (suited & selected & cases$x %in% c(sound, 11, 21, 30, "mostly_zeros")) |
      (default & !cases$x %in% c(hopeless, 2:5, "negative", "two_values")),
    cases$x %in% c(hopeless, "negative")
  )
})

# All that can be asked of a fit, where it must hold no NaN.
ask_everything <- function(fit) {
  stopifnot(!grepl("NaN|\\bNA\\b", printed(summary(fit))), is.finite(c(fit$gamma, fit$se)))
  answers <- list(
    tidy(fit), quantile(fit, c(0.3, 0.999)), predict(fit, c(-1, 2, 1e308)),
    suppressMessages(expected_shortfall(fit, 0.99)), if (fit$n < 1e4) simulate(fit, seed = 1)
  )
  c(unlist(lapply(answers, not_nan)), fit$conf_int[1])
}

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
  own <- setdiff(getNamespaceExports("roguetail"), c("autoplot", "tidy", "glance"))
  run <- function(name) outcome(getExportedValue("roguetail", name)(), length)
  defaults <- grepl("^(est|k)_", own) & !grepl("custom", own)
  expect_outcomes(vapply(own, run, ""), defaults, !defaults)
  expect_refused(rscg(3), "argument", "`model` is missing")
})

test_that("every kind of awkward sample survives whatever takes it", {
  skip_on_cran()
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
    (cases$call == "default" & cases$kind != "huge") |
    (cases$call %in% c("hill", "truncated") & cases$kind %in% c("bins", "weights", "upper"))
  expect_outcomes(outcomes, cases$x %in% sound & general & !rounded, cases$x %in% hopeless)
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
