# Simulated regressions with known conditional quantiles: a noise, shifted and scaled by an effect.

# Each noise is its quantile function of the chance of exceeding, with its gamma where the law above
# some threshold is exactly generalised Pareto.
gpd_noise <- function(gamma) list(q = function(p) (p^-gamma - 1) / gamma, gamma = gamma)

# A uniform body under a tail that holds a fifth.
spliced_noise <- function(gamma) {
  list(
    q = function(p) ifelse(p < 0.2, 4 + ((5 * p)^-gamma - 1) / gamma, 5 * (1 - p)), gamma = gamma
  )
}

upper_quantile <- function(quantile, ...) list(q = function(p) quantile(p, ..., lower.tail = FALSE))

tuning_noises <- list(
  "GPD 0.15" = gpd_noise(0.15), "spliced 0.4" = spliced_noise(0.4),
  "Student 3" = upper_quantile(qt, 3),
  "gamma 2" = upper_quantile(qgamma, 2), "logistic" = upper_quantile(qlogis),
  "log-normal 1" = upper_quantile(qlnorm), "Frechet 0.7" = list(q = function(p) (-log1p(-p))^-0.7)
)

reported_noises <- list(
  "GPD 0.3" = gpd_noise(0.3), "GPD -0.15" = gpd_noise(-0.15), "GPD 1.5" = gpd_noise(1.5),
  "spliced 0.1" = spliced_noise(0.1), "Student 5" = upper_quantile(qt, 5),
  "Weibull 0.7" = upper_quantile(qweibull, 0.7), "log-normal 0.5" = upper_quantile(qlnorm, 0, 0.5),
  "normal" = upper_quantile(qnorm)
)

# `slopes` are the true coefficients of ln(scale), but for its intercept.
effects <- list(
  linear = list(
    formula = y ~ x, draw = function(n) data.frame(x = runif(n, -1, 1)), slopes = 0.6,
    at = data.frame(x = c(-0.9, 0, 0.9)), shift = function(d) 0, scale = function(d) exp(0.6 * d$x)
  ),
  seasonal = list(
    formula = y ~ cospi(2 * day / 365) + sinpi(2 * day / 365), slopes = c(0.4, -0.2),
    draw = function(n) data.frame(day = seq_len(n)), at = data.frame(day = c(0, 90, 180)),
    shift = function(d) 10 + 3 * sinpi(2 * d$day / 365),
    scale = function(d) exp(0.4 * cospi(2 * d$day / 365) - 0.2 * sinpi(2 * d$day / 365))
  ),
  factor = list(
    formula = y ~ site, slopes = c(1, -0.5, 0), at = data.frame(site = factor(1:3)),
    draw = function(n) data.frame(site = factor(sample(4, n, TRUE, 4:1))),
    shift = function(d) c(0, 2, 0, 1)[d$site], scale = function(d) exp(c(0, 1, -0.5, 0)[d$site])
  )
)

simulated <- function(effect, noise, n, chances = runif(n)) {
  data <- effect$draw(n)
  data$y <- effect$shift(data) + effect$scale(data) * noise$q(chances)
  data
}

# For the quantiles that 1 row in n, and 1 in 10 n, exceeds: the error of the logarithm of their
# height over the median, whether the interval covers, and its half-width on that scale.
quantile_scores <- function(fit, effect, noise, n) {
  p <- 1 / c(n, 10 * n)
  found <- suppressWarnings(quantile(fit, p, effect$at, lower.tail = FALSE))
  at <- effect$at[rep(seq_len(nrow(effect$at)), each = 2), , drop = FALSE]
  true_at <- function(p) effect$shift(at) + effect$scale(at) * noise$q(p)
  height <- function(x) log(pmax(1e-3, (x - true_at(0.5)) / (true_at(p) - true_at(0.5))))
  c(
    squared = mean(height(found$estimate)^2),
    covers = mean(height(found$conf_low) <= 0 & height(found$conf_high) >= 0),
    half_width = mean(height(found$conf_high) - height(found$conf_low)) / 2,
    score = mean(
      height(found$conf_high) - height(found$conf_low) +
        40 * (pmax(0, height(found$conf_low)) + pmax(0, -height(found$conf_high)))
    )
  )
}

covered <- function(ends, truth) mean(ends[, 1] <= truth & truth <= ends[, 2])
