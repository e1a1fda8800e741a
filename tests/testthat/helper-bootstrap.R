# The double bootstraps in literal form, with the core's random words made again in R.

# A 64-bit word is a column of bits, the lowest first.
as_bits <- function(hex) {
  digits <- strtoi(rev(strsplit(hex, "")[[1]]), 16)
  as.vector(outer(2^(0:3), digits, function(bit, digit) digit %/% bit %% 2))
}

# Columns of sums for each bit, carried, and cut to 64 bits.
carried <- function(sums) {
  for (bit in 1:63) sums[bit + 1, ] <- sums[bit + 1, ] + sums[bit, ] %/% 2
  sums %% 2
}

splitmix <- function(words) {
  folded <- function(words, by) (words + rbind(words, 0 * words)[by + 1:64, , drop = FALSE]) %% 2
  times <- function(words, hex) {
    carried((stats::toeplitz(as_bits(hex)) * lower.tri(diag(64), diag = TRUE)) %*% words)
  }
  folded(times(folded(times(folded(words, 30), "BF58476D1CE4E5B9"), 27), "94D049BB133111EB"), 31)
}

stream_words <- function(seed, steps) {
  splitmix(carried(as.vector(seed) + outer(as_bits("9E3779B97F4A7C15"), steps)))
}

# The ranks of one resample. Each half of a word picks one, the higher half first.
resampled_ranks <- function(seed, stream, size, m) {
  words <- stream_words(stream_words(seed, stream), seq_len(ceiling(size / 2)))
  halves <- colSums(matrix(words[c(33:64, 1:32), ], 32) * 2^(0:31))
  floor(halves[seq_len(size)] * m / 2^32) + 1
}

# A function of a resample: its squared statistic at every k.
ref_criterion <- function(x, procedure) {
  second <- if (procedure == 10) ref_second_order(x)
  function(resample) {
    y <- log(sort(resample, decreasing = TRUE))
    k <- seq_len(length(y) - 1)
    m1 <- cumsum(y)[k] / k - y[k + 1]
    if (procedure == 6) {
      m2 <- cumsum(y^2)[k] / k - 2 * y[k + 1] * cumsum(y)[k] / k + y[k + 1]^2
      return((m2 - 2 * m1^2)^2)
    }
    if (procedure == 10) m1 <- m1 * (1 - second$b / (1 - second$rho) * (length(y) / k)^second$rho)
    (m1[pmax(1, k %/% 2)] - m1)^2
  }
}

ref_double_bootstrap <- function(x, procedure, resamples) {
  halves <- floor(stats::runif(2) * 2^32)
  seed <- as.vector(outer(2^(0:31), rev(halves), function(bit, half) half %/% bit %% 2))
  x <- descending(x)
  m <- length(x)
  criterion <- ref_criterion(x, procedure)
  best <- function(size, streams) {
    one <- function(stream) criterion(x[resampled_ranks(seed, stream, size, m)])
    1 + which.min(rowMeans(vapply(streams, one, double(size - 1)))[-1])
  }
  n1 <- floor(m^if (procedure == 6) 0.9 else 0.955)
  n2 <- floor(n1^2 / m) + (procedure != 6)
  k1 <- best(n1, 1:resamples - 1)
  k2 <- best(n2, 1:resamples + resamples - 1)
  k <- if (procedure == 6) {
    k1^2 / k2 * (log(k1)^2 / (2 * log(n1) - log(k1))^2)^((log(n1) - log(k1)) / log(n1))
  } else {
    rho <- ref_second_order(x)$rho * if (procedure == 10) 2 else 1
    floor((1 - 2^rho)^(2 / (1 - 2 * rho)) * k1^2 / k2) + 1
  }
  c(n1 = n1, n2 = n2, k1 = k1, k2 = k2, k = ref_bounded(k, x))
}
