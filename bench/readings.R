# The default on each kind of reading, beside the likelihood and ReIns at their best thresholds.
source("bench/common.R")
source("bench/reading-cases.R")
use_workers()
set.seed(bench_seed(431))

lengths <- round(exp(seq(log(30), log(9990), length.out = 25)))
at_lengths <- function(path, usable) replace(rep(NA, length(lengths)), usable, path)

# Maximum likelihood on the cells, at each tail length. On a grid, under each rounding.
likelihoods <- function(data, fit) {
  usable <- lengths > fit$trim & lengths < fit$n_positive
  path <- function(data, estimator = "hill") {
    found <- suppressWarnings(tail_path(data, estimator, lengths[usable], trim = fit$trim))
    at_lengths(found$gamma, usable)
  }
  if (is.list(data)) {
    return(cbind(path(data)))
  }
  step <- fit$frame$step
  shifted <- function(shift) path(tail_data(data[data > 0] + shift * step, resolution = step))
  cbind(sapply(c(-0.5, 0, 0.5), shifted), if (step == 1) path(data, "zeta"))
}

# Bins become their middles, and an overflow bin its edge.
bare_values <- function(data) {
  if (!is.list(data)) {
    return(data)
  }
  edges <- pmax(data$breaks, 0)
  middles <- sqrt(utils::head(edges, -1) * pmin(edges[-1], max(edges[edges < Inf])))
  if (is.null(data$x)) rep(middles, data$counts) else data$x
}

# ReIns has no estimator for weights. Clipped readings are given to it as censored.
reins <- function(data, fit) {
  x <- sort(bare_values(data), index.return = TRUE)
  positive <- x$x > 0
  flags <- if (is.list(data) && !is.null(data$censored)) data$censored[x$ix] else FALSE
  flags <- flags | seq_along(x$x) > length(x$x) - fit$trim
  path <- if (!is.list(data) || is.null(c(data$weights, data$upper))) {
    ReIns::cHill(x$x[positive], flags[positive])$gamma1
  } else if (is.null(data$weights)) {
    suppressWarnings(ReIns::trHill(x$x[positive]))$gamma
  }
  cbind(c(path, NA)[lengths])
}

one_sample <- function(case, with_peers) {
  drawn <- case$take(case$n)
  fit <- tail_fit(drawn$data)
  values <- bare_values(drawn$data)
  list(
    gamma = fit$gamma, covered = prod(fit$conf_int - case$gamma) < 0,
    exact = if (is.null(drawn$exact)) NA else tail_fit(drawn$exact)$gamma,
    plain_hill = suppressWarnings(
      tail_path(values, k = round(sqrt(length(values))), trim = 0)
    )$gamma,
    likelihood = likelihoods(drawn$data, fit), reins = if (with_peers) reins(drawn$data, fit)
  )
}

one_case <- function(name, case) {
  peers <- seq_len(scaled(500)) <= scaled(if (case$kind == "upper") 60 else 500)
  runs <- future.apply::future_lapply(peers, one_sample, case = case, future.seed = TRUE)
  field <- function(name) Filter(Negate(is.null), lapply(runs, `[[`, name))
  error <- function(name) {
    squares <- lapply(field(name), function(gamma) (gamma / case$gamma - 1)^2)
    sqrt(Reduce(`+`, squares) / length(squares))
  }
  # As for the regret, the search for the best k stops where the error has doubled.
  best <- function(name) {
    least <- apply(error(name), 2, function(rmse) {
      rmse <- rmse[is.finite(rmse)]
      min(Inf, rmse[cumsum(rmse > 2 * cummin(rmse)) == 0])
    })
    if (min(least) < Inf) min(least) else NA
  }
  data.frame(
    case = name, kind = case$kind, set = case$set, coverage = mean(unlist(field("covered"))),
    default = error("gamma"),
    "over exact" = error("gamma") / error("exact"), likelihood = best("likelihood"),
    ReIns = best("reins"), plain_hill = error("plain_hill"),
    check.names = FALSE
  )
}

results <- do.call(rbind, unname(Map(one_case, names(reading_cases), reading_cases)))
summarise <- function(rows) {
  over <- function(other) geometric_mean(stats::na.omit(rows$default / rows[[other]]))
  data.frame(
    kind = rows$kind[1], laws = nrow(rows), "mean coverage" = mean(rows$coverage),
    "held out" = mean(rows$coverage[rows$set == "held out"]), lowest = min(rows$coverage),
    "over exact values" = geometric_mean(stats::na.omit(rows$"over exact")),
    worst = max(rows$"over exact", na.rm = TRUE), "over likelihood" = over("likelihood"),
    "over ReIns" = over("ReIns"), "over plain Hill" = over("plain_hill"),
    check.names = FALSE
  )
}
kinds <- split(results, factor(results$kind, unique(results$kind)))
report(rows_of(kinds, summarise), "readings")
report(results[-2], "readings-cases")
