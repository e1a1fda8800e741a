# Slow, literal forms of each formula, which share nothing with the C++ core.

descending <- function(x) sort(x[x > 0], decreasing = TRUE)

ref_spacings <- function(x) {
  y <- log(descending(x))
  seq_len(length(y) - 1) * -diff(y)
}

ref_hill <- function(x, k, j = 0) {
  x <- descending(x)
  (j * log(x[j + 1] / x[k + 1]) + sum(log(x[(j + 1):k] / x[k + 1]))) / (k - j)
}

ref_qq <- function(x, k, j = 0) {
  i <- (j + 1):k
  stats::cov(log(descending(x)[i]), -log(i)) / stats::var(log(i))
}

ref_etf <- function(x, k, j = 0) {
  i <- (j + 1):k
  1 / stats::lm.fit(cbind(1, log(descending(x)[i])), -log(i))$coefficients[[2]]
}

ref_bins <- function(values, k, j, bins = max(2, round(1 + log10(k - j)))) {
  edges <- seq(values[k + 1], values[j + 1], length.out = bins + 1)
  p <- tabulate(findInterval(values[(j + 1):k], edges, all.inside = TRUE), bins) / (k - j)
  list(mid = ((edges[-1] + edges[-(bins + 1)]) / 2)[p > 0], p = p[p > 0])
}

ref_histogram_naive <- function(x, k, j = 0, ...) {
  bins <- ref_bins(log(descending(x)), k, j, ...)
  -stats::var(bins$mid) / stats::cov(bins$mid, log(bins$p))
}

ref_histogram <- function(x, k, j = 0, ...) {
  bins <- ref_bins(log(descending(x)), k, j, ...)
  weight <- 1 / (bins$p * (1 - bins$p))
  loss <- function(rate) {
    shape <- cbind(exp(-rate * (bins$mid - bins$mid[1])))
    sum(weight * stats::lm.wfit(shape, bins$p, weight)$residuals^2)
  }
  1 / stats::optimize(loss, c(0.1, 3) / ref_hill(x, k, j), tol = 1e-11)$minimum
}

ref_gamma_likelihood <- function(z, k, j, shape, rate) {
  tail <- function(at) stats::pgamma(at, shape, rate, lower.tail = FALSE, log.p = TRUE)
  sum(stats::dgamma(z[(j + 1):k], shape, rate, log = TRUE)) + j * tail(z[j + 1]) -
    k * tail(z[k + 1])
}

ref_gamma_mle <- function(x, k, j = 0, shape = 0.5, transform = log) {
  z <- transform(descending(x))
  loss <- function(rate) -ref_gamma_likelihood(z, k, j, shape, rate)
  1 / stats::optimize(loss, c(0.05, 20) / ref_hill(x, k, j), tol = 1e-11)$minimum
}

ref_second_order <- function(x) {
  y <- log(descending(x))
  m <- length(y)
  k1 <- floor(m^0.999)
  rho_at <- function(k, transform) {
    moment <- function(r) (mean((y[1:k] - y[k + 1])^r) / factorial(r))^(1 / r)
    abc <- transform(vapply(1:3, moment, 0))
    w <- (abc[1] - abc[2]) / (abc[2] - abc[3])
    -abs(3 * (w - 1) / (w - 3))
  }
  paths <- lapply(list(log, identity), function(f) vapply(floor(m^0.995):k1, rho_at, 0, f))
  scatter <- vapply(paths, function(path) sum((path - stats::median(path))^2), 0)
  rho <- utils::tail(paths[[which.min(scatter)]], 1)
  share <- seq_len(k1) / k1
  d <- mean(share^-rho)
  big_d <- function(a) mean(share^-a * ref_spacings(x)[1:k1])
  b <- (k1 / m)^rho * (d * big_d(0) - big_d(rho)) / (d * big_d(rho) - big_d(2 * rho))
  list(rho = rho, b = b, m = m)
}

ref_reduced_bias <- function(x, k) {
  s <- ref_second_order(x)
  ref_hill(x, k) * (1 - s$b / (1 - s$rho) * (s$m / k)^s$rho)
}

ref_bounded <- function(k, x) min(max(floor(k), 10), sum(x > 0) - 1)

# The sample whose spacings are those of x after the first j.
ref_reranked <- function(x, j) {
  spacings <- ref_spacings(x)[-seq_len(j)]
  exp(rev(cumsum(rev(c(spacings / seq_along(spacings), 0)))))
}

