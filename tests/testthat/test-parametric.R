cases <- list(
  list("gpd", gen_pareto(3000, 0.4)), list("gpd", gen_pareto(3000, -0.3)),
  list("gpd", gen_pareto(3000, 3)), list("cutoff", tapered(3000))
)

test_that("the Danish values are reproduced", {
  x <- danish()
  fit <- tail_fit(x, "gpd", threshold = 10)
  expect_equal(coef(fit), c(gamma = 0.49699, scale = 6.9755), tolerance = 1e-5)
  expect_identical(c(fit$threshold, fit$k), c(10, 109))
  expect_equal(c(logLik(fit)), -374.893, tolerance = 1e-6)
  expect_equal(quantile(fit, 0.99)$estimate, 27.290, tolerance = 2e-5)
  expect_equal(expected_shortfall(fit, 0.99)$estimate, 58.24, tolerance = 1e-4)
  at <- function(estimator) tail_fit(x, estimator, 109)$gamma
  expect_equal(at("gpd"), 0.47665, tolerance = 1e-5)
  expect_equal(c(at("moment"), at("truncated")), c(0.5408688, 0.6528774), tolerance = 1e-7)
})

test_that("each fit maximises its literal likelihood, with trimming too", {
  for (case in cases) {
    for (trim in c(0, 12)) {
      fit <- tail_fit(case[[2]], case[[1]], 1500, trim = trim)
      loglik <- function(p) ref_loglik(case[[1]], case[[2]], 1500, p, trim)
      best <- ref_best(loglik, coef(fit))
      expect_equal(unname(coef(fit)), best[1:2], tolerance = 1e-5)
      expect_lt(abs(logLik(fit) - best[3]), 1e-6)
      curvature <- optimHess(coef(fit), loglik, control = list(ndeps = 1e-5 * abs(coef(fit))))
      expect_equal(
        vcov(fit) / solve(-curvature), matrix(1, 2, 2),
        tolerance = 0.01, ignore_attr = TRUE
      )
    }
  }
})

test_that("truncated solves its equation, and trimming moves the end down to what is trusted", {
  x <- seeded(1, runif(2000, 0.01, 1)^-2)
  y <- log(descending(x))
  for (trim in c(0, 30)) {
    mean <- mean(y[(trim + 1):800]) - y[801]
    span <- y[801] - y[trim + 1]
    gap <- function(gamma) gamma + span / expm1(-span / gamma) - mean
    fit <- tail_fit(x, "truncated", 800, trim = trim)
    expect_equal(fit$gamma, uniroot(gap, c(0.5, 9), tol = 1e-12)$root, tolerance = 1e-6)
  }
  fit <- tail_fit(x, "truncated", 800)
  expect_equal(unname(c(coef(fit)[2], confint(fit, "end_point")[1])), rep(max(x), 2))
  expect_identical(predict(fit, 1.01 * max(x))$estimate, 0)
  expect_gt(predict(fit, 1.01 * max(x))$conf_high, 0)
})

test_that("intervals end where the literal profile has fallen by half a chi-squared quantile", {
  for (case in cases[-3]) {
    fit <- tail_fit(case[[2]], case[[1]], 600, level = 0.9)
    estimate <- coef(fit)
    fall <- function(held, value) {
      loglik <- function(other) {
        max(-1e9, ref_loglik(case[[1]], case[[2]], 600, replace(rep(other, 2), held, value)))
      }
      ends <- estimate[[3 - held]] * c(0.3, 3)
      c(logLik(fit)) - optimize(loglik, ends, maximum = TRUE, tol = 1e-9)$objective
    }
    ends <- confint(fit, names(estimate))
    expect_equal(unname(ends[1, ]), fit$conf_int)
    falls <- mapply(fall, c(1, 2, 1, 2), c(ends))
    expect_equal(falls, rep(qchisq(0.9, 1) / 2, 4), tolerance = 5e-3)
  }
})

