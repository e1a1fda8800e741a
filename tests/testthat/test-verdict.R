lead <- function(...) summary(tail_fit(...))$verdict

test_that("a printed fit leads with the kind of tail", {
  fit <- tail_fit(pareto(3000))
  expect_true(startsWith(printed(fit), summary(fit)$verdict))
  expect_match(summary(fit)$verdict, "looks like a power law, and can be extrapolated to")
  expect_match(lead(gen_pareto(3000, 0)), "not clearly heavy: do not rely")
  expect_match(lead(tapered(1e4, 100)), "may not settle|ends or fades")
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