ref_ks <- function(x) {
  x <- sort(x[x > 0])
  distance <- function(u) {
    tail <- x[x >= u]
    t <- length(tail)
    if (t < 10) Inf else max(abs((1:t - 1) / t - 1 + (tail / u)^(-1 / mean(log(tail / u)))))
  }
  candidates <- utils::head(unique(x), -1)
  ref_bounded(sum(x >= candidates[which.min(vapply(candidates, distance, 0))]) - 1, x)
}

ref_guillou_hall <- function(x) {
  u <- ref_spacings(x)
  t_at <- function(k) sqrt(3 / k^3) * sum((k - 2 * (1:k) + 1) * u[1:k]) / mean(u[1:k])
  t <- vapply(seq_along(u), t_at, 0)
  ks <- Filter(function(k) k + k %/% 2 <= length(u), seq_along(u))
  q <- vapply(ks, function(k) sqrt(mean(t[(k - k %/% 2):(k + k %/% 2)]^2)), 0)
  stays <- which(rev(cumall(rev(q >= 1.25))))
  ref_bounded(if (length(stays)) stays[1] else max(ks), x)
}

cumall <- function(flags) cumsum(!flags) == 0

ref_drees_kaufmann <- function(x) {
  u <- ref_spacings(x)
  m <- length(u) + 1
  hill <- cumsum(u) / seq_along(u)
  g <- hill[floor(2 * sqrt(m))]
  r <- 2.5 * g * m^0.25
  delta <- vapply(seq_along(u), function(k) max(sqrt(1:k) * abs(hill[1:k] - hill[k])), 0)
  s <- which(delta > r)[1]
  t <- which(delta > r^0.7)[1]
  if (is.na(s) || is.na(t)) {
    return(floor(2 * sqrt(m)))
  }
  p <- log(delta[floor(0.6 * t)] / delta[t]) / log(0.6) - 0.5
  if (!is.finite(p) || p <= 0) p <- 1
  ref_bounded((2 * p + 1)^(-1 / p) * (2 * g^2 * p)^(1 / (2 * p + 1)) * (t / s^0.7)^(1 / 0.3), x)
}

ref_amse <- function(x) {
  s <- ref_second_order(x)
  ref_bounded(((1 - s$rho)^2 * s$m^(-2 * s$rho) / (-2 * s$rho * s$b^2))^(1 / (1 - 2 * s$rho)), x)
}

ref_stability <- function(x, estimate = ref_hill) {
  x <- descending(x)
  ks <- max(10, floor(sqrt(length(x)))):(length(x) - 1)
  path <- vapply(ks, function(k) estimate(x, k), 0)
  accepted <- mapply(function(k, gamma) {
    fitted <- 1 - (x[k:1] / x[k + 1])^(-1 / gamma)
    max(1:k / k - fitted, fitted - (1:k - 1) / k) <= 1.63 / sqrt(k)
  }, ks, path)
  kept <- accepted & cumall(accepted | cumsum(accepted) == 0)
  ks <- ks[kept]
  path <- path[kept]
  digits <- 1
  while (length(unique(round(path, digits))) == 1 && digits < 12) digits <- digits + 1
  run <- cumsum(c(TRUE, diff(round(path, digits)) != 0))
  plateau <- run == which.max(tapply(ks, run, function(k) max(k) / min(k)))
  fine <- round(path[plateau], digits + 2)
  ks[plateau][which.max(vapply(fine, function(value) sum(fine == value), 0))]
}

# The power law's maximum likelihood on ranges above `edge`, with its observed-information error.
ref_ranges <- function(low, high, count, edge, upper = Inf) {
  loglik <- function(gamma) {
    tail <- function(x) (x / edge)^(-1 / gamma)
    mass <- ifelse(low == high, tail(low) / gamma, tail(low) - tail(pmin(high, upper)))
    sum(count * log(mass / (1 - tail(upper))))
  }
  ref_maximum(loglik)
}

ref_maximum <- function(loglik) {
  gamma <- stats::optimize(loglik, c(0.1, 10), maximum = TRUE, tol = 1e-11)$maximum
  h <- 1e-3 * gamma
  c(gamma, h / sqrt(2 * loglik(gamma) - loglik(gamma + h) - loglik(gamma - h)))
}

# Hurwitz's zeta function by its sum, and an integral for what is left.
ref_hurwitz <- function(s, q) {
  vapply(q, function(q) sum((q + 0:4999)^-s) + (q + 4999.5)^(1 - s) / (s - 1), 0)
}

# `x` is the tail, from `least` up, with `trim` more values that are at least `top`.
ref_zeta <- function(x, least, trim = 0, top = least) {
  ref_maximum(function(gamma) {
    s <- 1 + 1 / gamma
    trim * log(ref_hurwitz(s, top)) - s * sum(log(x)) -
      (length(x) + trim) * log(ref_hurwitz(s, least))
  })
}
