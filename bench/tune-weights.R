# Fits the constants with which the default weighs its candidates (steps 4 to 6 of ?k_auto) on the
# tuning families, and sets the result beside the constants that the package has.
source("bench/common.R")
source("bench/families.R")
source("bench/regret.R")
use_workers()
set.seed(bench_seed(1302))

priors <- rbind(flat = c(0, 0, 0), steady = c(0.4, 0.55, 0), curved = c(-1.2, 0.55, 3.3))
shapes <- rbind(
  data.frame(shape = 1, r = 1), expand.grid(shape = 2:3, r = 2^(-8:8 / 4))
)

# Step 3, by a Kalman filter that runs on every shape at once. Those of no weight are dropped.
candidates <- function(x) {
  fit <- tail_fit(x, saturation = "none")
  z <- log(fit$selection$curve$local)
  v <- fit$selection$curve$relative_se^2
  p <- exp(-fit$selection$curve$depth) * fit$n / fit$n_positive
  prior <- priors[shapes$shape, ]
  means <- cbind(z[1], prior[, 1], 0)
  covariance <- cbind(100, 0, 0, 0, prior[, 2]^2, 0, 0, 0, prior[, 3]^2)
  score <- -(shapes$shape > 1) * log(shapes$r / 0.4)^2
  rows <- list()
  for (b in seq_along(z)) {
    h <- -log1p(-p[b]^shapes$r)
    terms <- cbind(1, h, h * p[b]^shapes$r)
    gain <- sapply(0:2, function(i) rowSums(covariance[, 3 * i + 1:3] * terms))
    spread <- rowSums(gain * terms) + v[b] + (shapes$shape > 1) * (0.02 * h)^2
    error <- z[b] - rowSums(means * terms)
    means <- means + gain * error / spread
    covariance <- covariance - gain[, rep(1:3, each = 3)] * gain[, rep(1:3, 3)] / spread
    score <- score - (error^2 / spread + log(spread / v[b])) / 2
    rows[[b]] <- cbind(
      theta = means[, 1], variance = covariance[, 1], score, blocks = b,
      sharpness = sum(log1p(1 / (9 * v[1:b]))), whole = shapes$shape == 1 & b == length(z),
      steady = shapes$shape == 2, curved = shapes$shape == 3, precision = -log(covariance[, 1])
    )
  }
  rows <- do.call(rbind, rows[-1])
  near <- function(rule) log_weights(rows, rule) > max(log_weights(rows, rule)) - 8
  rows[near(packaged$estimate) | near(packaged$interval), , drop = FALSE]
}

# lambda, mu, the priors of all flat, steady and curved, T and e.
packaged <- list(
  estimate = c(0.83, 0.25, 5, 4.5, 3, 1.15, 3), interval = c(0.8, 0.125, 1.4, 1.1, 1.1, 0.9, 1.6)
)
log_weights <- function(rows, rule) drop(rows[, 3:9] %*% c(c(1, rule[1:5]) / rule[6], rule[7]))

# Rounded families have candidates of other kinds.
tuning <- Filter(function(family) family$set == "tuning" && !family$logarithmic, families)
tuning <- tuning[!grepl("rounded", names(tuning))]
cells <- expand.grid(family = names(tuning), n = c(1e3, 1e4), stringsAsFactors = FALSE)
cells$best <- mapply(function(name, n) {
  hill_oracle(tuning[[name]], n, scaled(400))[["best"]] / tuning[[name]]$gamma
}, cells$family, cells$n)

draw_panel <- function(samples) {
  cell <- rep(seq_len(nrow(cells)), each = scaled(samples))
  parts <- parallel::mclapply(cell, function(i) {
    family <- tuning[[cells$family[i]]]
    rows <- candidates(family$draw(cells$n[i]))
    rows[, "theta"] <- rows[, "theta"] - log(family$gamma)
    rows
  }, mc.cores = workers)
  sizes <- vapply(parts, nrow, 0)
  list(cell = cell, sample = rep(seq_along(parts), sizes), rows = do.call(rbind, parts))
}

# The mean of each column of `values` in each sample.
weighed <- function(panel, rule, values) {
  logs <- log_weights(panel$rows, rule)
  centre <- rowsum(logs, panel$sample) / tabulate(panel$sample)
  sums <- rowsum(exp(logs - centre[panel$sample]) * cbind(1, values), panel$sample)
  sums[, -1, drop = FALSE] / sums[, 1]
}

errors_of <- function(panel, rule) drop(weighed(panel, rule, panel$rows[, "theta"]))

regret_of <- function(panel, errors) {
  geometric_mean(sqrt(tapply(expm1(errors)^2, panel$cell, mean)) / cells$best)
}

# The coverage, and Gneiting and Raftery's interval score over the best Hill estimate's error.
interval_of <- function(panel, rule, errors) {
  distance <- panel$rows[, "theta"] - errors[panel$sample]
  means <- weighed(panel, rule, cbind(panel$rows[, "variance"] + distance^2, distance))
  s <- 0.9 * sqrt(means[, 1])
  centre <- errors + qnorm(0.975) * s * pmax(-0.75, pmin(0.75, 0.8 * means[, 2] / s))
  outside <- pmax(0, abs(centre) - qnorm(0.975) * s)
  scores <- tapply(2 * qnorm(0.975) * s + 40 * outside, panel$cell, mean)
  c(coverage = mean(outside == 0), score = geometric_mean(scores / cells$best))
}

refitted <- function(start, loss) {
  control <- list(maxit = 150, parscale = 3 * start)
  finite <- function(rule) min(loss(rule), 1e9, na.rm = TRUE)
  signif(stats::optim(start, finite, control = control)$par, 2)
}

RNGkind("L'Ecuyer-CMRG")
set.seed(bench_seed(1302))
panel <- draw_panel(60)
found <- list()
found$estimate <- refitted(packaged$estimate, \(rule) regret_of(panel, errors_of(panel, rule)))
errors <- errors_of(panel, found$estimate)
found$interval <- refitted(packaged$interval, function(rule) interval_of(panel, rule, errors)[[2]])

set.seed(bench_seed(1302) + 1)
fresh <- draw_panel(100)
judge <- function(label, rules) {
  errors <- errors_of(fresh, rules$estimate)
  data.frame(
    constants = label, lapply(rules, paste, collapse = ", "), regret = regret_of(fresh, errors),
    t(interval_of(fresh, rules$interval, errors))
  )
}
report(rbind(judge("in the package", packaged), judge("refitted", found)), "tune-weights")
