literal <- function(x) {
  significant <- mean(sort(x, decreasing = TRUE)[seq_len(length(x) %/% 3)])
  c(
    significant = significant, abnormality = max(x) / significant,
    rogue_share = mean(x > 2 * significant),
    kurtosis = mean((x - mean(x))^4) / mean((x - mean(x))^2)^2, g2 = mean(x^2) / mean(x)^2
  )
}

doubts <- function(...) unname(attr(rogue_stats(...), "doubts"))

test_that("the five are their formulas, and have thermal light's known values", {
  x <- pareto(1000, 0.5) - 1.2
  expect_equal(unlist(rogue_stats(x)), literal(x))
  expect_equal(unlist(rogue_stats(rev(x) * 1e200)) / c(1e200, 1, 1, 1, 1), literal(x))
  thermal <- rogue_stats(qexp(ppoints(3e5)))
  known <- c(1 + log(3), exp(-2 * (1 + log(3))), 9, 2)
  expect_equal(unname(unlist(thermal[-2]) / known), rep(1, 4), tolerance = 0.005)
  expect_identical(dim(thermal), c(1L, 5L))
})

test_that("counts and weights stand for repeated readings", {
  x <- round(10 * pareto(999, 0.3))
  counted <- as_counts(x)
  expect_equal(unlist(rogue_stats(counted)), literal(x))
  expect_equal(unlist(rogue_stats(tail_data(counted$x, weights = counted$counts / 7))), literal(x))
})

test_that("it says which mean nothing for the tail", {
  expect_identical(doubts(seeded(1, rexp(5000))), rep("", 5))
  void <- "means nothing"
  expect_identical(doubts(pareto(5000, 2)), c(void, "grows with n", void, void, void))
  expect_identical(doubts(pareto(5000, 0.7)), c("", "grows with n", "", void, void))
  expect_identical(doubts(pareto(5000, 0.5))[4:5], c(void, "may mean nothing"))
  expect_match(printed(rogue_stats(pareto(5000, 0.7))), "Meaningless.*`g2` and `kurtosis`")
  expect_match(printed(rogue_stats(c(1, 2, 4))), "cannot be judged")
})

test_that("it says when saturation spoils them", {
  x <- pareto(5000, 0.4)
  over <- replace(x, x > 8, Inf)
  for (cut in list(pmin(x, 8), over, tail_data(x[x < 8], upper = 8))) {
    expect_match(doubts(cut), "spoilt by saturation")
  }
  expect_equal(unlist(rogue_stats(over)), literal(pmin(x, max(x[x <= 8]))))
  expect_match(printed(rogue_stats(over)), sprintf("Saturation cuts %d readings", sum(x > 8)))
  expect_no_match(printed(rbind(rogue_stats(over), rogue_stats(x))), "Saturation")
})

test_that("what has no such statistics is refused, or marked", {
  x <- pareto(100)
  expect_refused(rogue_stats(as_bins(x, c(1, 2, 5, 1e3))), "method", "Bins")
  expect_refused(rogue_stats(c(x, NA)), "missing")
  expect_refused(rogue_stats(c(x, -Inf)), "data", "-Inf")
  expect_refused(rogue_stats(1:2), "too_short")
  expect_match(printed(rogue_stats(c(x, NA), na.rm = TRUE)), "Left out 1 missing")
  expect_match(printed(rogue_stats(x - 20)), "NA.*subtract the baseline")
})

test_that("an offset does not pass for a huge alpha", {
  said <- printed(rogue_stats(1e4 + pareto(1e4, 0.5)))
  expect_no_match(said, "alpha")
  expect_match(said, "baseline, subtract it")
})
