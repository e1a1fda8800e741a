days <- daily(20)
rain <- gen_pareto(length(days), 0.1) * seeded(2, rbinom(length(days), 1, 0.4))
above_two <- function(x, ...) tail_fit(x, "gpd", threshold = 2, ...)
century <- function(fit) unlist(return_level(fit, 100, unit = "year")[2:4])
plain <- unlist(return_level(above_two(rain), 100, 365.25)[2:4])

test_that("the published return levels are reproduced", {
  fit <- tail_fit(fort_collins(), "gpd", threshold = 0.395)
  expect_equal(coef(fit), c(gamma = 0.21191, scale = 0.32248), tolerance = 1e-4)
  expect_equal(c(logLik(fit)), -85.0783, tolerance = 1e-6)
  level <- return_level(fit, 100, unit = "year", clusters = FALSE)
  expect_identical(round(level$estimate, 3), 5.534)

  fit <- tail_fit(packaged("rain", "ismev"), "gpd", threshold = 30)
  expect_identical(round(return_level(fit, 100, 365, clusters = FALSE)$estimate, 1), 106.3)
  expect_identical(round(return_level(fit, 100, 365)$estimate, 1), 101.4)
})

test_that("every kind of time gives the same return level", {
  local <- as.POSIXct(format(days), "Europe/Berlin")
  times <- list(
    days, local, as.POSIXlt(local), days - days[1], format(days), factor(format(days, "%d.%m.%Y")),
    format(days, "%m/%d/%Y"), format(local, "%Y-%m-%dT%H:%M:%S%z")
  )
  for (time in times) expect_equal(century(above_two(tail_data(rain, time = time))), plain)
  expect_equal(century(above_two(ts(rain, start = 1981, frequency = 365.25))), plain)
  shuffled <- seeded(1, sample(length(days)))
  expect_identical(
    century(above_two(tail_data(rain[shuffled], time = days[shuffled]))),
    century(above_two(tail_data(rain, time = days)))
  )
  numbers <- above_two(tail_data(rain, time = seq_along(rain) / 365.25))
  expect_message(found <- century(numbers), "taken to be in years", class = "roguetail_message")
  expect_equal(found, plain)

  skip_if_not_installed("xts")
  for (x in list(zoo::zoo(rain, days), xts::xts(rain, days), xts::xts(rain, local))) {
    expect_equal(century(above_two(x)), plain)
  }
  months <- zoo::as.yearmon(1400 + seq_along(rain) / 12)
  monthly <- unlist(return_level(above_two(rain), 100, 12)[2:4])
  expect_equal(century(above_two(zoo::zoo(rain, months))), monthly)
  expect_equal(century(above_two(xts::xts(rain, months))), monthly, tolerance = 1e-4)
  for (index in list(seq_along(rain), as.integer(format(days, "%Y%m%d")), paste0("a", days))) {
    expect_equal(above_two(zoo::zoo(rain, index)), above_two(rain))
  }
})

test_that("periods come in any unit, and a fit with times warns without one", {
  fit <- above_two(tail_data(rain, time = days))
  expect_equal(unlist(return_level(fit, 1200, unit = "months")[2:4]), plain)
  expect_equal(unlist(return_level(fit, as.difftime(36525, units = "days"))[2:4]), plain)
  expect_equal(unlist(expect_silent(return_level(fit, 100, 365.25))[2:4]), plain)
  expect_warning(found <- return_level(fit, 36525), "unit = \"year\"", class = "roguetail_warning")
  expect_equal(unlist(found[2:4]), plain)
  expect_silent(return_level(above_two(ts(rain)), 100))
  expect_refused(return_level(fit, 100, 365, unit = "year"), "argument", "not both")
  expect_refused(return_level(above_two(rain), 100, unit = "year"), "argument", "has none")
  expect_refused(return_level(fit, 1, unit = "hour"), "argument", "longer than the 24")
  expect_refused(return_level(fit, 1, unit = "fortnight"), "argument")

  x <- optical(3000)
  shots <- tail_data(x, time = as.difftime(1:3000 / 1e3, units = "secs"))
  for (fitter in list(tail_fit, function(x) scg_fit(x, "thermal"))) {
    hourly <- return_level(fitter(shots), 1, unit = "hour")
    expect_equal(hourly[2:4], return_level(fitter(x), 3.6e6)[2:4])
  }
})

test_that("predict() gives the period whose return level a value is", {
  echoes <- pmax(rain, 0.99 * c(0, utils::head(rain, -1)))
  fit <- above_two(tail_data(echoes, time = days))
  expect_lt(fit$extremal_index, 0.7)
  for (clusters in c(TRUE, FALSE)) {
    levels <- return_level(fit, c(2, 100), unit = "year", clusters = clusters)
    found <- predict(fit, levels$estimate, unit = "year", clusters = clusters)
    expect_equal(found$period, c(2, 100))
    expect_true(all(found$period_low < found$period & found$period < found$period_high))
  }
  expect_equal(found$period_low, 1 / (365.25 * found$conf_high))
  expect_identical(found[1:5], predict(fit, levels$estimate))
  expect_identical(predict(fit, Inf, per_period = 1)$period, Inf)
})