test_that("moment is its formula, with the published error, and allows for trimming", {
  for (gamma in c(0.5, -0.4)) {
    x <- 5 + gen_pareto(2000, gamma)
    y <- log(descending(x)[1:300] / descending(x)[301])
    fit <- tail_fit(x, "moment", 300)
    g <- mean(y) + 1 - 0.5 / (1 - mean(y)^2 / mean(y^2))
    light <- (1 - g)^2 * (1 - 2 * g) * (1 - g + 6 * g^2) / ((1 - 3 * g) * (1 - 4 * g))
    expect_equal(c(fit$gamma, fit$se), c(g, sqrt(if (g > 0) 1 + g^2 else light) / sqrt(300)))
    expect_equal(fit$conf_int, g + c(-1, 1) * qnorm(0.975) * fit$se)
  }
  laws <- list(
    function(seed) pareto(800, 0.5, seed), function(seed) 50 + gen_pareto(800, -0.4, seed)
  )
  for (i in 1:2) {
    one <- function(seed) unlist(tail_path(laws[[i]](seed), "moment", 700, trim = 40)[3:4])
    fits <- sapply(1:300, one)
    expect_lt(abs(mean(fits[1, ]) - c(0.5, -0.4)[i]), 0.02)
    expect_equal(sd(fits[1, ]) / mean(fits[2, ]), 1, tolerance = 0.15)
  }
})

test_that("gpd is smooth through gamma = 0", {
  # Each sample has a mean square of nearly twice its squared mean, where gamma = 0 is the maximum.
  y <- qexp(ppoints(400))
  power <- uniroot(function(p) mean(y^(2 * p)) - 2 * mean(y^p)^2, c(0.9, 1.1), tol = 1e-14)$root
  fits <- lapply(power + c(-1e-7, 0, 1e-7), function(p) tail_fit(y^p, "gpd", threshold = 0))
  gamma <- vapply(fits, `[[`, 0, "gamma")
  expect_lt(abs(gamma[2]), 1e-6)
  expect_equal((gamma[3] - gamma[2]) / (gamma[2] - gamma[1]), 1, tolerance = 0.01)
  scale <- mean(y^power)
  expect_equal(c(logLik(fits[[2]])), sum(dexp(y^power, 1 / scale, TRUE)))
  expect_equal(quantile(fits[[2]], 0.999)$estimate, qexp(0.999, 1 / scale), tolerance = 1e-5)
  expect_identical(fits[[2]]$k, 400L)
})

test_that("fits do not depend on the unit or the order, nor gpd on an offset", {
  x <- tapered(1500)
  for (estimator in law_estimators) {
    fit <- tail_fit(x, estimator)
    for (unit in c(1e-280, 1e280)) {
      moved <- tail_fit(rev(x) * unit, estimator)
      expect_equal(
        moved[c("gamma", "conf_int", "k")], fit[c("gamma", "conf_int", "k")],
        tolerance = 1e-6
      )
      expect_equal(quantile(moved, 0.999)[2:4] / unit, quantile(fit, 0.999)[2:4], tolerance = 1e-5)
    }
  }
  for (k in list("auto", "stability", 1400)) {
    fit <- tail_fit(x, "gpd", k)
    for (offset in c(-3, -1e4)) {
      moved <- tail_fit(x + offset, "gpd", k)
      expect_equal(coef(moved), coef(fit), tolerance = 1e-6)
      expect_equal(
        quantile(moved, 0.999)[2:4] - offset, quantile(fit, 0.999)[2:4],
        tolerance = 1e-5
      )
      expect_equal(
        quantile(moved, 0.05)$estimate - offset, unname(quantile(x, 0.05)),
        tolerance = 0.01
      )
    }
  }
  expect_identical(tail_fit(x - 1e4, "gpd", threshold = -9990)$k, sum(x > 10))
  expect_refused(tail_fit(-x, "cutoff"), "too_short")
  expect_refused(tail_fit(x, "cutoff", threshold = -1), "argument")
  expect_refused(tail_fit(rep(-2, 50), "gpd"), "constant")
})

