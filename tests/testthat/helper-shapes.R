# The shape model of vignette("method"), with whole matrices in place of its running sums, and a
# fine grid in place of its nodes. It is for positive values, of which a fit keeps those at `ranks`.

ref_blocks <- function(x, ranks) {
  x <- sort(x, decreasing = TRUE)
  n <- length(x)
  feet <- n
  for (rank in rev(ranks[ranks >= 5])) {
    if (feet[1] - rank >= max(4, feet[1] / 5)) feet <- c(rank, feet)
  }
  ends <- c(1, feet)
  hazard <- digamma(n + 1) - digamma(ends)
  span <- -diff(hazard)
  # The lowest block is never modelled.
  used <- seq_len(length(feet) - 1)
  top <- which(hazard[1] - hazard >= min(5, sum(span) - log(2)))[1]
  list(
    u = x[ends[-length(ends)]] / x[1], span = span[used], top = sum(span),
    count = (span^2 / -diff(trigamma(ends)))[used],
    t = (hazard[used] - span[used] / 2) - min(hazard),
    top_u = x[ends[top]] / x[1], top_hazards = hazard[c(1, top)]
  )
}

ref_trend <- function(t, rate) -log(1 - exp(-rate * t))

# The marginal likelihood of the blocks down to the `last`, against the flat prior; the
# posterior mean of the level, whose prior is flat; and y at the threshold.
ref_threshold <- function(scale, texture, blocks, last, constants) {
  used <- seq_len(last)
  rise <- -diff(scale$y(blocks$u[c(used, last + 1)]))
  if (!all(is.finite(rise))) {
    return(c(0, 0, 0))
  }
  count <- blocks$count[used]
  trend <- texture$trend * ref_trend(blocks$t[used], texture$rate)
  error <- log(rise / blocks$span[used] * count) - digamma(count) - constants$trend_mean * trend
  growth <- 1 + (constants$body_scatter * ref_trend(blocks$t[used], 0.5))^2
  cov <- diag(trigamma(count) + texture$scatter^2 * growth, last) +
    constants$trend_sd^2 * tcrossprod(trend)
  inverse <- solve(cov)
  level <- sum(inverse %*% error) / sum(inverse)
  misfit <- sum((error - level) * inverse %*% (error - level))
  jacobian <- (scale$slope(blocks$u) * blocks$u)[used] * -diff(log(blocks$u))[used] / rise
  scaled <- prod(jacobian * constants$free_range / sqrt(2 * pi))
  c(scaled * exp(-misfit / 2) / sqrt(det(cov) * sum(inverse)), level, -sum(rise))
}

# Each family has its scale y(u), that scale's slope, and the prior density, for a score.
ref_families <- function(blocks, constants) {
  span <- -diff(blocks$top_hazards)
  drop <- -log(blocks$top_u)
  faint <- function(slope) 1 / (1 + (constants$least_gamma / slope)^2)
  scale <- function(y, slope, density, shape) {
    list(y = y, slope = slope, density = function(at, ...) density(at), shape = function(at) shape)
  }
  list(
    pareto = function(score) scale(log, function(u) 1 / u, faint, "power"),
    tapered = function(score) {
      rate <- exp(constants$taper_mean + constants$taper_sd * score)
      density <- function(slope) dnorm(score) * faint(slope)
      scale(function(u) log(u) + rate * u, function(u) 1 / u + rate, density, "tapered")
    },
    truncated = function(score) {
      cut <- exp(constants$log_cut)
      alpha <- log((exp(span) + cut) / (1 + cut)) / drop
      lost <- stats::plogis(constants$log_cut + score)
      scale(
        function(u) -log(u^-alpha - lost), function(u) alpha / u / (1 - lost * u^alpha),
        function(slope) dnorm(score), "bounded"
      )
    },
    lognormal = function(score) {
      scores <- -qnorm(exp(-blocks$top_hazards))
      sd <- exp(score / 4) * drop / -diff(scores)
      mean <- -drop - sd * scores[2]
      above <- function(u) plnorm(u, mean, sd, lower.tail = FALSE)
      hazard <- function(u) dlnorm(u, mean, sd) / above(u)
      scale(function(u) -log(above(u)), hazard, function(slope) dnorm(score), "light")
    },
    weibull = function(score) {
      power <- exp(constants$weibull_mean + constants$weibull_sd * score) * span / drop / blocks$top
      scale(function(u) u^power / power, function(u) u^(power - 1), function(slope) {
        dnorm((log(power * slope * blocks$top) - constants$weibull_mean) / constants$weibull_sd)
      }, "light")
    },
    gpd = function(score) {
      gamma <- constants$gamma_mean + constants$gamma_sd * score
      bend <- (1 - exp(-gamma * span)) / (1 - blocks$top_u)
      list(
        y = function(u) log(pmax(0, 1 + bend * (u - 1))) / bend,
        slope = function(u) 1 / (1 + bend * (u - 1)),
        density = function(slope, threshold) {
          deviate <- (bend * slope - constants$gamma_mean) / constants$gamma_sd
          by_score <- span * exp(-gamma * span) / (1 - blocks$top_u)
          dt(deviate, 4) * by_score * slope / exp(bend * threshold)
        },
        shape = function(slope) {
          c("bounded", "light", "power")[1 + findInterval(bend * slope, c(-0.1, 0.1))]
        }
      )
    }
  )
}

ref_textures <- function(family, constants) {
  texture <- function(odds, scatter, rate = 1, trend = 1) {
    list(odds = odds + sum(constants[[family]]), scatter = scatter, rate = rate, trend = trend)
  }
  rates <- switch(family, pareto = c(0.5, 1, 2), lognormal = NULL, 1)
  rough <- if (family %in% c("weibull", "gpd")) constants$rough_linear else constants$rough_log
  c(
    list(texture(constants$exact, 0, trend = 0), texture(rough, constants$rough_scatter)),
    lapply(rates, function(rate) texture(-log(length(rates)), constants$smooth_scatter, rate))
  )
}

# One component's weight, under the name of its shape.
ref_component <- function(scale, texture, blocks, constants) {
  lasts <- which(cumsum(blocks$count) >= 10)
  found <- sapply(lasts, function(b) ref_threshold(scale, texture, blocks, b, constants))
  if (sum(found[1, ]) > 0) {
    slope <- exp(stats::weighted.mean(found[2, ], found[1, ]))
    density <- scale$density(slope, stats::weighted.mean(found[3, ], found[1, ]))
    weight <- exp(texture$odds) * density * sum(found[1, ])^constants$temper
    stats::setNames(weight, scale$shape(slope))
  }
}

ref_shapes <- function(x, ranks, constants, step = 0.07) {
  blocks <- ref_blocks(x, ranks)
  families <- ref_families(blocks, constants)
  weights <- unlist(lapply(names(families), function(family) {
    scores <- if (family == "pareto") 0 else seq(step / 3 - 4, 4, step)
    parts <- lapply(lapply(scores, families[[family]]), function(scale) {
      lapply(ref_textures(family, constants), ref_component, scale = scale, blocks, constants)
    })
    unlist(parts) * if (family == "pareto") 1 else step
  }))
  shapes <- factor(names(weights), c("power", "tapered", "light", "bounded"))
  c(proportions(tapply(weights, shapes, sum)))
}
