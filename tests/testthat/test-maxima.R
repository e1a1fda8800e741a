test_that("the published fits of maxima are reproduced", {
  fit <- tail_fit(packaged("portpirie", "evd"), "gev")
  expect_equal(coef(fit), c(gamma = -0.0501, location = 3.87475, scale = 0.19805), tolerance = 1e-4)
  expect_equal(c(logLik(fit)), 4.33906, tolerance = 1e-6)
  level <- unlist(return_level(fit, 100)[2:4], use.names = FALSE)
  expect_identical(round(level, c(3, 2, 2)), c(4.688, 4.49, 5.26))

  fit <- tail_fit(fort_collins(), est_gev("year"))
  expect_equal(unname(coef(fit)), c(0.17362, 1.34666, 0.53281), tolerance = 1e-4)
  expect_equal(c(logLik(fit)), -104.9645, tolerance = 1e-6)
})

test_that("the fit is the maximum of the literal likelihood, and vcov() its curvature", {
  for (gamma in c(-0.3, 0.1, 0.8)) {
    x <- gev(80, gamma)
    fit <- tail_fit(x, "gev")
    best <- ref_best(function(p) ref_gev_loglik(x, p), coef(fit))
    expect_equal(unname(coef(fit)), best[1:3], tolerance = 1e-3)
    expect_equal(c(logLik(fit)), best[4], tolerance = 1e-8)
    expect_identical(attr(logLik(fit), "df"), 3)
    steps <- list(ndeps = rep(1e-5, 3))
    curvature <- optimHess(coef(fit), function(p) -ref_gev_loglik(x, p), control = steps)
    expect_equal(vcov(fit), solve(curvature), tolerance = 2e-3)
  }
})

test_that("no maximum is stepped over near a bound, or lost at a heavy law's lower end", {
  for (case in list(c(30, -0.6), c(15, -0.3), c(100, 1.5))) {
    for (seed in 1:12) {
      x <- gev(case[1], case[2], seed)
      fit <- tail_fit(x, "gev", saturation = "none")
      inside <- function(p) if (p[1] > -0.95 && p[1] < 4) ref_gev_loglik(x, p) else -Inf
      expect_gt(c(logLik(fit)), ref_best(inside, c(case[2], 10, 2.2))[4] - 1e-6)
    }
  }
})

test_that("every interval ends where the literal profile has fallen by the chi-squared value", {
  x <- gev(50)
  fit <- tail_fit(x, "gev")
  fall <- function(parameters, start) {
    c(logLik(fit)) - ref_best(function(free) ref_gev_loglik(x, parameters(free)), start)[3]
  }
  ends <- confint(fit)
  expect_identical(rownames(ends), names(coef(fit)))
  for (i in 1:3) {
    held <- function(end) fall(function(free) append(free, end, i - 1), coef(fit)[-i])
    expect_equal(unname(vapply(ends[i, ], held, 0)), rep(qchisq(0.95, 1) / 2, 2), tolerance = 0.02)
  }
  at_level <- function(end) {
    fall(function(free) {
      c(free, (end - free[2]) / ref_gev_quantile(0.99, c(free[1], 0, 1)))
    }, coef(fit)[1:2])
  }
  levels <- unlist(return_level(fit, 100)[3:4], use.names = FALSE)
  expect_equal(vapply(levels, at_level, 0), rep(qchisq(0.95, 1) / 2, 2), tolerance = 0.01)
})

test_that("all that follows from the fit is the law's own, below the data too", {
  x <- gev(60)
  fit <- tail_fit(x, "gev")
  p <- unname(coef(fit))
  probs <- c(1e-6, 0.3, 0.99, 1 - 1e-9)
  expect_equal(quantile(fit, probs)$estimate, ref_gev_quantile(probs, p), tolerance = 1e-6)
  at <- c(-Inf, -1e3, 5, 10, 1e3, Inf)
  expect_equal(predict(fit, at)$estimate, 1 - ref_gev_below(at, p))
  expect_equal(residuals(fit, x), -log1p(-ref_gev_below(x, p)))
  expect_equal(sort(residuals(fit)), sort(residuals(fit, x)))
  mean_above <- integrate(ref_gev_quantile, 0.9, 1, p = p, rel.tol = 1e-8)$value / 0.1
  expect_equal(expected_shortfall(fit, 0.9)$estimate, mean_above, tolerance = 1e-4)
  draws <- unlist(simulate(fit, 30, seed = 1))
  expect_gt(ks.test(draws, ref_gev_below, p = p)$p.value, 0.01)
})

