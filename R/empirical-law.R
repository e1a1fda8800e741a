# The law below a fit's threshold, read from the data that the fit keeps. See R/fitted-law.R.

interpolate <- function(from, to, at, ...) {
  if (length(unique(from)) < 2) NA * at else stats::approx(from, to, at, ...)$y
}

# Whether the fit keeps or uses levels of zero or less.
is_signed <- function(fit) owns_law(fit) && min(fit$sketch$x, fit$law$frame[1]) <= 0

wilson_interval <- function(p, n, z) {
  ends <- p + z^2 / (2 * n) + outer(z * sqrt(p * (1 - p) / n + (z / (2 * n))^2), c(-1, 1))
  cbind(p, pmin(pmax(ends / (1 + z^2 / n), 0), 1))
}

# Interpolates between ascending levels, each with the count above it: on log-log axes, unless the
# fit is `signed`.
# `size(p)` is the number of exact, unweighted readings that would know a share p as well.
interpolated_law <- function(levels, above, n, z, size, ties, signed) {
  scaled <- if (signed) identity else function(x) log(pmax(x, 0))
  places <- cummax(scaled(levels))
  wilson <- function(p) wilson_interval(p, size(p), z)
  list(
    log_tail = function(x) {
      counts <- expm1(interpolate(places, log1p(above), scaled(x), ties = ties))
      log(wilson(pmin(counts / n, 1)))
    },
    quantile = function(log_p) {
      counts <- n * wilson(exp(log_p))[, c(1, 3, 2), drop = FALSE]
      # An end of the interval may lie a little past the data, and stops at the last value.
      counts[, 2] <- pmin(counts[, 2], pmax(max(above), counts[, 1]))
      found <- interpolate(
        rev(log1p(above)), rev(places), log1p(counts),
        rule = 2:1, ties = "ordered"
      )
      matrix(if (signed) found else exp(found), ncol = 3)
    }
  )
}

# The value of rank r is exceeded by r - 1 others.
sketch_law <- function(fit, z) {
  sketch <- fit$sketch
  n <- fit$n
  kept <- rev(which(sketch$x < Inf))
  size <- function(p) n / share_inflation(fit, n * p)
  interpolated_law(sketch$x[kept], sketch$rank[kept] - 1, n, z, size, min, is_signed(fit))
}

cell_law <- function(fit, z) {
  cells <- fit$cells
  n <- fit$n
  levels <- rev(as.vector(rbind(cells$high, cells$low)))
  shares <- rev(as.vector(rbind(c(fit$frame$top_share, cells$share[-nrow(cells)]), cells$share)))
  sizes <- (1 - cells$share) / (cells$share * cells$variance)
  known <- is.finite(sizes) & sizes > 0
  size <- function(p) {
    place <- 1 + pmax(any(known), findInterval(p, cells$share[known]))
    c(n, sizes[known])[place] / share_inflation(fit, n * p)
  }
  kept <- levels > 0 | is_signed(fit)
  interpolated_law(levels[kept], n * shares[kept], n, z, size, "ordered", is_signed(fit))
}

# Puts back the readings above an upper limit. `unrecorded` is their number for each recorded one:
# the estimate, and the two ends of its interval.
uncut_law <- function(law, unrecorded) {
  by_column <- function(fun) do.call(cbind, lapply(1:3, fun))
  list(
    log_tail = function(x) {
      shares <- exp(law$log_tail(x))
      log(by_column(function(i) (shares[, i] + unrecorded[i]) / (1 + unrecorded[i])))
    },
    quantile = function(log_p) {
      by_column(function(i) {
        law$quantile(log(pmax(exp(log_p) * (1 + unrecorded[i]) - unrecorded[i], 0)))[, i]
      })
    }
  )
}

empirical_law <- function(fit, z, unrecorded) {
  law <- if (reads_cells(fit)) cell_law(fit, z) else sketch_law(fit, z)
  if (unrecorded[1] > 0) uncut_law(law, unrecorded) else law
}
