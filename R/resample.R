# Samples from a fit's power law, with the body of its own data, taken as those data were.

# A plan for draw_resample(). Its cost follows the number of cells.
resampling_plan <- function(fit) {
  # Ties below the tail matter only to a rule that chooses k.
  if (is.null(fit$frame) || (tail_is_exact(fit) && is.null(fit$selection))) {
    list(kind = "exact")
  } else if (has_kind(fit, "breaks")) {
    c(list(kind = "bins"), expected_bins(fit))
  } else {
    list(kind = "cells", sources = with_weights(fit, spread_sources(fit, cell_sources(fit))))
  }
}

# A list of `data` and its `trim`.
draw_resample <- function(fit, plan) {
  switch(plan$kind,
    exact = list(data = exact_resample(fit), trim = fit$trim),
    bins = {
      counts <- poisson_counts(plan$expected)
      data <- list(counts = counts, breaks = plan$breaks, upper = fit$frame$given$upper)
      list(data = new_tail_data(data), trim = sum(counts[plan$trimmed]))
    },
    cells = cell_resample(fit, plan$sources)
  )
}

exact_resample <- function(fit) {
  # At a given k the distance is free of gamma and of the body.
  if (is.null(fit$selection)) {
    return(1 / stats::runif(fit$k + 1))
  }
  rank <- stats::runif(fit$n_positive, 0, fit$n_positive)
  x <- exp(log(fit$threshold) + fit$statistics$hill * log(fit$k / rank))
  body <- fit$sketch[fit$sketch$rank > fit$k, ]
  low <- rank > fit$k
  x[low] <- exp(stats::approx(
    log(c(fit$k, body$rank)), log(c(fit$threshold, body$x)), log(rank[low]),
    rule = 2
  )$y)
  x
}

# The total is left free, which the distance does not notice, but stays within what can be counted.
poisson_counts <- function(expected) {
  as.double(stats::rpois(length(expected), expected * min(1, 0.99 * max_count / sum(expected))))
}

# The share of recorded readings above true levels in the tail, under its likeliest power law.
null_share <- function(fit, level) {
  frame <- fit$frame
  power <- function(x) exp((log(frame$edge) - log(x)) / fit$statistics$unrounded)
  cut <- power(frame$upper)
  fit$cells$share[frame$last] * pmax(power(level) - cut, 0) / (1 - cut)
}

expected_bins <- function(fit) {
  frame <- fit$frame
  breaks <- frame$given$breaks
  top <- if (fit$trim > 0) fit$cells$high[frame$first] else Inf
  body <- which(breaks < frame$edge)
  levels <- c(breaks[breaks >= frame$edge & breaks <= top & breaks < frame$upper], Inf)
  expected <- c(frame$given$counts[body], -diff(fit$n * null_share(fit, levels)))
  list(
    breaks = c(breaks[body], levels), expected = expected,
    trimmed = if (fit$trim > 0) length(expected)
  )
}

# A row for each way in which readings arise: from the law between `low` and `high`, or at one
# `value`. `weight` is the expected total, and `row` the nearest of the fit's cells.
cell_sources <- function(fit) {
  frame <- fit$frame
  rows <- frame$first:nrow(fit$cells)
  cells <- fit$cells[rows, ]
  in_tail <- rows <= frame$last
  low <- replace(ifelse(cells$low > 0, cells$low, cells$x / 2), sum(in_tail), frame$edge)
  top <- if (fit$trim > 0) cells$high[1] else frame$upper
  share <- ifelse(in_tail, null_share(fit, low), cells$share)
  share_above <- c(null_share(fit, top), share[-length(rows)])

  # The share that censoring has spared, below and above each cell's middle.
  middle <- sqrt(pmax(cells$low, low)) * sqrt(cells$high)
  at_risk <- frame$trimmed + cumsum(cells$seen + cells$censored) - cells$seen / 2
  spared <- rev(cumprod(rev(pmax(1 - cells$censored / at_risk, 0))))
  before <- c(spared[-1], 1)
  start <- frame$total * min(1, max(at_risk + cells$seen / 2) / frame$total / max(cells$share))
  at_middle <- ifelse(in_tail, null_share(fit, middle), (share + share_above) / 2)
  seen <- before * (share - at_middle) + spared * (at_middle - share_above)

  ranges <- data.frame(
    row = rows, low, high = c(top, low[-length(rows)]), value = NA, weight = start * pmax(seen, 0),
    censored = FALSE, trimmed = FALSE
  )
  flagged <- ranges
  flagged[c("value", "weight", "censored")] <- list(
    as_reading(fit, middle), start * at_middle * (before - spared), TRUE
  )
  trimmed <- ranges[1, ]
  trimmed[c("value", "weight", "trimmed")] <- list(
    frame$given$upper %||% Inf, start * spared[1] * share_above[1], TRUE
  )
  sources <- rbind(ranges, flagged, trimmed)
  sources[sources$weight > 0, ]
}

