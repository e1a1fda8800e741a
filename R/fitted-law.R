# A fit as a distribution. `log_tail(x)` and `quantile(log_p)` each give a matrix of the estimate
# and the two ends of its interval, for readings as they were digitised. `smooth_tail()` and
# `smooth_quantile()` are for true levels. The fit `holds(x)` from `edge` up, where ln P(X > edge)
# is `log_share`. `unrecorded` is the number of readings above an upper limit for each recorded one,
# and `index` the extreme value index of the far end, with its interval. A law that ends far out
# says where it nears that end, as `log_end`, the logarithm of a chance.

# A `level` of 0 saves the work of the intervals.
fitted_law <- function(fit, level) {
  z <- stats::qnorm((1 + level) / 2)
  make <- if (inherits(fit, "scg_fit")) model_law else if (has_course(fit)) course_law else tail_law
  above <- make(fit, level, z)
  below <- empirical_law(fit, z, above$unrecorded)
  spliced <- function(part, input, is_above) {
    values <- matrix(NA_real_, length(input), 3)
    if (any(is_above)) values[is_above, ] <- above[[part]](input[is_above])
    if (!all(is_above)) values[!is_above, ] <- below[[part]](input[!is_above])
    values
  }
  level_of <- function(x) if (reads_cells(fit)) true_level(fit, x) else x
  smooth_tail <- function(level) spliced("log_tail", level, level >= above$edge)
  smooth_quantile <- function(log_p) spliced("quantile", log_p, log_p <= above$log_share)
  list(
    edge = above$edge, log_share = above$log_share, unrecorded = above$unrecorded[1],
    index = above$index, log_end = above$log_end,
    holds = function(x) level_of(x) >= above$edge,
    smooth_tail = smooth_tail, log_tail = function(x) smooth_tail(level_of(x)),
    smooth_quantile = smooth_quantile,
    quantile = function(log_p) {
      levels <- smooth_quantile(log_p)
      if (reads_cells(fit)) interval_readings(fit, levels) else levels
    }
  )
}

# The law above the threshold, and a column of working parameters for the estimate and for each
# point around it. `to` and `from` are the scale on which its errors add.
excess_law <- function(fit, level, edge) {
  if (owns_law(fit)) {
    theta <- if (level > 0) law_region(fit, level) else cbind(fit$law$estimate$theta)
    return(list(law = fit$law, theta = theta, to = identity, from = identity))
  }
  estimator <- fit$methods$estimator
  law <- list(
    name = estimator_traits(estimator)$law %||% "pareto",
    settings = c(fit$details, estimator$settings),
    frame = c(edge, min(2 * edge, .Machine$double.xmax))
  )
  ends <- if (level > 0) pmax(confint(fit, level = level), 1e-6 * fit$gamma)
  list(law = law, theta = rbind(1 / c(fit$gamma, ends), 0), to = log, from = exp)
}

# The least and the greatest of each row.
row_ranges <- function(values) {
  columns <- lapply(seq_len(ncol(values)), function(i) values[, i])
  cbind(do.call(pmin, columns), do.call(pmax, columns))
}

# The first column of `values` and their range, widened in quadrature by how far two `shifted`
# estimates lie from it.
combined_band <- function(values, shifted) {
  centre <- values[, 1]
  ends <- row_ranges(values)
  reach <- Mod(complex(real = ends - centre, imaginary = shifted - centre))
  band <- centre + reach * rep(c(-1, 1), each = length(centre))
  infinite <- rep(is.infinite(centre), 2)
  cbind(centre, matrix(replace(band, infinite, ends[infinite]), ncol = 2))
}

# A region has a hundred points, so a long input goes in pieces.
in_pieces <- function(fun, size = 5000) {
  function(input) {
    if (length(input) <= size) {
      return(fun(input))
    }
    do.call(rbind, lapply(split(input, (seq_along(input) - 1L) %/% as.integer(size)), fun))
  }
}

tail_law <- function(fit, level, z) {
  anchor <- tail_anchor(fit)
  excess <- excess_law(fit, level, anchor$edge)
  theta <- excess$theta
  count <- ncol(theta)
  ask <- function(input, inverse, columns = seq_len(count)) {
    core(core_law_values(excess$law, theta[, columns, drop = FALSE], input, inverse))
  }
  log_tails <- function(x) ask(matrix(x, length(x), count), FALSE)
  unrecorded <- c(anchor$share / expm1(-log_tails(anchor$upper)))
  log_share <- log(anchor$share + unrecorded) - log1p(unrecorded)
  shifts <- c(-1, 1) * z * anchor$se
  index <- core(core_law_quantities(excess$law, theta))$index
  list(
    edge = anchor$edge, log_share = log_share[1],
    unrecorded = c(unrecorded[1], range(unrecorded)), index = c(index[1], range(index)),
    log_tail = in_pieces(function(x) {
      values <- log_tails(x) + rep(log_share, each = length(x))
      pmin(combined_band(values, outer(values[, 1], shifts, `+`)), 0)
    }),
    quantile = in_pieces(function(log_p) {
      values <- ask(outer(log_p, log_share, `-`), TRUE)
      shifted <- ask(outer(log_p, log_share[1] + shifts, `-`), TRUE, c(1, 1))
      excess$from(combined_band(excess$to(values), excess$to(shifted)))
    })
  )
}