test_that("a path has the fit at each k", {
  x <- tapered(400)
  for (estimator in law_estimators) {
    path <- tail_path(x, estimator, trim = 2)
    for (k in c(12, 77, 399)) {
      fit <- tail_fit(x, estimator, k, trim = 2)
      expect_equal(unlist(path[path$k == k, 3:4]), unlist(fit[c("gamma", "se")]), tolerance = 1e-4)
    }
  }
  expect_identical(max(tail_path(x - 50, "gpd")$k), 399L)
  expect_named(tail_path(x, "cutoff", 99), c("k", "threshold", "gamma", "se", "cutoff", "boundary"))
})

test_that("a fit on a boundary says so", {
  on_bound <- function(fit, words) {
    expect_true(fit$details$boundary)
    expect_false(check_ok(fit, "bounds"))
    expect_match(printed(fit), words)
    fit
  }
  x <- sqrt(ppoints(500))
  uniform <- on_bound(tail_fit(x, "gpd", threshold = 0.5), "uniform law")
  expect_equal(c(uniform$gamma, logLik(uniform)), c(-1, -uniform$k * log(max(x) - 0.5)))
  heavier <- exp(0.2 * qexp(ppoints(500))^1.3)
  plain <- on_bound(tail_fit(heavier, "cutoff", 300), "no cut-off")
  expect_equal(
    coef(plain), c(gamma = tail_fit(heavier, k = 300)$gamma, cutoff = Inf),
    tolerance = 1e-6
  )
  expect_identical(on_bound(tail_fit(x, "truncated", 300), "no estimate")$conf_int[2], Inf)
  expect_true(glance(tail_fit(gen_pareto(2000, -0.3), "gpd"))$ok)
})

test_that("an end is no saturation, and a pile is", {
  for (estimator in c("gpd", "moment", "truncated")) {
    trims <- vapply(
      1:20, function(seed) tail_fit(seeded(seed, runif(1000)), estimator, 600)$trim, 0L
    )
    expect_identical(trims, integer(20))
  }
  x <- pareto(5000)
  piles <- list(pmin(x, 50), optical(5000, limit = 1e6), 50 * tanh(x / 50), pmin(round(x), 50))
  for (piled in piles) {
    expect_identical(tail_fit(piled, "gpd", 2000)$trim, detect_saturation(piled)$trim)
  }
  expect_identical(tail_fit(pmin(x, 50) - 60, "gpd")$trim, sum(x >= 50))
})

test_that("the likelihood reads every kind of cell", {
  x <- gen_pareto(600, 0.3) - 2
  expect_equal(
    coef(tail_fit(as_counts(round(x, 1)), "gpd", 300)), coef(tail_fit(round(x, 1), "gpd", 300))
  )
  above <- function(x, p) ref_tails$gpd(x, -2, p)
  density <- function(x, p) ref_density("gpd", x, -2, p)
  breaks <- c(-2, -1.5, -1, 0, 1, 3, Inf)
  counts <- tabulate(findInterval(x, breaks))
  limit <- seeded(2, rexp(600, 0.3)) - 2
  weights <- seeded(3, runif(600, 0.2, 1))
  kinds <- list(
    list(as_bins(x, breaks), function(p) sum(counts * log(-diff(c(above(breaks[-7], p), 0))))),
    list(tail_data(pmin(x, limit), censored = x > limit), function(p) {
      sum(log(ifelse(x > limit, above(limit, p), density(x, p))))
    }),
    list(tail_data(x, weights = weights), function(p) {
      sum(weights * log(density(x, p))) * sum(weights) / sum(weights^2)
    }),
    list(tail_data(x[x < 4], upper = 4), function(p) {
      sum(log(density(x[x < 4], p) / (1 - above(4, p))))
    })
  )
  for (kind in kinds) {
    fit <- tail_fit(kind[[1]], "gpd", threshold = -2)
    expect_equal(
      unname(c(coef(fit), logLik(fit))), ref_best(kind[[2]], coef(fit)),
      tolerance = 1e-4
    )
  }
  expect_refused(tail_fit(kinds[[2]][[1]], "moment"), "method")
})

