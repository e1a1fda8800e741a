# The shape model of vignette("method"), with whole matrices in place of its filter. It is for a
# short sample of positive values, of which a fit keeps every one.

ref_blocks <- function(x) {
  x <- sort(x, decreasing = TRUE)
  n <- length(x)
  feet <- n
  for (rank in (n - 1):5) {
    if (feet[1] - rank >= max(4, feet[1] / 5)) feet <- c(rank, feet)
  }
  hazard <- digamma(n + 1) - digamma(1:n)
  block <- findInterval(1:(n - 1), c(1, feet))
  count <- tabulate(block)
  list(
    count = count, x = x[feet], foot = hazard[feet], lowest = hazard[n],
    t = as.vector(tapply((hazard[-1] + hazard[-n]) / 2, block, mean)),
    log_slope = function(y) log(as.vector(rowsum(1:(n - 1) * -diff(y(x)), block))) - digamma(count)
  )
}

ref_approach <- function(rate) function(t) -log(1 - exp(-rate * t))

# The log marginal likelihood of the blocks down to the `last`; and in the top one, the posterior
# mean and variance of the coefficient, and the mean of the log slope.
ref_threshold <- function(part, blocks, last, constants) {
  t <- blocks$t[1:last] - blocks$lowest
  trend <- part$trend(t)
  noise <- trigamma(blocks$count[1:last]) + 1e-6 + part$scatter^2
  cov <- diag(noise, last) + part$sd^2 * tcrossprod(trend - trend[last])
  with_top <- part$sd^2 * (trend - trend[last])
  top <- part$sd^2
  for (b in seq_len(last)[-1]) {
    span <- t[b - 1] - t[b]
    change <- trend[b - 1] - trend[b]
    added <- part$wander^2 * span * matrix(c(change^2 / 3, change / 2, change / 2, 1), 2)
    added[1] <- added[1] + (part$level^2 + (part$body_level * ref_approach(0.5)(t[b]))^2) * span
    reaches <- cbind(1, trend - trend[b - 1]) * (1:last < b)
    cov <- cov + reaches %*% added %*% t(reaches)
    with_top <- with_top + reaches %*% added[, 2]
    top <- top + added[4]
  }
  error <- (blocks$log_slope(part$y) - part$fall(blocks$t))[1:last] - part$mean * trend
  # The level's prior is flat.
  inverse <- solve(cov)
  projection <- inverse - tcrossprod(rowSums(inverse)) / sum(inverse)
  misfit <- determinant(cov)$modulus + log(sum(inverse)) + sum(error * projection %*% error)
  c(
    log = last * log(constants$free_range / sqrt(2 * pi)) - misfit / 2,
    mean = part$mean + sum(with_top * projection %*% error),
    variance = top - sum(with_top * projection %*% with_top),
    slope = error[1] + part$mean * trend[1] - noise[1] * sum(projection[1, ] * error)
  )
}

ref_components <- function(blocks, constants) {
  smooth <- function(shape, odds, ...) {
    utils::modifyList(list(
      shape = shape, odds = odds, y = log, trend = ref_approach(1), fall = function(t) 0, mean = 0,
      sd = 1e-3, scatter = 0, level = 0, body_level = 0, wander = 0
    ), list(...))
  }
  rough <- function(part, odds = constants$rough) {
    wander <- constants$coefficient * (part$shape == "by index")
    part[c("odds", "scatter", "level", "wander")] <-
      list(part$odds + odds, constants$scatter, constants$level, wander)
    part
  }
  power <- function(...) smooth(..., body_level = constants$body_level)
  approach <- function(rate, odds = -log(3)) {
    with(constants, power(
      "power", odds,
      trend = ref_approach(rate), mean = power_mean, sd = power_sd
    ))
  }
  tapered <- function(hazard) {
    b <- c(which(blocks$foot <= hazard), length(blocks$foot))[1]
    slope <- exp(mean(utils::head(blocks$log_slope(log)[b:length(blocks$foot)], 3)))
    taper <- blocks$x[b] * exp(slope * (hazard - blocks$foot[b]))
    power("tapered", constants$tapered - log(7), y = function(x) log(x) + x / taper)
  }
  cut <- function(end) {
    rough(power("bounded", -log(6), fall = function(t) -log1p(exp(t - end))), constants$cut)
  }
  families <- with(constants, list(
    smooth("by index", gpd, y = identity, trend = identity, sd = gpd_sd),
    smooth("light", weibull, y = identity, trend = log, mean = weibull_mean, sd = weibull_sd),
    smooth("light", lognormal, mean = 1, trend = function(t) -t + stats::qnorm(exp(-t))^2 / 2)
  ))
  c(
    families, lapply(families, rough), lapply(c(0.5, 1, 2), approach),
    list(smooth("power", constants$pareto)),
    list(rough(approach(1, 0), constants$rough_power)),
    lapply(blocks$foot[1] + -4:2, tapered), lapply(blocks$foot[1] + -5:0, cut)
  )
}

ref_shapes <- function(x, constants) {
  blocks <- ref_blocks(x)
  shapes <- c("power", "tapered", "light", "bounded")
  weights <- vapply(ref_components(blocks, constants), function(part) {
    lasts <- which(cumsum(blocks$count) >= 10)
    found <- vapply(lasts, function(b) ref_threshold(part, blocks, b, constants), double(4))
    each <- exp(found[1, ] + constants$whole * (lasts == max(lasts)))
    index <- stats::weighted.mean(found[2, ], each)
    sd <- sqrt(stats::weighted.mean(found[3, ] + (found[2, ] - index)^2, each))
    below <- stats::pnorm(c(-0.1, 0.1), index, sd)
    by_index <- c(1 - below[2], 0, diff(below), below[1])
    faint <- part$shape != "bounded" && stats::weighted.mean(found[4, ], each) < log(0.1)
    own <- shapes == if (faint) "light" else part$shape
    share <- if (part$shape == "by index") by_index else own
    share * exp(part$odds) * sum(each)^constants$temper
  }, double(4))
  stats::setNames(proportions(rowSums(weights)), shapes)
}
