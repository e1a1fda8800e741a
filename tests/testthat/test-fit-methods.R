test_that("the accessors agree with the fields", {
  for (fit in list(tail_fit(burr(2000)), tail_fit(burr(2000), k = 100, level = 0.8))) {
    expect_identical(coef(fit), c(gamma = fit$gamma))
    expect_equal(vcov(fit)[["gamma", "gamma"]], fit$se^2)
    expect_identical(nobs(fit), 2000L)
    expect_equal(c(confint(fit)), fit$conf_int)
    expect_equal(c(confint(fit, "alpha")), rev(1 / fit$conf_int))
    expect_gt(confint(fit, 1, level = 0.99)[2], fit$conf_int[2])
    expect_equal(unlist(tidy(fit)[-1]), c(fit$gamma, fit$se, fit$conf_int), ignore_attr = TRUE)
    expect_identical(glance(fit)$k, fit$k)
    expect_identical(as.data.frame(fit)$conf_high, fit$conf_int[2])
  }
  expect_identical(colnames(confint(fit)), c("10 %", "90 %"))
  expect_refused(confint(fit, "beta"), "argument")
})

test_that("tidy() and glance() follow broom, on batches too", {
  samples <- list(a = pareto(500), b = pareto(700, seed = 2), bad = 1)
  fit <- tail_fit(samples$a)
  expect_named(tidy(fit, conf.int = FALSE), c("term", "estimate", "std.error"))
  expect_identical(glance(fit)$nobs, 500L)
  batch <- tail_batch(samples)
  expect_equal(tidy(batch, conf.level = 0.95)[1, names(tidy(fit))], tidy(fit))
  expect_named(tidy(batch, FALSE), c("id", "term", "estimate", "std.error", "nobs"))
  expect_refused(tidy(batch, conf.level = 0.9), "argument", "`level`")
  expect_equal(
    unlist(glance(batch)[c("samples", "fitted", "p.value", "nobs")], use.names = FALSE),
    c(3, 2, tail_test(fit, tail_fit(samples$b))$p.value, 1200)
  )
  expect_identical(glance(batch[1, ])$gamma, fit$gamma)
  expect_refused(glance(batch["id"]), "argument", "whole table")
})

test_that("predict() takes newdata, and simulate() keeps its seed as stats does", {
  fit <- tail_fit(pareto(500))
  x <- c(5, 50)
  for (newdata in list(x, data.frame(energy = x), data.frame(id = 1:2, x))) {
    expect_identical(predict(fit, newdata = newdata), predict(fit, x))
  }
  expect_refused(predict(fit, newdata = data.frame(a = 1, b = 2)), "argument", "`x`")
  expect_refused(predict(fit, 1, newdata = 1), "argument", "one of")
  seed_of <- function(object, ...) seeded(1, attr(simulate(object, ...), "seed"))
  line <- lm(dist ~ speed, cars)
  expect_identical(seed_of(fit), seed_of(line))
  expect_identical(seed_of(fit, seed = 3), seed_of(line, seed = 3))
})

test_that("a lower tail is pointed to -x, and g(2) is kept for light", {
  expect_refused(tail_fit(pareto(50), tail = "lower"), "argument", "`-x`")
  expect_refused(tail_batch(list(pareto(50)), tail = "lower"), "argument", "`-x`")
  x <- optical(3000)
  expect_no_match(printed(summary(tail_fit(x))), "g(2)", fixed = TRUE)
  expect_match(printed(scg_fit(x, "thermal")), "g(2) is meaningless", fixed = TRUE)
})