test_that("the automatic tail length suits each law, and its interval holds the truth", {
  laws <- list(
    list("gpd", -0.25, function(seed) seeded(seed, rbeta(2000, 2, 4))),
    list("gpd", 1 / 3, function(seed) seeded(seed, rt(2000, 3))),
    list("gpd", 0.2, function(seed) round(2 * gen_pareto(2000, 0.2, seed))),
    list("moment", 0.5, function(seed) burr(2000, 0.5, seed = seed)),
    list("truncated", 2, function(seed) seeded(seed, runif(2000, 0.01, 1)^-2)),
    list("cutoff", 1, function(seed) tapered(2000, seed = seed))
  )
  for (law in laws) {
    fits <- lapply(1:40, function(seed) tail_fit(law[[3]](seed), law[[1]]))
    ends <- vapply(fits, `[[`, c(0, 0), "conf_int")
    expect_gte(mean(ends[1, ] < law[[2]] & law[[2]] < ends[2, ]), 0.9)
    expect_lt(median(ends[2, ] - ends[1, ]), 1)
  }
  errors <- vapply(1:100, function(seed) {
    x <- seeded(seed, runif(2000, 0.1, 1)^-2)
    c(tail_fit(x, "truncated")$gamma, tail_fit(x, "truncated", 1999)$gamma) - 2
  }, double(2))
  expect_lt(mean(abs(errors[1, ])) / mean(abs(errors[2, ])), 1.5)
  expect_lt(tail_fit(seeded(1, -rexp(2000)), "gpd")$k, 1000)
})

test_that("it is the rule that the vignette states", {
  for (seed in 1:8) {
    fit <- tail_fit(if (seed > 4) gen_pareto(800, 0.2, seed) else burr(800, 0.5, -2, seed), "gpd")
    path <- fit$selection$curve
    rule <- reference_trials(path$k, path$gamma, path$se^2)
    expect_equal(path$probability, rule$holds)
    expect_equal(fit$k, path$k[rule$used])
    expect_equal(fit$se, path$se[rule$used] * sqrt(rule$factor), tolerance = 1e-4)
  }
})

test_that("a law is judged by its own fit", {
  expect_false(check_ok(tail_fit(seeded(1, rnorm(3000)), "gpd", 2900), "law_fit"))
  expect_false(check_ok(tail_fit(round(gen_pareto(3000, 0.1)), "gpd", threshold = 1), "ties"))
  one <- function(seed) tail_test(tail_fit(tapered(600, seed = seed), "cutoff", 500))$p.value
  p <- vapply(1:100, one, 0)
  expect_lte(sum(p < 0.05), 9)
  expect_lt(mean(p), 0.7)
})

test_that("gamma may be negative in intervals, selectors, studies and plots", {
  withr::local_pdf(NULL)
  x <- 1 + gen_pareto(3000, -0.4)
  pickands <- est_custom(function(x, k, trim) {
    c(log2((x[k %/% 4] - x[k %/% 2]) / (x[k %/% 2] - x[k])), 0.1)
  })
  fits <- list(
    tail_fit(x, "gpd", "stability"), tail_fit(x, "moment", "stability"), tail_fit(x - 9, "gpd"),
    tail_fit(x, pickands, 2000, saturation = "none")
  )
  for (fit in fits) {
    expect_lt(abs(fit$gamma + 0.4), 0.2)
    expect_lt(fit$conf_int[1], fit$gamma)
    expect_identical(fit$alpha, Inf)
    expect_equal(diff(quantile(fit, c(0.5, 0.99))$estimate), 1.5, tolerance = 0.1)
    expect_silent(plot(fit))
    view <- ggplot2::layer_scales(autoplot(fit, "hill"))$y$range$range
    expect_lt(view[1], fit$gamma)
  }
  laws <- list(light = rexp, bounded = function(n) 1 - runif(n)^0.4)
  study <- seeded(1, tail_study(laws, c(0, -0.4), "gpd", 500, 40, k = c(200, 400)))
  expect_equal(study$rel_rmse, c(NA, NA, study$rmse[3:4] / 0.4))
  expect_true(all(study$coverage >= 0.8 & study$rmse < 0.1))
  expect_silent(plot(study))
})

