lead <- function(...) summary(tail_fit(...))$verdict

test_that("a printed fit leads with the kind of tail", {
  fit <- tail_fit(pareto(3000))
  expect_true(startsWith(printed(fit), summary(fit)$verdict))
  expect_match(summary(fit)$verdict, "probably a power law .*, and can be extrapolated to")
  expect_match(lead(gen_pareto(3e4, 0)), "probably lighter than any power law")
  expect_match(lead(gen_pareto(3000, 0), "hill"), "not clearly heavy: do not rely")
  expect_match(lead(tapered(5e4, 100)), "probably a power law that tapers off")
  expect_match(lead(gen_pareto(3000, -0.4), "gpd", 1000), "is bounded")
  expect_match(lead(gen_pareto(3000, 0), "gpd", 1000), "may be light or heavy")
  expect_match(lead(gen_pareto(3000, 0.4), "gpd", 1000), "is heavy")
  expect_match(summary(scg_fit(optical(2e4), "thermal"))$verdict, "follows the supercontinuum")
})

test_that("its reach is where the interval of a chance spans a factor of 100", {
  fit <- tail_fit(pareto(2000), k = 40)
  # Weissman's interval for ln of the chance, at a depth t above the threshold.
  z <- qnorm(0.975) / sqrt(40)
  span <- function(t) {
    sqrt((t / (1 - z) - t)^2 + 0.98 * z^2) + sqrt((t - t / (1 + z))^2 + 0.98 * z^2)
  }
  odds <- 50 * exp(uniroot(function(t) span(t) - log(100), c(1, 30))$root)
  said <- as.numeric(gsub(".* in |,| exceeds.", "", summary(fit)$verdict))
  expect_true(odds / 2.5 < said && said < 1.3 * odds)
})

said_value <- function(verdict) as.numeric(gsub(".*about |, which.*|,", "", verdict))
said_odds <- function(verdict) as.numeric(gsub(".*observation in | exceeds.*|,", "", verdict))

test_that("a failed fit is trusted only as far as the data speak for themselves", {
  x <- gen_pareto(3000, 0)
  expect_equal(said_value(lead(x, "hill")), sort(x, TRUE)[11], tolerance = 0.005)
  expect_identical(said_odds(lead(x, "hill")), 300)
})

test_that("a value that the data exceed is not called rarer than they show", {
  for (seed in 1:20) {
    x <- seeded(seed, abs(rt(2000, 4)))
    x[which.max(x)] <- 2 * max(x)
    verdict <- lead(x)
    expect_true(said_value(verdict) > max(x) || said_odds(verdict) <= 2000)
  }
})

test_that("it says what was seen, in words that suit any data", {
  skip_if_not_installed("MASS")
  crime <- tail_fit(MASS::Boston$crim)
  expect_match(summary(crime)$verdict, "values depend on their order")
  expect_no_match(printed(crime), "source|the run")
  expect_no_match(printed(plan_measurement(tail_fit(pareto(144)))), "pulse")
  expect_match(printed(tail_fit(faithful$eruptions, "gpd", 150)), "bounded, so it has every moment")
})

test_that("a short tail that is mostly censored is not called a power law", {
  skip_if_not_installed("MASS")
  skip_if_not_installed("survival")
  aids <- with(MASS::Aids2, tail_data(death - diag, censored = status == "A"))
  expect_match(lead(aids), "censored to show its kind: do not rely")
  curve <- survival::survfit(survival::Surv(death - diag, status == "D") ~ 1, MASS::Aids2)
  alive <- summary(curve, times = said_value(lead(aids)))$surv
  expect_equal(1 / said_odds(lead(aids)), alive, tolerance = 0.3)
  x <- pareto(5000)
  ends <- pareto(5000, 0.6, seed = 2)
  expect_true(check_ok(tail_fit(tail_data(pmin(x, ends), censored = x > ends)), "censoring"))
})