test_that("it is accurate through gamma = 0, where it is Gumbel's law", {
  shaped <- function(gamma) expm1(-gamma * log(-log(ppoints(200)))) / gamma
  at_zero <- function(gamma) tail_fit(shaped(gamma), "gev")$gamma
  x <- shaped(uniroot(at_zero, c(-0.1, 0.11), tol = 1e-12)$root)
  fit <- tail_fit(x, "gev")
  gumbel <- tail_fit(x, "gumbel")
  expect_lt(abs(fit$gamma), 1e-7)
  expect_equal(coef(fit)[-1], coef(gumbel), tolerance = 1e-6)
  expect_equal(c(logLik(fit)), c(logLik(gumbel)), tolerance = 1e-10)
  p <- unname(coef(gumbel))
  expect_equal(p[2], mean(x) - weighted.mean(x, exp(-x / p[2])), tolerance = 1e-4)
  expect_equal(return_level(fit, 1e3)$estimate, p[1] - p[2] * log(-log(0.999)), tolerance = 1e-6)
  expect_equal(fit$se, tail_fit(shaped(0.01), "gev")$se, tolerance = 0.02)
})

test_that("a change of unit, of origin or of order changes nothing else", {
  x <- gev(40, seed = 3)
  fit <- tail_fit(x, "gev")
  for (unit in c(1e-200, 1e200)) {
    moved <- tail_fit(unit * (rev(x) - 50), "gev")
    expect_equal(moved$conf_int, fit$conf_int, tolerance = 1e-6)
    found <- unlist(return_level(moved, 100)[2:4]) / unit + 50
    expect_equal(found, unlist(return_level(fit, 100)[2:4]), tolerance = 1e-6)
  }
})

test_that("maxima of every kind have their literal likelihoods", {
  x <- gev(300)
  expect_best <- function(data, loglik, ...) {
    fit <- tail_fit(data, "gev", ...)
    expect_equal(unname(coef(fit)), ref_best(loglik, coef(fit))[1:3], tolerance = 3e-3)
    level <- return_level(fit, 100)
    expect_true(level$conf_low < level$estimate && level$estimate < level$conf_high)
  }
  whole <- round(x)
  rounded <- function(p) sum(log(ref_gev_below(whole + 0.5, p) - ref_gev_below(whole - 0.5, p)))
  expect_best(tail_data(whole, resolution = 1), rounded)
  expect_best(as_bins(whole, 4:40 + 0.5), rounded)
  expect_best(as_counts(whole), function(p) ref_gev_loglik(whole, p))
  weights <- seeded(2, runif(300, 0.5, 2))
  expect_best(tail_data(x, weights = weights), function(p) ref_gev_loglik(x, p, weights))
  seen <- x[x < 16]
  expect_best(tail_data(pmin(x, 16), censored = x >= 16), function(p) {
    ref_gev_loglik(seen, p) + sum(x >= 16) * log1p(-ref_gev_below(16, p))
  })
  expect_best(ifelse(x < 16, x, Inf), function(p) {
    ref_gev_loglik(seen, p) + sum(x >= 16) * log1p(-ref_gev_below(max(seen), p))
  })
  expect_best(tail_data(seen, upper = 16), function(p) {
    ref_gev_loglik(seen, p) - length(seen) * log(ref_gev_below(16, p))
  })
})

