# Fits the prior of the shape model (src/core/automatic/prior.cpp) on the tuning panels. It starts
# from the package's own constants. TUNE_STEPS sets the number of steps.
source("bench/common.R")
source("bench/panels.R")
set.seed(bench_seed(1301))

# The loss is a weighted mean over cases. Each has the logarithm of its far quantile's RMSE, and
# these multiples of that of its interval score, of its share of misses, and of the shapes' log
# score.
panel_weights <- c(
  ordinary = 12, fibre = 3, heavy = 27, ideal = 17, shaped = 6, large = 3, clipped = 1
)
term_weights <- c(interval = 0.4, missed = 1.2, shape = 0.3)
# The four shapes count about alike, although most simulated laws are power laws.
shape_weights <- c(power = 0.35, tapered = 6, light = 7, bounded = 5)
# A simulated law is also asked for a quantile this much rarer, with this share of the weight.
further <- 20
further_share <- 0.15

draw_sample <- function(case) {
  x <- case$draw(case$n)
  fit <- tryCatch(tail_fit(x), roguetail_error = function(error) NULL)
  rule <- suppressWarnings(log(case$rule(x, case$p, case$step)))
  # A false trim is not the prior's to mend.
  if (is.finite(rule) && identical(fit$kind, "automatic") && (fit$trim < 20 || case$clipped)) {
    fit$diagnostics <- fit$diagnostics["verdict"]
    fit[c("largest", "saturation", "call", "methods")] <- NULL
    list(fit = fit, rule = rule)
  }
}

draw_case <- function(case, seed) {
  case$clipped <- case$panel == "clipped"
  count <- c(
    ordinary = 25, fibre = 120, heavy = 12, ideal = 14, shaped = 16, large = 20, clipped = 20
  )
  count <- scaled(count[[case$panel]] * if (case$n == 5000) 4 else 1)
  drawn <- withr::with_seed(seed, replicate(count, draw_sample(case), FALSE))
  case$samples <- Filter(Negate(is.null), drawn)
  case$p <- case$p / c(1, if (case$size == Inf) further)
  case$truth <- case$level(case$p)
  case$unit <- sqrt(mean((vapply(case$samples, `[[`, 0, "rule") - log(case$truth[1]))^2))
  case
}

cases <- Filter(function(case) case$set == "tuning", panel_cases())
seeds <- sample.int(1e9, length(cases))
cases <- parallel::mcmapply(draw_case, cases, seeds, SIMPLIFY = FALSE, mc.cores = workers)
cases <- Filter(function(case) length(case$samples) >= 10, cases)
about <- rows_of(cases, function(case) data.frame(case[c("panel", "n")]))
about$weight <- ifelse(about$n == 5000, 3, 1)
about$weight <- panel_weights[about$panel] * stats::ave(about$weight, about$panel, FUN = prop.table)
about$weight <- prop.table(about$weight)

# A max(0, x) that is smooth on a tenth of this scale, so that the loss has a gradient.
hinge <- function(x, scale) (x + sqrt(x^2 + (scale / 10)^2)) / 2

# A row for each sample and quantile: its weight, error, interval score, and other losses.
terms_of <- function(case, constants) {
  tuning <- list(c(constants, last = -log(min(case$p))))
  rows <- lapply(case$samples, function(sample) {
    fit <- replace(sample$fit, "tuning", tuning)
    law <- roguetail:::core_distribution(fit, stats::qnorm(0.975))
    found <- roguetail:::core_ask(law$handle, "return_level", 1 / case$p, 0)
    shape <- case[["shape"]]
    chance <- if (length(shape)) roguetail:::core_shapes(fit)$shapes[[shape]]
    c(unlist(found[1:3]), if (length(shape)) -shape_weights[[shape]] * log(0.02 + chance) else 0)
  })
  rows <- do.call(rbind, rows)
  terms <- lapply(seq_along(case$p), function(i) {
    band <- log(rows[, i + length(case$p) * 0:2] / case$truth[i]) / case$unit
    width <- band[, 3] - band[, 2]
    # A value on a grid stands for half a step on each side.
    past <- cbind(band[, 2], -band[, 3]) - case$step / 2 / case$truth[i] / case$unit
    missed <- rowSums(stats::plogis(past / (width / 12 + 1e-9)))
    share <- if (length(case$p) == 1) 1 else c(1 - further_share, further_share)[i]
    score <- width + 40 * rowSums(hinge(past, pmin(1, width)))
    other <- term_weights[["missed"]] * missed + term_weights[["shape"]] * rows[, ncol(rows)]
    cbind(share = share / nrow(rows), error = band[, 1], score, other, group = i)
  })
  do.call(rbind, terms)
}

