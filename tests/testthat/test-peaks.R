days <- daily(20)
flow <- as.vector(stats::filter(gen_pareto(length(days), 0.1), 0.6, "recursive"))

literal_peaks <- function(x, threshold, gap) {
  above <- which(x > threshold)
  runs <- split(above, cumsum(c(TRUE, diff(above) > gap)))
  unname(vapply(runs, function(run) run[which.max(x[run])], 0))
}

test_that("the peaks are those of the literal rule, and of the published count", {
  for (gap in c(1, 2, 7)) {
    places <- literal_peaks(flow, 5, gap)
    peaks <- tail_peaks(flow, 5, gap)
    expect_identical(list(peaks$x, peaks$time), list(flow[places], places))
    local <- as.POSIXct(format(days), "Europe/Berlin")
    long <- as.difftime(24 * gap, units = "hours")
    expect_identical(tail_peaks(tail_data(flow, time = local), 5, long)$time, local[places])
    listed <- seeded(1, sample(which(flow > 3)))
    found <- tail_peaks(tail_data(flow[listed], time = days[listed]), 5, gap)
    expect_equal(found$time, days[places])
  }
  expect_identical(tail_peaks(c(6, NA, 7, 8, 1, 9), 5)$x, c(6, 8, 9))
  expect_length(tail_peaks(fort_collins(), 0.395)$x, 891)
})

test_that("a fit of peaks knows the length of their record", {
  holed <- replace(flow, 1:1461, NA)
  peaks <- tail_peaks(tail_data(holed, time = days), 5, 3)
  fit <- tail_fit(peaks, "gpd", threshold = 5)
  p <- coef(fit)
  wanted <- 5 + p[["scale"]] * ((100 * length(peaks$x) / 16)^p[["gamma"]] - 1) / p[["gamma"]]
  found <- return_level(fit, 100, unit = "year")
  expect_equal(found$estimate, wanted)
  untimed <- tail_fit(tail_peaks(holed, 5, 3), "gpd", threshold = 5)
  expect_equal(return_level(untimed, 100, 365.25)[2:4], found[2:4])
  expect_output(print(peaks), "A run ends with 3 values.*16 years")

  # Near the threshold, nearly all of the error is that of the number of peaks.
  short <- 1.3 * 16 / length(peaks$x)
  width <- function(table) table$conf_high - table$conf_low
  fixed <- quantile(fit, 1 - 1 / 1.3)
  expect_gt(width(return_level(fit, short, unit = "year")), 2 * width(fixed))
})

test_that("the plot has the whole series, and every peak", {
  withr::local_pdf(NULL)
  peaks <- tail_peaks(tail_data(flow, time = days), 5)
  plot <- autoplot(peaks)
  expect_identical(plot$data$time, peaks$time)
  expect_identical(range(ggplot2::layer_data(plot, 1)$y), range(flow))
  expect_silent(plot(peaks))
  expect_silent(plot(tail_peaks(ts(flow, 1981, frequency = 365), 5)))
  expect_silent(plot(tail_peaks(c(1, 9, 1), 5)))
})

test_that("what has no peaks is refused by name", {
  expect_refused(tail_peaks(flow, 1e3), "k", "Choose one below")
  expect_refused(tail_peaks(flow), "argument", "threshold")
  expect_refused(tail_peaks(flow, 5, 0), "argument", "gap")
  expect_refused(tail_peaks(flow, 5, as.difftime(1, units = "days")), "argument", "needs the times")
  expect_refused(tail_peaks(as_counts(flow), 5), "method", "`counts`")
  peaks <- tail_peaks(flow, 5)
  peaks$record$step <- 0
  expect_refused(tail_fit(peaks), "data", "damaged")
})