test_that("the 100-year level is covered in short records", {
  for (gamma in c(-0.3, 0.4)) {
    truth <- ref_gev_quantile(0.99, c(gamma, 10, 2))
    covered <- vapply(1:150, function(seed) {
      prod(return_level(tail_fit(gev(30, gamma, seed), "gev"), 100)[3:4] - truth) < 0
    }, NA)
    expect_gte(mean(covered), 0.88)
  }
})

test_that("a short record says when it ends on a boundary", {
  x <- c(3, 7, 8.5, 9.3, 9.8, 9.9, 10)
  fit <- tail_fit(x, "gev")
  expect_identical(fit$gamma, -1)
  expect_equal(fit$details$end_point, 10)
  expect_equal(c(logLik(fit)), sum(dexp(10 - x, 1 / mean(10 - x), log = TRUE)), tolerance = 1e-6)
  expect_match(printed(fit), "on a boundary: gamma is -1 and the law ends at the largest maximum")
  expect_gt(return_level(fit, 100)$conf_high, 10)
})

test_that("the checks see a trend and another law, and Gumbel's law is tested", {
  x <- gev(100, 0.4)
  fit <- tail_fit(x, "gev")
  expect_true(glance(fit)$ok)
  expect_equal(fit$statistics$trend, cor(x, 1:100, method = "spearman") * sqrt(99))
  expect_match(printed(tail_fit(x + 1:100 / 15, "gev")), "The maxima rise along the sample")
  expect_true(glance(tail_fit(sort(x[1:30]), "gev"))$ok)
  expect_true(glance(tail_fit(tail_pool(list(x, gev(100, 0.4, 2))), "gev"))$ok)
  coarse <- round(gev(60, -0.2) / 2)
  expect_match(printed(tail_fit(coarse, "gev")), "tail_data(x, resolution = )", fixed = TRUE)
  expect_true(glance(tail_fit(tail_data(coarse, resolution = 1), "gev"))$ok)
  expect_false(check_ok(tail_fit(seeded(1, sample(c(x, x + 40))), "gev"), "law_fit"))

  gain <- c(logLik(fit)) - c(logLik(tail_fit(x, "gumbel")))
  expect_equal(unname(tail_test(fit, "gumbel")$statistic), 2 * gain, tolerance = 1e-3)
  expect_identical(tail_laws(fit)$law, c("gev", "gumbel"))
  expect_refused(tail_test(fit, "gpd"), "argument", "gumbel")
})

test_that("blocks follow the calendar, and those left out are named", {
  days <- daily(30, "1980-07-01")
  x <- gen_pareto(length(days), 0.1)
  year <- format(days, "%Y")
  x[year == "1990" & format(days, "%m") < "03"] <- NA
  x[days == "1991-05-05"] <- NA
  kept <- year != "2000"
  fit <- tail_fit(tail_data(x[kept], time = days[kept]), est_gev("year"))
  expect_identical(fit$blocks$left_out, c("1980", "1990", "2000", "2010"))
  expect_match(printed(fit), "Left out 4 incomplete blocks: 1980, 1990, 2000 and 2010.")
  maxima <- tapply(x, year, max, na.rm = TRUE)[!unique(year) %in% fit$blocks$left_out]
  plain <- tail_fit(as.vector(maxima), "gev")
  expect_identical(coef(fit), coef(plain))
  expect_equal(return_level(fit, 50, unit = "year")[2:4], return_level(plain, 50)[2:4])

  x <- gen_pareto(length(days), 0.1)
  groups <- list(
    month = format(days, "%Y %m"), quarter = paste(year, quarters(days)),
    week = format(days, "%G %V")
  )
  for (unit in names(groups)) {
    whole <- tapply(x, groups[[unit]], max)[table(groups[[unit]]) >= 7]
    fit <- tail_fit(tail_data(x, time = days), est_gev(unit))
    expect_identical(coef(fit), coef(tail_fit(as.vector(whole), "gev")))
  }
  summers <- format(days, "%m") %in% c("07", "08")
  expect_identical(tail_fit(tail_data(x[summers], time = days[summers]), est_gev("year"))$n, 30L)
  monthly <- tail_fit(tail_data(x, time = days), est_gev("month"))
  expect_equal(
    return_level(monthly, 10, unit = "year")$estimate, quantile(monthly, 1 - 1 / 120)$estimate
  )
})

