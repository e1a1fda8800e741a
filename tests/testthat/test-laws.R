test_that("each row is its law's literal maximum", {
  x <- seeded(2, rweibull(2000, 0.5))
  laws <- tail_laws(tail_fit(x, k = 600))
  starts <- list(
    pareto = 1, gpd = c(0.4, 3), cutoff = c(2, 10), weibull = c(0.5, 1), lognormal = c(1, 1),
    exponential = 4
  )
  for (law in names(starts)) {
    best <- ref_best(function(p) ref_loglik(law, x, 600, p), starts[[law]])
    row <- laws[laws$law == law, ]
    expect_lt(abs(row$logLik - best[length(best)]), 0.02)
    expect_equal(
      row$gamma, if (law %in% names(starts)[1:3]) best[1] else NA_real_,
      tolerance = 1e-3
    )
  }
  expect_named(laws, c("law", "gamma", "df", "logLik", "AIC", "p_value"))
  expect_setequal(laws$law, names(ref_tails))
  expect_equal(laws$AIC, sort(2 * laws$df - 2 * laws$logLik))
  for (law in c("gpd", "truncated")) {
    expect_equal(laws$AIC[laws$law == law], AIC(tail_fit(x, law, 600)), tolerance = 1e-5)
  }
  expect_equal(laws$logLik[laws$law == "pareto"], c(logLik(tail_fit(x, k = 600))))
})

test_that("it finds the cut-off in flares, and a Weibull tail for harmonics", {
  laws <- tail_laws(tail_fit(seeded(1, rharmonicgen(2e4, order = 3)), k = 5000))
  expect_identical(laws$law[1], "weibull")
  flares <- tail_fit(scan(shared_file("clauset", "flares.txt"), quiet = TRUE))
  laws <- tail_laws(flares)
  expect_setequal(laws$law[1:2], c("cutoff", "truncated"))
  expect_lt(max(laws$p_value[1:2]), 0.001)
  expect_identical(laws$p_value[laws$law == "cutoff"], tail_test(flares, "cutoff")$p.value)
  expect_lt(seeded(1, tail_test(flares, resamples = 19))$p.value, 0.01)
})

test_that("the zeta law is a row for whole numbers, and data below zero have two laws", {
  x <- zeta_sample(5000)
  fit <- tail_fit(x, "zeta", threshold = 1)
  laws <- tail_laws(fit)
  row <- laws[laws$law == "zeta", ]
  expect_equal(row$gamma, fit$gamma, tolerance = 1e-3)
  masses <- (2:1e6)^-(1 + fit$alpha)
  literal <- sum(log(masses[x[x > 1] - 1] / sum(masses)))
  expect_equal(c(logLik(fit), row$logLik), rep(literal, 2), tolerance = 1e-4)
  negative <- tail_fit(seeded(1, rexp(500) - 9), "gpd", 300)
  expect_identical(tail_laws(negative)$law, c("exponential", "gpd"))
  expect_refused(tail_test(negative, "lognormal"), "method")
  expect_refused(tail_test(tail_fit(pareto(500)), "zeta"), "method")
  expect_refused(tail_laws(pareto(50)), "argument")
})

test_that("the table is drawn for every kind of data, and leaves the generator alone", {
  withr::local_seed(1)
  state <- .Random.seed
  for (data in every_kind()) {
    laws <- tail_laws(tail_fit(data))
    plot <- autoplot(laws)
    expect_length(unique(plot$data$law), nrow(laws))
    expect_silent(ggplot2::ggplot_build(plot))
  }
  expect_identical(.Random.seed, state)
  expect_refused(autoplot(laws[c("law", "AIC")]), "argument")
})