# A range with many readings for each value is split among its values, so that none is drawn alone.
spread_sources <- function(fit, sources) {
  cells <- fit$cells[sources$row, ]
  count <- sources$weight / weight_moments(fit)$mean[sources$row]
  summarised <- isTRUE(fit$frame$summarised)
  dense <- is.na(sources$value) & count > pmin(12 * cells$distinct, if (summarised) 100 else Inf)
  codes <- round((sources$high - sources$low) / fit$frame$step)
  on_codes <- is.finite(codes) & codes >= 1 & codes <= 4 * cells$distinct + 4
  # A summary does not know a range's values, so it is drawn as a pool's cells are.
  sources$pooled <- summarised & dense & !on_codes & cells$distinct > 1
  sites <- ifelse(dense, ifelse(on_codes, codes, ifelse(sources$pooled, 8, cells$distinct)), 1)
  from <- rep(seq_along(sites), sites)
  spread <- sources[from, ]
  along <- function(place) {
    share <- place / sites[from]
    ifelse(share == 0, spread$low, spread$low + share * (spread$high - spread$low))
  }
  within <- function(level) -expm1((log(spread$low) - log(level)) / fit$statistics$unrounded)
  place <- sequence(sites)
  part <- (within(along(place)) - within(along(place - 1))) / within(spread$high)
  spread$weight <- spread$weight * ifelse(sites[from] > 1, part, 1)
  value <- ifelse(sites[from] == 1, cells$x[from], as_reading(fit, along(place - 0.5)))
  spread$value[dense[from]] <- value[dense[from]]
  spread[c("low", "high")] <- list(
    along(place - 1), ifelse(sites[from] > 1, along(place), spread$high)
  )
  spread
}

# For each cell, the mean weight and its relative variance, among a few dozen or more neighbours.
weight_moments <- function(fit) {
  cells <- fit$cells
  group <- floor(log(cells$rank + 60) / log(1.3))
  pooled <- function(column) stats::ave(column, group, FUN = sum)
  mean <- pooled(cells$seen + cells$censored) / pooled(cells$count)
  list(mean = mean, spread = pmax(pooled(cells$squares) / pooled(cells$count) / mean^2 - 1, 0))
}

# Adds the `expected` count, and `each` reading's weight. Two weights match a mean and a variance.
with_weights <- function(fit, sources) {
  moments <- lapply(weight_moments(fit), `[`, sources$row)
  count <- sources$weight / moments$mean
  if (!has_kind(fit, "weights")) {
    return(cbind(sources, expected = count, each = 1))
  }
  heavy <- 1 / (1 + 4 * moments$spread)
  rbind(
    cbind(sources, expected = count * heavy, each = moments$mean * (1 + 2 * moments$spread)),
    cbind(sources, expected = count * (1 - heavy), each = moments$mean / 2)
  )
}

# The ends of a pooled source's readings lie one spacing inside its own.
pooled_rows <- function(x, counts, sources) {
  margin <- (sources$high - sources$low) / (counts + 1)
  highest <- ifelse(sources$pooled, sources$high - margin, x)
  x <- ifelse(sources$pooled, sources$low + margin, x)
  rows <- lapply(list(x = x, highest = highest, counts = counts), `[`, order(-x))
  rows$highest <- pmax(rows$x, pmin(rows$highest, c(Inf, utils::head(rows$x, -1))))
  rows
}

cell_resample <- function(fit, sources) {
  counts <- poisson_counts(sources$expected)
  fixed <- which(!is.na(sources$value) & counts > 0)
  ranges <- which(is.na(sources$value))
  drawn <- rep(ranges, counts[ranges])
  gamma <- fit$statistics$unrounded
  low <- log(sources$low[drawn])
  inside <- -expm1((low - log(sources$high[drawn])) / gamma)
  levels <- exp(low - gamma * log1p(-stats::runif(length(drawn)) * inside))
  given <- fit$frame$given
  x <- pmin(c(sources$value[fixed], as_reading(fit, levels)), given$upper %||% Inf)
  times <- c(counts[fixed], rep(1, length(drawn)))
  from <- c(fixed, drawn)
  data <- if (isTRUE(fit$frame$summarised)) {
    new_tail_data(c(given, pooled_rows(x, times, sources[from, c("low", "high", "pooled")])))
  } else if (length(fit$frame$kinds) == 0) {
    # They were drawn cell by cell, which the automatic rule would take for clustering.
    if (fit$methods$bias_aware) rep(x, times)[sample.int(sum(times))] else rep(x, times)
  } else {
    new_tail_data(c(given, list(
      x = x, counts = times, weights = sources$each[from], censored = sources$censored[from]
    )))
  }
  list(data = data, trim = sum(counts[sources$trimmed]))
}