test_that("the light laws are the maxima of their literal likelihoods, with profile intervals", {
  samples <- seeded(1, list(
    exponential = rexp(2000, 0.2), lognormal = rlnorm(2000, 1, 0.7),
    weibull = rweibull(2000, 0.6, 3)
  ))
  terms <- list("scale", c("meanlog", "sdlog"), c("shape", "scale"))
  for (i in 1:3) {
    law <- names(samples)[i]
    x <- samples[[i]]
    fit <- tail_fit(x, law, k = 1500)
    loglik <- function(p) ref_loglik(law, x, 1500, p)
    best <- ref_best(loglik, coef(fit))
    expect_named(coef(fit), terms[[i]])
    expect_equal(unname(c(coef(fit), logLik(fit))), best, tolerance = 1e-4)
    expect_equal(vcov(fit), solve(optimHess(coef(fit), function(p) -loglik(p))), tolerance = 1e-3)
    expect_identical(c(fit$gamma, fit$conf_int), c(0, 0, 0))
    expect_match(printed(fit), paste(c("Parameters from", terms[[i]]), collapse = ".*"))

    for (end in confint(fit)[1, ]) {
      rest <- coef(fit)[-1]
      held <- if (length(rest)) ref_best(function(p) loglik(c(end, p)), rest)[2] else loglik(end)
      expect_equal(2 * (c(logLik(fit)) - held), qchisq(0.95, 1), tolerance = 0.01)
    }
    level <- quantile(fit, 0.9999)$estimate
    expect_equal(0.75 * unname(ref_tails[[law]](level, fit$threshold, coef(fit))), 1e-4)
    expect_equal(tail_path(x, law, 1500)[[terms[[i]][1]]], coef(fit)[[1]])
  }
})

test_that("a light law chooses a threshold above a body that is not its own", {
  for (law in c("exponential", "weibull", "lognormal")) {
    tail <- seeded(1, if (law == "lognormal") rlnorm(3000) else 3 * rexp(3000))
    x <- seeded(2, sample(ifelse(tail > 2, tail, runif(3000, 1.5, 2))))
    fit <- tail_fit(x, law)
    expect_equal(fit$k, sum(x > 2), tolerance = 0.2)
    truth <- if (law == "lognormal") qlnorm(0.9999) else 3 * qexp(0.9999)
    expect_lt(prod(quantile(fit, 0.9999)[3:4] - truth), 0)
    expect_identical(tail_fit(1e6 * x, law)$k, fit$k)
  }
})

test_that("a light law says when it has become a power law", {
  x <- exp(gen_pareto(1000, 0.2) / 2)
  for (law in c("weibull", "lognormal")) {
    fit <- tail_fit(x, law, k = 500)
    expect_equal(fit$gamma, tail_fit(x, "hill", k = 500)$gamma, tolerance = 1e-5)
    expect_match(printed(fit), "the tail is a power law or heavier")
  }
})

test_that("every law that tail_laws() ranks can be fitted by its name", {
  laws <- tail_laws(tail_fit(zeta_sample(3000, 1.5), threshold = 2))
  expect_length(laws$law, 8)
  for (law in laws$law) {
    fit <- tail_fit(tail_data(zeta_sample(3000, 1.5), resolution = 1), law, threshold = 2)
    expect_identical(rownames(confint(fit)), names(coef(fit)))
    expect_output(print(fit), names(coef(fit))[1])
  }
})
