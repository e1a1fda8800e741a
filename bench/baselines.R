# Well-vectorised base R forms of the tasks: one sort, then running sums.

base_hill_path <- function(x) {
  y <- log(sort(x, decreasing = TRUE))
  k <- seq_len(length(y) - 1)
  cumsum(y)[k] / k - y[k + 1]
}

base_hill_at <- function(x, k) {
  n <- length(x)
  top <- log(sort(x, partial = n - k)[(n - k):n])
  mean(top[-1]) - top[1]
}

# The k that minimises a criterion's mean. Resamples are drawn as counts, so none is sorted.
base_bootstrap <- function(y, size, resamples, criterion) {
  k <- seq_len(size - 1)
  total <- 0
  for (resample in seq_len(resamples)) {
    z <- rep.int(y, tabulate(sample.int(length(y), size, TRUE), length(y)))
    total <- total + criterion(z[k], z[-1], k)^2
  }
  which.min(total[-1]) + 1
}

base_danielsson <- function(x) {
  y <- log(sort(x, decreasing = TRUE))
  criterion <- function(top, threshold, k) {
    mean <- cumsum(top) / k
    cumsum(top^2) / k - mean^2 - (mean - threshold)^2
  }
  n1 <- floor(length(y)^0.9)
  k1 <- base_bootstrap(y, n1, 500, criterion)
  k2 <- base_bootstrap(y, floor(n1^2 / length(y)), 500, criterion)
  k1^2 / k2 * (log(k1) / (2 * log(n1) - log(k1)))^(2 - 2 * log(k1) / log(n1))
}

# It is given rho, which flatters it a little.
base_gomes <- function(x, rho) {
  y <- log(sort(x, decreasing = TRUE))
  n1 <- floor(length(y)^0.955)
  best <- function(size) {
    half <- pmax(1L, seq_len(size - 1) %/% 2L)
    base_bootstrap(y, size, 250, function(top, threshold, k) {
      hill <- cumsum(top) / k - threshold
      hill[half] - hill
    })
  }
  (1 - 2^rho)^(2 / (1 - 2 * rho)) * best(n1)^2 / best(floor(n1^2 / length(y)) + 1) + 1
}

base_gamma_path <- function(x) {
  z <- log(sort(x, decreasing = TRUE))
  means <- cumsum(z) / seq_along(z)
  vapply(seq_len(length(z) - 1), function(k) {
    loss <- function(rate) {
      rate * means[k] - log(rate) / 2 + pgamma(
        z[k + 1], 0.5, rate, lower.tail = FALSE, log.p = TRUE
      )
    }
    1 / optimize(loss, c(0.05, 5) / (means[k] - z[k + 1]), tol = 1e-8)$minimum
  }, 0)
}
