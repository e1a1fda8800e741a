# The tail that a fit keeps, in the form that the core's likelihood reads.

# Down to the last kept rank that is at most `k`.
kept_tail <- function(fit, k = fit$k, sharp = FALSE) {
  if (owns_law(fit) && k == fit$k) {
    fit$law$tail
  } else if (is.null(fit$cells) || (tail_is_exact(fit) && !owns_law(fit))) {
    sketch_tail(fit, k, sharp)
  } else {
    cell_tail(fit, k)
  }
}

# The kept values are exact, and each of the others lies between two of them. That is the tests'
# likelihood. A `sharp` tail puts those at their mean, which gives the values' own likelihood more
# nearly.
sketch_tail <- function(fit, k, sharp) {
  sketch <- fit$sketch
  kept <- sketch$rank > fit$trim & sketch$rank <= k + 1
  x <- sketch$x[kept]
  last <- length(x)
  count <- diff(sketch$rank[kept]) - 1
  means <- if (sharp) sketch$between[kept][-1]
  known <- which(is.finite(means))
  low <- replace(x[-1], known, means[known])
  high <- replace(x[-last], known, means[known])
  weight <- c(fit$trim, rbind(1, count))
  list(
    low = c(x[1], rbind(x[-last], low)), high = c(Inf, rbind(x[-last], high)),
    weight = weight, squares = weight, origin = x[last], upper = Inf,
    offset = -sum((count * log(high - low))[high > low]), trimmed = fit$trim, whole = NaN
  )
}

cell_tail <- function(fit, k) {
  frame <- c(Filter(is.numeric, fit$frame), trim = fit$trim)
  if (k != fit$k) {
    frame$last <- max(frame$first, findInterval(k, fit$cells$rank))
    frame$edge <- min(fit$cells$low[frame$last], fit$cells$high[frame$last + 1], na.rm = TRUE)
  }
  list(cells = fit$cells, frame = frame)
}
