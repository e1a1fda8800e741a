#' Tables for looking at a tail
#'
#' The data behind the four classical pictures of a tail. Each has an [autoplot()][tail_plots]
#' method. Zeros, negatives and over-range readings (`Inf`) count in \eqn{n} and in the ranks. They
#' have no place on a logarithmic axis, so they get no row, except in linear bins.
#'
#' For a [tail_data()], shares allow for weights and censoring, and are those of the recorded
#' observations. `tail_etf()` and `tail_qq()` then have a row for each distinct value, or for each
#' bin at its lower edge.
#'
#' @inheritParams tail_fit
#' @param bins A whole number up to 1,000,000: the number of bins.
#' @param scale A string: `"log"` for bins that are equal in \eqn{\ln x}, or `"linear"`.
#' @return A data frame, with the function's name as its first class.
#' * `tail_etf()`, the empirical survival function, has a row for each distinct value, the
#'   largest first: `x`; `count`, the number of values at or above it; and `probability`, that over
#'   \eqn{n}. On log-log axes a power law has slope \eqn{-\alpha}.
#' * `tail_qq()`, the Pareto QQ plot, has a row for each value: its `rank` \eqn{i}; `theoretical`,
#'   \eqn{-\ln(i / n)}; and `log_x`. A power law has slope \eqn{\gamma}.
#' * `tail_histogram()` has a row for each bin: `lower`, `upper`, `mid`, `count`, `share` (of
#'   \eqn{n}) and `density` (the share over the width in \eqn{x}). A bin includes its lower edge.
#'   The density has slope \eqn{-(\alpha + 1)} on log-log axes; the share in logarithmic bins has
#'   slope \eqn{-\alpha}.
#' * `tail_mean_excess()` has a row for each distinct `threshold`: `k`, the number of values above
#'   it, their `mean_excess` over it, and its `se` (`NA` with weights). Over-range readings are
#'   treated as censored at the largest finite one. A power law with \eqn{\gamma < 1} has slope
#'   \eqn{\gamma / (1 - \gamma)}.
#' @references [Rácz and others (2020)][roguetail-package], section 3.
#' @name tail_tables
#' @examples
#' set.seed(1)
#' x <- rparetotail(1000, gamma = 0.5)
#' head(tail_etf(x))
#' head(tail_qq(x))
#' tail_histogram(x, bins = 5)
#' plot(tail_mean_excess(x))
NULL

# The distinct positive values or bins, descending, with the last rank and the share of each.
ranked_runs <- function(sample) {
  runs <- core(core_runs(sample$handle))
  runs$rank <- as_count(runs$rank, sample)
  runs
}

#' @rdname tail_tables
#' @export
tail_etf <- function(x, ..., na.rm = FALSE) { # nolint: object_name_linter.
  check_no_dots(...)
  sample <- open_sample(x, na.rm)
  on.exit(close_sample(sample))
  runs <- ranked_runs(sample)
  new_table(list(x = runs$x, count = runs$rank, probability = runs$share), "tail_etf")
}

#' @rdname tail_tables
#' @export
tail_qq <- function(x, ..., na.rm = FALSE) { # nolint: object_name_linter.
  check_no_dots(...)
  sample <- open_sample(x, na.rm)
  on.exit(close_sample(sample))
  points <- if (is.list(sample$data)) {
    ranked_runs(sample)
  } else {
    rank <- (sample$over_range + 1L):sample$positive
    list(x = sorted_values(sample, rank[1]), rank = rank, share = rank / sample$n)
  }
  columns <- list(rank = points$rank, theoretical = -log(points$share), log_x = log(points$x))
  new_table(columns, "tail_qq")
}

# These two need each observation's own value.
require_values <- function(sample, what) {
  if (any(c("breaks", "censored") %in% data_kinds(sample$data))) {
    fail("method", what, "cannot honour bins or censoring. Use tail_etf() or tail_qq().")
  }
}

#' @rdname tail_tables
#' @export
tail_mean_excess <- function(x, ..., na.rm = FALSE) { # nolint: object_name_linter.
  check_no_dots(...)
  sample <- open_sample(x, na.rm)
  on.exit(close_sample(sample))
  require_values(sample, "tail_mean_excess()")
  columns <- core(core_mean_excess(sample$handle))
  columns$k <- as_count(columns$k, sample)
  if ("weights" %in% data_kinds(sample$data)) columns$se[] <- NA
  new_table(columns, "tail_mean_excess")
}

#' @rdname tail_tables
#' @export
tail_histogram <- function(x, bins = 40, scale = c("log", "linear"), ...,
                           na.rm = FALSE) { # nolint: object_name_linter.
  check_no_dots(...)
  bins <- check_count(bins, "bins", 1, 1e6)
  scale <- check_choice(scale, "scale", c("log", "linear"))
  sample <- open_sample(x, na.rm)
  on.exit(close_sample(sample))
  require_values(sample, "tail_histogram()")
  data <- data_values(sample$data)
  counts <- if (is.list(sample$data)) (data$counts %||% 1) * ((data$weights %||% 1) > 0)
  values <- if (is.null(counts)) data$x else data$x[counts > 0]

  low <- if (scale == "log") sample$low else min(values[values > -Inf])
  along <- function(place) {
    if (scale == "log") {
      exp(log(low) + place * (log(sample$high) - log(low)))
    } else {
      low * (1 - place) + sample$high * place
    }
  }
  # Rounding must not move an edge past either end, nor leave a bin with no width.
  edges <- unique(pmin(cummax(c(low, along(seq_len(bins - 1) / bins), sample$high)), sample$high))
  bin <- findInterval(data$x, edges, rightmost.closed = TRUE)
  lower <- edges[-length(edges)]
  upper <- edges[-1]
  count <- as_count(bin_sums(bin, length(lower), counts), sample)
  share <- count / sample$n
  if (!is.null(data$weights)) {
    weights <- counts * data$weights / max(data$weights)
    share <- bin_sums(bin, length(lower), weights) / sum(weights)
  }
  columns <- list(
    lower = lower, upper = upper,
    mid = if (scale == "log") sqrt(lower) * sqrt(upper) else lower / 2 + upper / 2,
    count = count, share = share, density = share / (upper - lower)
  )
  new_table(columns, "tail_histogram")
}

bin_sums <- function(bin, bins, amounts) {
  if (length(amounts) != length(bin)) {
    return(tabulate(bin, bins))
  }
  as.vector(tapply(amounts, factor(bin, seq_len(bins)), sum, default = 0))
}
