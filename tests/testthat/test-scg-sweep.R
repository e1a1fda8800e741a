power <- c(20, 10, 30, 15, 25)

simulated_runs <- function(gammas, pump = "thermal", n = 5000, seed = 1, ...) {
  withr::with_seed(seed, lapply(gammas, function(gamma) rscg(n, scg_model(pump, gamma, ...))))
}

runs <- simulated_runs(power / 10, limit = 1e6)
sweep <- scg_sweep(runs, power, "thermal")

test_that("a sweep recovers the model, more precisely than its runs", {
  table <- tidy(sweep, conf.level = 0.999)
  expect_identical(
    table$term, c("gamma_per_power", "gain", "pump_noise", "floor", "detector_noise")
  )
  truth <- c(0.1, 200, 1, 1000, 1000)
  expect_true(all(table$conf.low < truth & truth < table$conf.high))
  expect_equal(sweep$runs$gamma, sweep$gamma_per_power * power)
  expect_equal(sweep$runs$separate[2], scg_fit(runs[[2]], "thermal")$gamma)
  expect_lt(max(with(sweep$runs, (conf_high - conf_low) / (separate_high - separate_low))), 0.7)
  expect_equal(sqrt(vcov(sweep)[1, 1]) * power, sweep$runs$se)
  expect_true(glance(sweep)$ok)
  expect_identical(nobs(sweep), 25000)
  expect_output(
    print(summary(sweep)), "gamma_per_power.*from the run alone.*proportional to the power"
  )
})

test_that("its likelihood is the product of the runs' own, with every run censored at one limit", {
  best <- as.list(sweep$strongest$maximum)
  groups <- c(list(sweep$strongest$groups), sweep$strongest$weaker_groups)
  literal <- Map(function(groups, power, x) {
    model <- do.call(scg_model, c("thermal", replace(best, "gamma", best$gamma * power / 30)))
    expect_equal(c(table(cut(x, c(groups$lower, Inf))), use.names = FALSE), groups$count)
    expect_lt(max(groups$lower), 1e6)
    sum(groups$count * log(diff(pscg(c(groups$lower, Inf), model))))
  }, groups, sort(power, decreasing = TRUE), runs[order(-power)])
  expect_equal(c(logLik(sweep)), sum(unlist(literal)), tolerance = 1e-6)
  expect_equal(AIC(sweep), 10 - 2 * c(logLik(sweep)))
})

test_that("it does not depend on the units, or on the runs' order", {
  other <- scg_sweep(lapply(rev(runs), `*`, 1e-15), rev(power) / 1000, "thermal")
  expect_equal(
    coef(other) / coef(sweep), c(1000, 1e-15, 1, 1e-15, 1e-15), tolerance = 1e-3, ignore_attr = TRUE
  )
  expect_equal(coef(scg_sweep(do.call(cbind, runs), power, "thermal")), coef(sweep))
  moved <- scg_sweep(lapply(runs, `-`, 5e4), power, "thermal", fixed = list(offset = -5e4))
  expect_equal(coef(moved)[1:5], coef(sweep), tolerance = 1e-3)
  expect_equal(
    moved$strongest$weaker_groups[[1]]$upper + 5e4, sweep$strongest$weaker_groups[[1]]$upper
  )
})

test_that("it predicts the tail at a power that was not measured", {
  model <- do.call(
    scg_model, c("thermal", gamma = 12 * sweep$gamma_per_power, as.list(coef(sweep)[-1]))
  )
  far <- quantile(sweep, 0.9999, power = 12)
  expect_equal(far$estimate, qscg(0.9999, model))
  truth <- qscg(0.9999, scg_model("thermal", 1.2))
  expect_true(far$conf_low < truth && truth < far$conf_high)
  expect_equal(
    predict(sweep, far$estimate, newdata = data.frame(power = 12))$estimate, 1e-4, tolerance = 1e-6
  )
  expect_equal(return_level(sweep, 1e4, newdata = data.frame(power = 12))[3:5], far[3:5])
  expect_equal(
    unlist(predict(sweep, power = 12)[3:5], use.names = FALSE),
    12 * c(sweep$gamma_per_power, sweep$conf_int)
  )
  expect_identical(quantile(sweep, 0.99)$power, power)
  expect_warning(quantile(sweep, 0.99, 60), "far outside", class = "roguetail_warning")
  tail_only <- update(sweep, threshold = 1e4)
  expect_warning(
    low <- quantile(tail_only, c(0.5, 0.999), 20), "below the threshold",
    class = "roguetail_warning"
  )
  expect_identical(is.na(low$estimate), c(TRUE, FALSE))
})

test_that("a gamma that levels off is flagged, with its exponent", {
  bent <- scg_sweep(simulated_runs(3 * (power / 30)^0.6, n = 1e4), power, "thermal")
  expect_true("proportionality" %in% failed_checks(bent))
  expect_equal(bent$proportionality$exponent, 0.6, tolerance = 0.15)
  expect_output(print(bent), "not proportional.*levels off")
})

test_that("a sweep shows the number of modes", {
  two <- scg_sweep(simulated_runs(power / 15, n = 1e4, modes = 2), power, "thermal", free = "modes")
  ends <- confint(two, "modes")
  expect_true(ends[1] > 1.5 && ends[1] < 2 && ends[2] > 2 && ends[2] < 2.7)
})

test_that("a fault in a weak run is the sweep's", {
  drifting <- replace(runs, 2, list(runs[[2]] * seq(0.5, 2, length.out = 5000)))
  expect_output(print(scg_sweep(drifting, power, "thermal")), "In the run at a power of 10")
  louder <- replace(runs, 2, list(runs[[2]] + withr::with_seed(1, rnorm(5000, 0, 700))))
  expect_true("model_fit" %in% failed_checks(scg_sweep(louder, power, "thermal")))
  dim <- scg_sweep(c(runs, simulated_runs(0.01, seed = 2)), c(power, 0.1), "thermal")
  expect_equal(dim$gamma_per_power, sweep$gamma_per_power, tolerance = 0.01)
})

test_that("its plots draw the line over the separate fits", {
  withr::local_pdf(NULL)
  expect_equal(ggplot2::layer_data(autoplot(sweep), 4)$y, sweep$runs$separate)
  expect_silent(plot(sweep))
})

test_that("bad runs and powers get a remedy", {
  refused <- function(pattern, kind, ...) {
    expect_refused(scg_sweep(...), kind, pattern)
  }
  refused("split", "argument", runs[[1]], 1, "bsv")
  refused("4 elements for 5 runs", "data", runs, 1:4, "bsv")
  refused("`dark`", "data", runs, 0:4, "bsv")
  refused("same `power`", "data", runs, rep(1, 5), "bsv")
  refused("`pump`", "argument", runs, power)
  refused("cannot have one", "argument", runs, power, "bsv", fixed = list(gamma = 1))
  refused("In run 2", "missing", replace(runs, 2, list(c(NA, runs[[2]]))), power, "bsv")
  refused("under 16", "too_short", replace(runs, 2, list(runs[[2]][1:10])), power, "bsv")
})
