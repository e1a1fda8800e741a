withr::local_pdf(NULL)

expect_draws <- function(plot) {
  expect_s3_class(plot, "ggplot")
  expect_identical(class(plot$data), "data.frame")
  expect_silent(ggplot2::ggplotGrob(plot))
}

samples <- list(
  saturated = optical(3000, limit = 1e6), quantised = round(pareto(2000, 0.7)),
  tiny = pareto(13), over_range = c(Inf, Inf, pareto(500) * 1e-19)
)

test_that("a fit's page draws without a word, on awkward samples too", {
  for (x in samples) expect_silent(plot(tail_fit(x)))
  expect_silent(plot(tail_fit(samples$saturated, "gamma_mle", 500)))
  expect_draws(autoplot(tail_fit(1:3, k = 1), "hill"))
})

test_that("the tail plot holds the sample's own points, each in its range", {
  x <- samples$saturated
  fit <- tail_fit(x, k = 400)
  data <- autoplot(fit)$data
  expect_identical(data$x, descending(x)[data$rank])
  expect_identical(data$probability, data$rank / 3000)
  expect_equal(range(data$rank[data$range == "saturated"]), c(1, fit$trim))
  expect_true(all(data$x[data$range == "used"] > fit$threshold))
  path <- subset(autoplot(tail_fit(x, "qq", 400), "hill")$data, estimator == "qq")
  expect_equal(path$gamma[50], ref_qq(x, path$k[50], fit$trim))
})

test_that("each selector's evidence draws", {
  for (selector in quick_selectors()) {
    for (x in samples[c("saturated", "tiny")]) {
      expect_draws(autoplot(seeded(1, tail_fit(x, k = selector)), "selection"))
    }
  }
  states <- autoplot(tail_fit(samples$saturated, k = "stability"), "selection")$data$state
  expect_setequal(as.character(states), c("rejected", "accepted", "plateau"))
  expect_refused(autoplot(tail_fit(samples$tiny, k = 5), "selection"), "argument", "was given")
})

test_that("tables draw, and long ones are thinned without their ends", {
  for (table in list(tail_etf, tail_qq, tail_histogram, tail_mean_excess, tail_path)) {
    for (x in samples[c("quantised", "over_range")]) expect_draws(autoplot(table(x)))
  }
  x <- pareto(2e5)
  shown <- autoplot(tail_etf(x))$data$x
  expect_lt(length(shown), 1500)
  expect_identical(c(head(shown, 30), tail(shown, 30)), descending(x)[c(1:30, 2e5 - 29:0)])
  both <- autoplot(tail_path(x), other = tail_path(x, "qq"), type = "hill", k = 100)
  expect_identical(levels(both$data$estimator), c("hill", "other"))
  expect_draws(both)
  expect_refused(autoplot(tail_etf(x)[1]), "argument", "probability")
})

test_that("results of many fits draw", {
  expect_draws(autoplot(seeded(1, tail_compare(burr(500)))))
  batch <- tail_batch(list("600 nm" = samples$tiny, "650 nm" = samples$saturated, "700 nm" = 1))
  expect_identical(autoplot(batch)$data$id, c(600, 650))
  expect_silent(plot(tail_batch(samples)))
  methods <- list(hill = list(k = c(20, 50)), default = list(), own = function(x) 1.1)
  study <- seeded(1, tail_study(function(n) 1 / runif(n), 1, methods, c(200, 300), 5))
  expect_silent(plot(study))
  expect_draws(autoplot(study[study$method == "own", ]))
})

test_that("a model fit draws", {
  expect_silent(plot(scg_fit(samples$saturated, "thermal")))
  expect_silent(plot(scg_fit(samples$saturated, "thermal", list(gamma = 2), threshold = 6e3)))
})
