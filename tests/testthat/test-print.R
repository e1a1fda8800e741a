test_that("a printed fit gives the data, the estimate and a verdict", {
  x <- pmin((1:2000 / 2001)^-2, 1e4)
  text <- printed(tail_fit(x, k = 420))
  expect_match(text, "Tail index from 2,000 observations (Hill, k = 420)", fixed = TRUE)
  row <- ref_hill(x, 420, 20) * (1 + c(0, -1.96, 1.96) / 20)
  expect_match(text, sprintf("95%% interval gamma %.2f %.2f to %.2f", row[1], row[2], row[3]))
  expect_match(text, "Used 400 values from 22.7 to 9,080.", fixed = TRUE)
  expect_match(text, "clipped at 10,000: the top 20 values were trimmed")
  expect_match(text, "No check failed")
})

test_that("a summary is silent until printed, and then shows every check", {
  fit <- tail_fit(pareto(2000))
  expect_silent(details <- summary(fit))
  expect_match(printed(details), "do not cluster")
  expect_false(grepl("do not cluster", printed(fit)))
})

test_that("figures keep three digits, and more where an interval needs them", {
  expect_identical(
    figure(c(2, 0.49999, 99.96, 6141, 999999, 1.234e-7, -1234, Inf)),
    c("2.00", "0.500", "100", "6,140", "1e+06", "1.23e-07", "-1,230", "Inf")
  )
  expect_identical(interval_figures(c(2, 1.9988, 2.0012)), c("2.000", "1.999", "2.001"))
  expect_identical(interval_figures(1e9 + c(20, 0, 50))[3], "1000000050")
  expect_identical(interval_figures(1e6 + c(-90, -539, 402)), c("999910", "999461", "1000402"))
})
