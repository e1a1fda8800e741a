#' Tables for looking at a tail
#'
#' The data behind the four classical pictures of a tail. Each has an [autoplot()][tail_plots]
#' method. Zeros, negatives and over-range readings (`Inf`) count in \eqn{n} and in the ranks. They
#' have no place on a logarithmic axis, so they get no row, except in linear bins.
#'
#' @inheritParams tail_fit
#' @param bins A whole number up to 1,000,000: the number of bins.
#' @param scale A string: `"log"` for bins that are equal in \eqn{\ln x}, or `"linear"`.
#' @return A data frame, with the function's name as its first class.
#' * `tail_etf()`, the empirical tail function, has a row for each distinct value, the largest
#'   first: `x`; `count`, the number of values at or above it; and `probability`, that over \eqn{n}.
#'   On log-log axes a power law has slope \eqn{-\alpha}.
#' * `tail_qq()`, the Pareto QQ plot, has a row for each value: its `rank` \eqn{i}; `theoretical`,
#'   \eqn{-\ln(i / n)}; and `log_x`. A power law has slope \eqn{\gamma}.
#' * `tail_histogram()` has a row for each bin: `lower`, `upper`, `mid`, `count`, `share` (of
#'   \eqn{n}) and `density` (the share over the width in \eqn{x}). A bin includes its lower edge.
#'   The density has slope \eqn{-(\alpha + 1)} on log-log axes; the share in logarithmic bins has
#'   slope \eqn{-\alpha}.
#' * `tail_mean_excess()` has a row for each distinct `threshold`: `k`, the number of values above
#'   it, and their `mean_excess` over it. Over-range readings are treated as censored at the largest
#'   finite one. A power law with \eqn{\gamma < 1} has slope \eqn{\gamma / (1 - \gamma)}.
#' @references The paper (see [roguetail-package]), section 3.
#' @name tail_tables
#' @examples
#' set.seed(1)
#' x <- rparetotail(1000, gamma = 0.5)
#' head(tail_etf(x))
#' head(tail_qq(x))
#' tail_histogram(x, bins = 5)
#' plot(tail_mean_excess(x))
NULL

ranked_values <- function(x, na_rm) {
  sample <- open_sample(x, na_rm)
  on.exit(close_sample(sample))
  first <- sample$over_range + 1L
  list(x = sorted_values(sample, first), rank = first:sample$positive, n = sample$n)
}

#' @rdname tail_tables
#' @export
tail_etf <- function(x, ..., na.rm = FALSE) { # nolint: object_name_linter.
  check_no_dots(...)
  values <- ranked_values(x, na.rm)
  last <- c(diff(values$x) < 0, TRUE)
  count <- values$rank[last]
  new_table(list(x = values$x[last], count = count, probability = count / values$n), "tail_etf")
}

#' @rdname tail_tables
#' @export
tail_qq <- function(x, ..., na.rm = FALSE) { # nolint: object_name_linter.
  check_no_dots(...)
  values <- ranked_values(x, na.rm)
  columns <- list(
    rank = values$rank, theoretical = log(values$n / values$rank), log_x = log(values$x)
  )
  new_table(columns, "tail_qq")
}

#' @rdname tail_tables
#' @export
tail_mean_excess <- function(x, ..., na.rm = FALSE) { # nolint: object_name_linter.
  check_no_dots(...)
  values <- ranked_values(x, na.rm)
  gaps <- -diff(values$x)
  k <- values$rank[seq_along(gaps)]
  # A unit that keeps the running sum finite near the largest double.
  unit <- if (values$x[1] > 1e290) 2^40 else 1
  excess <- cumsum(gaps / unit * k) / seq_along(gaps) * unit
  kept <- gaps > 0
  columns <- list(threshold = values$x[-1][kept], k = k[kept], mean_excess = excess[kept])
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

  low <- if (scale == "log") sample$low else min(sample$x[sample$x > -Inf])
  along <- function(place) {
    if (scale == "log") {
      exp(log(low) + place * (log(sample$high) - log(low)))
    } else {
      low * (1 - place) + sample$high * place
    }
  }
  # Rounding must not move an edge past either end, nor leave a bin with no width.
  edges <- unique(pmin(cummax(c(low, along(seq_len(bins - 1) / bins), sample$high)), sample$high))
  count <- tabulate(findInterval(sample$x, edges, rightmost.closed = TRUE), length(edges) - 1)
  lower <- edges[-length(edges)]
  upper <- edges[-1]
  columns <- list(
    lower = lower, upper = upper,
    mid = if (scale == "log") sqrt(lower) * sqrt(upper) else lower / 2 + upper / 2,
    count = count, share = count / sample$n, density = count / sample$n / (upper - lower)
  )
  new_table(columns, "tail_histogram")
}
