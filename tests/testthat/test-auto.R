# ?k_auto, step by step, for a sample without ties.
ref_auto <- function(x) {
  u <- ref_spacings(x)
  ends <- length(u)
  while ((left <- ends[1] - max(5, ceiling(ends[1] / 5))) >= 5) ends <- c(left, ends)
  starts <- c(0, utils::head(ends, -1)) + 1
  z <- log(mapply(function(a, b) sum(u[a:b]), starts, ends)) - digamma(ends - starts + 1)
  v <- trigamma(ends - starts + 1)
  p <- (starts + ends) / 2 / (length(u) + 1)
  priors <- rbind(c(0, 0, 0), c(0.4, 0.55, 0), c(-1.2, 0.55, 3.3))
  candidate <- function(blocks, shape, r) {
    i <- seq_len(blocks)
    h <- -log(1 - p[i]^r)
    design <- cbind(1, h, h * p[i]^r)
    prior <- diag(c(10, priors[shape, 2:3])^2)
    spread <- design %*% prior %*% t(design) + diag(v[i] + (shape > 1) * (0.02 * h)^2)
    error <- z[i] - design %*% c(z[1], priors[shape, 1], 0)
    gain <- (prior %*% t(design) %*% solve(spread))[1, ]
    likelihood <- -(determinant(2 * pi * spread)$modulus + sum(error * solve(spread, error))) / 2
    bonus <- sum(log(2 * pi * v[i]) / 2) - (shape > 1) * log(r / 0.4)^2
    c(theta = z[1] + sum(gain * error), V = 100 * (1 - sum(gain)), score = likelihood + bonus)
  }
  grid <- expand.grid(blocks = 2:length(z), shape = 1:3, r = 2^(-8:8 / 4))
  grid <- grid[grid$shape > 1 | grid$r == 1, ]
  fits <- as.data.frame(t(mapply(candidate, grid$blocks, grid$shape, grid$r)))
  weights <- function(lambda, mu, prior, temperature, e) {
    score <- fits$score + cumsum(lambda + mu * log(1 + 1 / (9 * v)))[grid$blocks] +
      prior[grid$shape] * (grid$shape > 1 | grid$blocks == length(z))
    exp((score - max(score)) / temperature) / fits$V^e
  }
  level <- weighted.mean(fits$theta, weights(0.83, 0.25, c(5, 4.5, 3), 1.15, 3))
  cautious <- weights(0.8, 0.125, c(1.4, 1.1, 1.1), 0.9, 1.6)
  d <- fits$theta - level
  s <- 0.9 * sqrt(weighted.mean(fits$V + d^2, cautious))
  lean <- max(-0.75, min(0.75, 0.8 * weighted.mean(d, cautious) / s))
  exp(level + c(0, lean - 1, lean + 1) * qnorm(0.975) * s)
}

test_that("the default is the method that its help describes", {
  for (x in list(pareto(300), burr(800, 0.5, -0.7), optical(1500))) {
    fit <- tail_fit(x)
    expect_equal(c(fit$gamma, fit$conf_int), ref_auto(x), tolerance = 1e-6)
  }
})

test_that("it beats the usual rule and covers the truth", {
  draw <- function(n) (1 / runif(n) - 1)^0.7
  methods <- list(default = list(), usual = list(k = "guillou_hall"))
  study <- seeded(1, tail_study(draw, 0.7, methods, n = 3000, samples = 150))
  expect_lt(study$rmse[1], 0.7 * study$rmse[2])
  expect_gt(study$coverage[1], 0.88)
})

test_that("rounding hardly moves it", {
  x <- pareto(2e4, 0.8)
  for (rounded in list(round(3 * x), signif(x, 2))) {
    expect_equal(tail_fit(rounded)$gamma, 0.8, tolerance = 0.05)
  }
})

test_that("it draws no random numbers", {
  x <- burr(500)
  expect_identical(seeded(1, c(tail_fit(x)$k, runif(1)))[2], seeded(1, runif(1)))
})

test_that("a named estimator is computed at the automatic k, with a wider interval", {
  x <- burr(3000)
  fit <- tail_fit(x, "qq")
  expect_identical(fit$k, tail_fit(x)$k)
  expect_equal(fit$gamma, ref_qq(x, fit$k))
  expect_gte(fit$se / fit$gamma, tail_fit(x)$se / tail_fit(x)$gamma)
})
