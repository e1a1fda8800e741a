fails <- function(x, check, ...) !check_ok(tail_fit(x, ...), check)

passing <- function(draw, samples = 40) {
  mean(seeded(1, replicate(samples, glance(tail_fit(draw()))$ok)))
}

test_that("light tails fail, and power laws pass", {
  passes <- function(draw) passing(function() draw(3000), 60)
  expect_lte(passes(rexp), 0.05)
  expect_lte(passes(rnorm), 0.05)
  expect_gte(passes(function(n) runif(n)^-0.5), 0.9)
  expect_gte(passes(function(n) rscg(n, scg_model("thermal", 2))), 0.9)
})

test_that("each check fails on its own fault, and not without it", {
  x <- pareto(5000)
  faults <- list(
    heavy_tail = log(x), plateau = ifelse(x > 20, 20 * (x / 20)^0.4, x),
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
  expect_match(moments(0.35), "the mean and the variance exist")
})

test_that("digitised and top-coded power laws pass", {
  passes <- function(draw) passing(draw, 30)
  expect_gte(passes(function() zeta_sample(1e4, 2, sample(1e6, 1))), 0.9)
  expect_gte(passes(function() pmin(round(rscg(1e4, scg_model("thermal", 2)) / 4e3), 255)), 0.9)
  expect_gte(passes(function() pmin(4e4 * (1 / runif(2e4) - 1)^0.4, 16e4)), 0.8)
})

test_that("dropped readings are noticed, and clipped ones are not taken for them", {
  noticed <- function(spoil) {
    mean(vapply(1:50, function(seed) fails(spoil(pareto(1e4, 2, seed)), "upper_end"), TRUE))
  }
  for (limit in c(1e2, 1e4, 1e5)) expect_gte(noticed(function(x) x[x < limit]), 0.85)
  expect_gte(noticed(function(x) round(x[x < 255])), 0.85)
  expect_lte(noticed(identity), 0.02)
  expect_identical(noticed(function(x) pmin(x, 1e4)), 0)
  expect_identical(noticed(function(x) 1e4 * tanh(x / 1e4)), 0)

  x <- pareto(1e4, 2)
  expect_match(printed(tail_fit(x[x < 1e4])), "tail_data(x, upper = )", fixed = TRUE)
  expect_true(glance(tail_fit(tail_data(x[x < 1e4], upper = 1e4)))$ok)
  expect_match(printed(tail_fit(tail_data(pmin(x, 1e4), upper = 1e4))), "clipped there and not")
})

test_that("an upper limit is not taken for an offset", {
  below <- function(x, upper) tail_data(x[x < upper], upper = upper)
  expect_gte(passing(function() below(1 / runif(1e4) - 1, 1000), 20), 0.85)
})

test_that("the size of a tail is what its weights and flags leave of it", {
  x <- descending(pareto(500))
  expect_true(fails(tail_data(x, censored = seq_along(x) %% 4 > 0), "tail_size", k = 80))
  expect_true(fails(tail_data(x, weights = replace(x^0, 9, 50)), "tail_size", k = 80))
  expect_false(fails(tail_data(x, weights = x^0.1), "tail_size", k = 80))
})

test_that("evidence decides if a tail is heavy, and the paper's rule is a note", {
  expect_gte(passing(function() runif(2000)^-0.2), 0.9)
  expect_gte(passing(function() rt(1e4, 3), 100), 0.7)
  expect_lte(passing(function() rlnorm(1e4)), 0.2)
  checks <- tail_fit(pareto(2000, 0.2))$diagnostics
  expect_identical(checks$check[checks$note], c("heavy_tail", "moments"))
  expect_match(printed(tail_fit(pareto(2000, 0.2))), "gamma is under 0.3")
})

test_that("the score for a heavy tail is that of its formula, on values and on bins", {
  x <- descending(gen_pareto(5000, 0.1))
  spacings <- 1:1000 * -diff(x[1:1001])
  depth <- mean(log(1:1000)) - log(1:1000)
  score <- sum(spacings * depth) / mean(spacings) / sqrt(sum(depth^2))
  heaviness <- function(data) tail_fit(data, k = 1000)$statistics$heaviness
  expect_equal(heaviness(x), score, tolerance = 0.03)
  expect_equal(heaviness(as_bins(x, seq(0, 30, 0.05))), score, tolerance = 0.15)
})

test_that("dirty tails fail, and the remedy that is named works", {
  x <- pareto(1e4)
  remedies <- list(
    list(x + 1000, "offset", "\"gpd\"", function(y) tail_fit(y, "gpd")),
    list(tapered(1e4, 100), "plateau", "\"cutoff\"", function(y) tail_fit(y, "cutoff")),
    list(x[x < 500], "upper_end", "\"truncated\"", function(y) tail_fit(y, "truncated")),
    list(c(x, 1e7, 2e7, 3e7), "outliers", "trim = 3", function(y) tail_fit(y, trim = 3)),
    list(seeded(2, rnorm(1e4, 1, 3)) - x, "heavy_tail", "`-x`", function(y) tail_fit(-y))
  )
  for (case in remedies) {
    checks <- tail_fit(case[[1]], saturation = "none")$diagnostics
    expect_match(checks$message[checks$check == case[[2]] & !checks$ok], case[[3]], fixed = TRUE)
    expect_equal(case[[4]](case[[1]])$gamma, 1, tolerance = 0.1)
  }
})

test_that("slow compression seldom leaves a silent miss", {
  silent <- function(seed, limit) {
    fit <- tail_fit(limit * atan(pareto(1e4, seed = seed) / limit))
    glance(fit)$ok && prod(fit$conf_int - 1) > 0
  }
  expect_lte(mean(mapply(silent, 1:60, c(100, 300, 1000))), 0.07)
})

test_that("real tails that end do not pass", {
  expect_false(glance(tail_fit(quakes$depth))$ok)
  expect_lt(tail_fit(quakes$depth, "gpd")$gamma, 0)
  flares <- tail_fit(scan(shared_file("clauset", "flares.txt"), quiet = TRUE))
  expect_match(printed(flares), "expects 10 observations above the largest")
})

test_that("a check that could not have failed cannot tell, and the fit still passes it", {
  verdict_of <- function(fit, check) fit$diagnostics$verdict[fit$diagnostics$check == check]
  short <- tail_fit(c(exp(c(5.1, 5.05, 5, 3.4, 3, 2.7)), 12 * ppoints(200)), "hill", 6)
  expect_gt(short$statistics$lower / short$statistics$upper, 1.5)
  expect_identical(verdict_of(short, "plateau"), "cannot tell")
  expect_true(check_ok(short, "plateau"))
  expect_no_match(printed(summary(short)), "flat across")
  expect_identical(verdict_of(tail_fit(pareto(5000), "hill", 2000), "plateau"), "passed")
})

test_that("the help has every check, and every threshold with a reason", {
  skip_if_not(nzchar(system.file("help", "roguetail.rdb", package = "roguetail")))
  page <- tools::Rd_db("roguetail")[["tail_diagnostics.Rd"]]
  text <- gsub("\\s+", " ", paste(as.character(page), collapse = ""))
  for (check in all_checks) {
    wanted <- c(
      sprintf("\\strong{\\code{%s}}", check$name),
      sprintf("\\emph{%s} = %g:", names(check$limits), signif(as.double(check$limits), 3))
    )
    expect_identical(Filter(function(part) !grepl(part, text, fixed = TRUE), wanted), character())
  }
})
