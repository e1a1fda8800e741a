fails <- function(x, check, ...) !check_ok(tail_fit(x, ...), check)

test_that("light tails fail, and power laws pass", {
  passes <- function(draw) mean(seeded(1, replicate(60, glance(tail_fit(draw(3000)))$ok)))
  expect_lte(passes(rexp), 0.05)
  expect_lte(passes(rnorm), 0.05)
  expect_gte(passes(function(n) runif(n)^-0.5), 0.9)
  expect_gte(passes(function(n) rscg(n, scg_model("thermal", 2))), 0.9)
})

test_that("each check fails on its own fault, and not without it", {
  x <- pareto(5000)
  faults <- list(
    heavy_tail = x^0.2, plateau = ifelse(x > 20, 20 * (x / 20)^0.4, x),
    ties = 2^floor(log2(pmin(x, 300))),
    clustering = pmax(x, 0.9 * c(0, x[-5000])), agreement = ifelse(x > 100, x^3, x),
    exponential = 1 + log(x)^1.3
  )
  for (check in names(faults)) {
    expect_true(fails(faults[[check]], check, k = 1000, saturation = "none"), info = check)
    expect_false(fails(x, check, k = 1000), info = check)
  }
  expect_true(fails(x, "tail_size", k = 20))
  expect_false(fails(sort(x), "clustering"))
})

test_that("the moments follow alpha", {
  moments <- function(gamma) printed(tail_fit(ppoints(5000)^-gamma, k = 4000))
  expect_match(moments(2), "the mean and the variance do not exist")
  expect_match(moments(1), "the mean may not exist")
  expect_match(moments(0.7), "the mean exists but the variance does not")
  expect_match(moments(0.35), "and so does g(2)", fixed = TRUE)
})
