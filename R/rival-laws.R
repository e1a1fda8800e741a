# Likelihood comparisons of a power law with other tails, for tail_test().

# The tail as ranges of z = ln(x / threshold), each with a `count`, which is a weight if the data
# have those, and their `squares`. An exact value has equal ends. Nothing was recorded above `end`.
tail_cells <- function(fit) {
  cells <- if (tail_is_exact(fit)) sketch_ranges(fit) else cell_ranges(fit)
  structure(cells[cells$count > 0, ], end = max(cells$high))
}

sketch_ranges <- function(fit) {
  kept <- fit$sketch[fit$sketch$rank > fit$trim & fit$sketch$rank <= fit$k + 1, ]
  z <- log(kept$x) - log(fit$threshold)
  last <- length(z)
  count <- c(fit$trim, rep(1, last - 1), diff(kept$rank) - 1)
  data.frame(
    low = c(z[1], z[-last], z[-1]), high = c(Inf, z[-last], z[-last]), count, squares = count
  )
}

cell_ranges <- function(fit) {
  frame <- fit$frame
  cells <- fit$cells[tail_rows(fit), ]
  z <- function(x) log(x) - log(frame$edge)
  each <- cells$squares / (cells$seen + cells$censored)
  data.frame(
    low = c(z(cells$high[1]), z(cells$low), z(cells$low) / 2 + z(cells$high) / 2),
    high = z(c(frame$upper, cells$high, rep(frame$upper, nrow(cells)))),
    count = c(frame$trimmed, cells$seen, cells$censored),
    squares = c(frame$trimmed_squares, cells$seen * each, cells$censored * each)
  )
}

# The log-likelihood of one value in each cell, from the log tail function and log density of z.
cell_terms <- function(cells, log_tail, log_density) {
  log_between <- function(low, high) low + log(-expm1(pmin(high - low, 0)))
  terms <- log_between(log_tail(cells$low), log_tail(cells$high))
  exact <- cells$high - cells$low <= 1e-9 * cells$low
  terms[exact] <- log_density(cells$low[exact])
  terms <- terms - log_between(log_tail(0), log_tail(attr(cells, "end")))
  replace(terms, !is.finite(terms) | terms < -1e100, -1e100)
}

# The terms at the best value of a law's one parameter, whose logarithm lies within `ends`.
best_terms <- function(cells, terms_at, ends) {
  total <- function(log_value) sum(cells$count * terms_at(exp(log_value)))
  terms_at(exp(stats::optimize(total, ends, maximum = TRUE, tol = 1e-9)$maximum))
}

around_mean <- function(cells) log(stats::weighted.mean(cells$low, cells$count)) + c(-8, 16)

pareto_terms <- function(cells) {
  terms_at <- function(gamma) {
    cell_terms(cells, function(z) -z / gamma, function(z) -z / gamma - log(gamma))
  }
  best_terms(cells, terms_at, around_mean(cells))
}

# Rao and Scott's factor, by which weights raise the variance of a sum of `terms`. The top counts
# most and is seen least, so the factor is never taken to be under the weight of a reading there.
design_effect <- function(cells, terms) {
  top <- utils::head(order(cells$low, decreasing = TRUE), 5)
  max(
    sum(cells$squares * terms^2) / sum(cells$count * terms^2),
    sum(cells$squares[top]) / sum(cells$count[top])
  )
}

lognormal_test <- function(cells) {
  # The threshold lies `cut` standard deviations above the mean. Pareto is the limit of a high cut.
  log_s <- function(t) stats::pnorm(t, lower.tail = FALSE, log.p = TRUE)
  profile <- function(cut) {
    terms_at <- function(sd) {
      cell_terms(
        cells, function(z) log_s(cut + z / sd),
        function(z) stats::dnorm(cut + z / sd, log = TRUE) - log(sd)
      )
    }
    best_terms(cells, terms_at, around_mean(cells))
  }
  total <- function(v) sum(cells$count * profile(sinh(v)))
  best <- stats::optimize(total, c(-4, 6), maximum = TRUE)$maximum
  gaps <- pareto_terms(cells) - profile(sinh(best))
  ratio <- min(0, sum(cells$count * gaps))
  if (ratio < 0) ratio <- ratio / design_effect(cells, gaps)
  list(
    statistic = c(LR = -2 * ratio), estimate = c("log-likelihood ratio" = ratio),
    p.value = if (ratio == 0) 1 else stats::pchisq(-2 * ratio, 1, lower.tail = FALSE) / 2,
    alternative = "a log-normal tail fits better",
    method = "Likelihood ratio test of a power law against a log-normal tail"
  )
}

exponential_test <- function(cells) {
  top <- max(cells$low)
  # The excess over the threshold, in units of the largest value, which cannot overflow.
  excess <- function(z) exp(z - top) * -expm1(-z)
  terms_at <- function(mean) {
    log_tail <- function(z) -excess(z) / mean
    cell_terms(cells, log_tail, function(z) log_tail(z) + z - top - log(mean))
  }
  ends <- log(stats::weighted.mean(excess(cells$low), cells$count)) + c(-8, 24)
  gaps <- pareto_terms(cells) - best_terms(cells, terms_at, ends)
  ratio <- sum(cells$count * gaps)
  z <- ratio / sqrt(sum(cells$squares * (gaps - ratio / sum(cells$count))^2))
  ratio <- ratio * sum(cells$count) / sum(cells$squares)
  list(
    statistic = c(z = z), estimate = c("log-likelihood ratio" = ratio), p.value = stats::pnorm(z),
    alternative = "an exponential tail fits better",
    method = "Vuong's test of a power law against an exponential tail"
  )
}
