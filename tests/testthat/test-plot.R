skip_on_cran()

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

y_view <- function(plot) ggplot2::ggplot_build(plot)$layout$panel_params[[1]]$y.range

test_that("a path that collapses at the top stays in view, under its thresholds", {
  x <- pareto(1e4, seed = 3)
  x <- x[x < 300]
  fit <- tail_fit(x, k = 3000, saturation = "none")
  for (plot in list(autoplot(fit, "althill"), autoplot(tail_path(x, saturation = "none")))) {
    expect_lt(y_view(plot)[1], min(plot$data$gamma))
    axis <- ggplot2::ggplot_build(plot)$layout$panel_params[[1]]$x.sec
    expect_true(all(figure(descending(x)[c(11, 1001)]) %in% axis$get_labels()))
  }
})

test_that("the tail has most of the axis, however near zero the readings come", {
  points <- autoplot(tail_fit(-diff(log(EuStockMarkets[, "DAX"]))))$data
  span <- function(x) diff(range(log(x)))
  expect_gt(span(points$x[points$range == "used"]) / span(points$x), 0.6)
})

test_that("the QQ envelope is that of the order statistics", {
  fit <- tail_fit(pareto(2000), k = 500, level = 0.9)
  envelope <- autoplot(fit, "qq")$layers[[1]]$data
  rank <- round(2000 * exp(-envelope$theoretical))
  level <- function(chance) fit$threshold * qbeta(chance, rank, 501 - rank)^-fit$gamma
  expect_equal(envelope[c("low", "high")], data.frame(low = level(0.95), high = level(0.05)))
})

test_that("a page is one object, and takes a title", {
  fit <- tail_fit(samples$saturated)
  page <- autoplot(fit, "all")
  expect_draws(page)
  size <- function(plot) {
    file <- withr::local_tempfile(fileext = ".pdf")
    ggplot2::ggsave(file, plot, width = 7, height = 6, compress = FALSE)
    file.size(file)
  }
  expect_gt(size(page), size(autoplot(fit, "etf")) + size(autoplot(fit, "selection")))
  expect_silent(plot(fit, main = "x"))
  expect_identical(ggplot2::last_plot()$labels$title, "x")
  expect_identical(ggplot2::last_plot()$data, page$data)
  plot(tail_etf(samples$tiny), xlab = "energy")
  expect_identical(ggplot2::last_plot()$labels$x, "energy")
  expect_refused(plot(fit, xlab = "energy"), "argument", "`type`")
  expect_refused(plot(fit, col = 2), "argument", "autoplot")
  expect_refused(plot(tail_path(samples$tiny), lwd = 2), "argument", "autoplot")
})

test_that("a theme that the user has set is left alone", {
  fit <- tail_fit(samples$saturated)
  before <- ggplot2::theme_set(ggplot2::theme_dark())
  withr::defer(ggplot2::theme_set(before))
  expect_length(autoplot(fit)$theme, 0)
  expect_silent(plot(fit))
  expect_identical(ggplot2::theme_get(), ggplot2::theme_dark())
})

test_that("the default stands beside the procedures, and tables have their other views", {
  x <- burr(500)
  shown <- autoplot(seeded(1, tail_compare(x)))$data
  fit <- tail_fit(x)
  expect_equal(
    unlist(shown[11, c("gamma", "conf_low", "conf_high")], use.names = FALSE),
    c(fit$gamma, fit$conf_int)
  )
  expect_draws(autoplot(tail_mean_excess(x), "log"))
  expect_draws(autoplot(tail_mean_excess(tail_data(x, weights = x))))
  bars <- tail_histogram(x, scale = "linear")
  expect_equal(autoplot(bars)$data$height, bars$count[bars$count > 0])
  expect_draws(autoplot(bars, "semilog"))
})