test_that("an NA was not observed, and an absent time held nothing large", {
  lost <- 2000:3500
  fit <- above_two(tail_data(replace(rain, lost, NA), time = days))
  expect_equal(century(fit), unlist(return_level(above_two(rain[-lost]), 100, 365.25)[2:4]))
  expect_match(printed(fit), "The record has 15.9 years.*Left out 1,501 missing values")

  listed <- rain > 1 | days %in% range(days)
  fit <- above_two(tail_data(rain[listed], time = days[listed]))
  expect_equal(century(fit)[1], plain[1], tolerance = 1e-3)
  expect_equal(century(fit), plain, tolerance = 0.003)
  expect_match(printed(fit), "of its steps are absent")

  # Two gauges on the same days have twice the rate.
  twice <- above_two(tail_data(c(rain, rev(rain)), time = c(days, days)))
  expect_equal(century(twice)[[1]], return_level(above_two(rain), 200, 365.25)$estimate)
  expect_match(printed(twice), "Times repeat in 7,305 rows")
})

test_that("a season is no drift and no cluster, but a trend still is", {
  seasonal <- function(days, seed) {
    exp(cos(2 * pi * as.double(days) / 365.25)) * gen_pareto(length(days), 0, seed)
  }
  short <- daily(3)
  for (seed in 1:5) {
    x <- seasonal(short, seed)
    expect_false(check_ok(tail_fit(x, k = 50), "drift"))
    expect_true(check_ok(tail_fit(tail_data(x, time = short), k = 50), "drift"))
  }
  x <- seasonal(days, 1)
  expect_lt(tail_fit(x, k = 50)$extremal_index, 0.8)
  expect_identical(tail_fit(tail_data(x, time = days), k = 50)$extremal_index, 1)
  # The season still makes the body less of a guide to the top.
  dated <- tail_fit(tail_data(x, time = days), "gpd")
  expect_identical(estimate(dated), estimate(tail_fit(x, "gpd")))
  expect_match(printed(dated), "come in a season")
  rising <- tail_data(x * seq(1, 2, length.out = length(x)), time = days)
  expect_false(check_ok(tail_fit(rising, k = 50), "drift"))
  echoes <- tail_data(pmax(x, 0.99 * c(0, utils::head(x, -1))), time = days)
  expect_equal(tail_fit(echoes, k = 50)$extremal_index, 0.5, tolerance = 0.2)
})

test_that("clusters and drift are those of the real times", {
  x <- pareto(4000)
  index <- function(x, time) tail_fit(tail_data(x, time = time), k = 50)$extremal_index
  # Bursts of independent shots are no clusters.
  expect_identical(index(x, 1:4000 + 1000 * (0:3999 %/% 20)), 1)
  # Nor are echoes that come long after their source, with nothing listed between.
  echoes <- pmax(x, 0.99 * c(1, utils::head(x, -1)))
  expect_lt(index(echoes, 1:4000), 0.6)
  expect_identical(index(echoes, cumsum(ifelse(echoes > 4, 60, 1))), 1)
  # Events that come ever faster drift, though their sizes do not.
  faster <- tail_fit(tail_data(x, time = sqrt(1:4000)), k = 50)
  expect_false(check_ok(faster, "drift"))
  summers <- days[format(days, "%m") %in% c("07", "08")]
  expect_true(glance(tail_fit(tail_data(x[seq_along(summers)], time = summers), k = 500))$ok)
})

test_that("times that cannot be used are refused by name", {
  refused <- function(time, regexp) expect_refused(tail_data(1:3, time = time), "data", regexp)
  refused(days[1:2], "2 elements for 3 values")
  refused(c(days[1:2], NA), "NA at position 3")
  refused(c(1, 2, Inf), "finite")
  refused(list(1, 2, 3), "dates, date-times or numbers")
  refused(c(19991130, 19991231, 20000101), "written as numbers")
  refused(c("01/02/2001", "02/02/2001", "03/02/2001"), "day cannot be told from its month")
  refused(c("2001-02-27", "2001-02-28", "2001-02-29"), "position 3, which is no day")
  refused(c("2001-02-27", "Wednesday", "2001-03-01"), "position 2")
  refused(c("13/02/01", "14/02/01", "15/02/01"), "four digits")
  refused(c("23:59:58", "23:59:59", "00:00:00"), "goes back")
  refused(c("a", "b", "c"), "no date or time")
  expect_refused(tail_data(1:3, time = 1:3, counts = 1:3), "data", "`counts`")
  expect_refused(tail_fit(tail_data(rain, time = rep(1, length(rain)))), "data", "the same")
  expect_identical(
    tail_data(1:2, time = c("2001-03-04 23:30:01,5-01:30", "2001-03-05 02:00Z"))$time,
    as.POSIXct("2001-03-05 01:00", "UTC") + c(1.5, 3600)
  )
})

test_that("the reader hands over a file's times", {
  cells <- replace(sprintf("%.17g", rain), 5:9, "")
  file <- text_file(c("day;rain", paste(format(days, "%d.%m.%Y"), cells, sep = ";")))
  wanted <- century(above_two(tail_data(replace(rain, 5:9, NA), time = days)))
  x <- read_intensities(file, time = "day")
  expect_type(x, "double")
  expect_identical(century(above_two(x)), wanted)
  batch <- tail_batch(file, estimator = "gpd", threshold = 2, time = "day")
  expect_identical(unlist(return_level(batch, 100, unit = "year")[3:5]), wanted)
  expect_refused(read_intensities(file, time = "date"), "column")
})

test_that("a difftime is a number, in its own unit", {
  waits <- as.difftime(pareto(500), units = "hours")
  expect_identical(estimate(tail_fit(waits)), estimate(tail_fit(pareto(500))))
  fit <- tail_fit(waits, "gpd", threshold = as.difftime(120, units = "mins"))
  expect_identical(coef(fit), coef(above_two(pareto(500))))
  expect_identical(tail_batch(data.frame(g = 1, waits), by = "g")$gamma, tail_fit(waits)$gamma)
})