test_that("a day is that of the times' own zone, through the changes of the clocks", {
  hours <- seq(as.POSIXct("2021-03-01", "America/Denver"), by = "hour", length.out = 24 * 280)
  x <- gen_pareto(length(hours), 0.1)
  fit <- tail_fit(tail_data(x, time = hours), est_gev("day"))
  expect_identical(coef(fit), coef(tail_fit(as.vector(tapply(x, format(hours, "%F"), max)), "gev")))
  series <- ts(x, start = 1950, frequency = 12)
  expect_identical(coef(tail_fit(series, est_gev("year"))), coef(tail_fit(x, est_gev(12))))
})

test_that("blocks of observations keep their places, and their censoring", {
  x <- gen_pareto(3020, 0.1)
  maxima <- apply(matrix(x[1:3000], 100), 2, max)
  fit <- tail_fit(x, est_gev(100))
  expect_identical(coef(fit), coef(tail_fit(maxima, "gev")))
  expect_identical(fit$blocks$left_out, "31")
  expect_identical(expect_silent(update(fit, estimator = est_gev(151)))$n, 20L)
  holed <- replace(x, 101:150, NA)
  expect_refused(tail_fit(holed, est_gev(100)), "missing")
  expect_identical(
    coef(tail_fit(holed, est_gev(100), na.rm = TRUE)), coef(tail_fit(maxima[-2], "gev"))
  )
  expect_identical(
    coef(tail_fit(tail_data(x, censored = seq_along(x) == 250), est_gev(100))),
    coef(tail_fit(tail_data(maxima, censored = 1:30 == 3), "gev"))
  )
  timed <- tail_fit(tail_data(x, time = as.difftime(1:3020 / 1e3, units = "secs")), est_gev(100))
  expect_equal(return_level(timed, 60, unit = "second")[2:4], return_level(fit, 600)[2:4])
})

test_that("each of a list of maxima stands for one year, whatever its date or the gaps", {
  x <- gev(40)
  dates <- as.Date(sprintf("%d-03-01", c(1930:1949, 1970:1989))) + seeded(1, sample(120, 40))
  found <- return_level(tail_fit(tail_data(x, time = dates), "gev"), 100, unit = "year")
  expect_equal(found[2:4], return_level(tail_fit(x, "gev"), 100)[2:4])
})

test_that("a study takes a law of maxima", {
  draw <- function(n) 10 + (rexp(n)^-0.2 - 1) / 0.2
  study <- seeded(1, tail_study(list(draw), 0.2, list(gev = list(estimator = "gev")), 200, 30))
  expect_lt(study$rmse, 0.1)
})

test_that("what a law of maxima cannot do is refused by name", {
  x <- gev(400)
  expect_refused(tail_fit(x, "gev", k = 20), "k", "uses them all")
  expect_refused(tail_fit(x, "gev", threshold = 10), "k", "gpd")
  expect_refused(tail_path(x, "gumbel"), "method")
  expect_refused(tail_fit(x[1:4], "gev"), "too_short", "only 4 usable maxima")
  expect_refused(tail_fit(x, est_gev(150)), "too_short", "Left out 1 incomplete block: 3")
  expect_refused(tail_fit(c(-Inf, x), "gev"), "method", "-Inf")
  expect_refused(tail_fit(x, est_gev("year")), "data", "need the times")
  expect_refused(tail_fit(ts(x, 1600), est_gev("day")), "data", "longer `block`")
  expect_refused(tail_fit(tail_data(x, weights = x), est_gev(10)), "method", "`weights`")
  expect_refused(est_gev("yaer"), "argument", "Did you mean `year`")
  expect_refused(est_gev(2.5), "argument")
  expect_refused(autoplot(tail_fit(x, "gev"), "hill"), "argument", "no k")
  expect_output(print(est_gev("years")), "block = year")
})