# The positive constants are searched on a log scale.
start <- unlist(roguetail:::core_prior())
logged <- grepl("sd|scatter|least|range", names(start))
constants_at <- function(point) as.list(replace(point, logged, exp(point[logged])))
start[logged] <- log(start[logged])

evaluate <- function(point) {
  all <- parallel::mclapply(cases, terms_of, constants_at(point), mc.cores = workers)
  for (terms in all) if (inherits(terms, "try-error")) stop(terms)
  case <- rep(seq_along(all), vapply(all, nrow, 0))
  terms <- data.frame(do.call(rbind, all), case)
  terms$weight <- terms$share * about$weight[case]
  terms$mse <- stats::ave(terms$error^2, case, terms$group)
  terms$mean_score <- stats::ave(terms$score, case, terms$group)
  losses <- log(terms$mse) / 2 + term_weights[["interval"]] * log(terms$mean_score) + terms$other
  list(point = point, terms = terms, loss = sum(terms$weight * losses))
}

# The gradient, by finite differences, and a first guess at the Hessian from the same.
derivatives <- function(here, step = 0.05) {
  terms <- here$terms
  moved <- lapply(seq_along(start), function(i) {
    evaluate(replace(here$point, i, here$point[i] + step))
  })
  change <- function(name) vapply(moved, function(m) m$terms[[name]] - terms[[name]], terms$error)
  error <- change("error") / step / sqrt(terms$mse)
  score <- change("score") / step / terms$mean_score
  other <- change("other") / step
  own <- terms$error / sqrt(terms$mse) * error + term_weights[["interval"]] * score + other
  square <- function(x) crossprod(sqrt(terms$weight) * x)
  list(
    gradient = colSums(terms$weight * own),
    hessian = square(error) / 2 + square(score) / 10 + square(other) + diag(2e-3, length(start))
  )
}

# Powell's damped form of the BFGS update.
updated <- function(hessian, step, change) {
  pushed <- c(hessian %*% step)
  expected <- sum(step * pushed)
  if (sum(step * change) < 0.2 * expected) {
    change <- pushed + 0.8 * expected / (expected - sum(step * change)) * (change - pushed)
  }
  hessian + change %o% change / sum(step * change) - pushed %o% pushed / expected
}

# What each panel gains and loses if every other shape is made less likely than a power law.
others <- names(start) %in% c("tapered", "lognormal", "weibull", "gpd", "truncated")
trade <- sapply(c(3, 1, 1 / 3, 1 / 10, 1e-3), function(odds) {
  terms <- evaluate(start + log(odds) * others)$terms
  far <- terms[terms$group == 1 & !duplicated(terms[c("case", "group")]), ]
  judged <- about$n == 5000 | about$panel %in% c("ordinary", "fibre")
  c(odds = odds, tapply(sqrt(far$mse[judged]), about$panel[judged], geometric_mean))
})
report(as.data.frame(t(trade)), "tune-shapes-trade")

here <- first <- evaluate(start)
slope <- NULL
for (round in seq_len(as.integer(Sys.getenv("TUNE_STEPS", "6")))) {
  before <- slope$gradient
  slope <- derivatives(here)
  if (round > 1) slope$hessian <- updated(hessian, stride * step, slope$gradient - before)
  hessian <- slope$hessian
  step <- -solve(hessian, slope$gradient)
  for (stride in min(1, 1 / max(abs(step))) * 0.4^(0:3)) {
    there <- evaluate(here$point + stride * step)
    if (there$loss < here$loss) break
  }
  if (there$loss >= here$loss) break
  here <- there
  found <- signif(unlist(constants_at(here$point)), 3)
  message(round, ": ", signif(here$loss, 4), "  ", toString(found))
}
report(data.frame(
  constant = c(names(start), "(loss)"),
  "in the package" = c(unlist(constants_at(start)), first$loss),
  refitted = c(unlist(constants_at(here$point)), here$loss), check.names = FALSE
), "tune-shapes")
