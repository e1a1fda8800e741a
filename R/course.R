# The default's law above its threshold, as a table that the core traces. See R/fitted-law.R.

# From bench/tune-default.R.
course_constants <- list(
  slope = -0.15, spread = 0.043, odds = 2.1, body = 0.28, below = 2.7, above = 1.1
)

# Fits saved before format 4 lack the blocks' depths. Below an upper limit every share rests on
# gamma, so the readings are no check on the model.
has_course <- function(fit) {
  fit$methods$averaged && !is.null(fit$selection$curve$depth) && !has_kind(fit, "upper")
}

# From the threshold up. The reading of rank r is exceeded with a chance of about (r - 1/2) / n.
seen_levels <- function(fit) {
  anchor <- tail_anchor(fit)
  if (reads_cells(fit)) {
    cells <- fit$cells
    rows <- rev(tail_rows(fit))[-1]
    if (fit$frame$first > 1) rows <- c(rows, fit$frame$first - 1)
    # Nothing was seen in the gap below a cell. The trimmed cells' own levels are not to be trusted.
    low <- ifelse(rows < fit$frame$first, cells$high[rows + 1], cells$low[rows])
    log_level <- (log(low) + log(cells$high[rows + 1])) / 2
    rank <- cells$rank[rows]
    share <- cells$share[rows]
    se <- sqrt(cells$variance[rows])
  } else {
    rows <- rev(which(fit$sketch$rank > fit$trim & fit$sketch$rank <= fit$k))
    log_level <- log(fit$sketch$x[rows])
    rank <- fit$sketch$rank[rows]
    share <- (rank - 0.5) / fit$n
    se <- sqrt(1 / rank - 1 / fit$n)
  }
  list(
    depth = -log(c(anchor$share, share)), log_level = c(log(anchor$edge), log_level),
    se = c(anchor$se, se) * sqrt(share_inflation(fit, c(fit$k, rank)))
  )
}

modelled_blocks <- function(fit) {
  curve <- fit$selection$curve
  modelled <- !is.na(curve$fitted)
  c(
    lapply(unclass(curve)[c("depth", "local", "relative_se", "fitted")], `[`, modelled),
    fit$selection$details[c("gamma", "relative_error", "lean")]
  )
}

trace_course <- function(fit, z) {
  core(core_course(modelled_blocks(fit), seen_levels(fit), course_constants, z))
}

# Linear between the points, and at the given slopes below and above them.
along_line <- function(from, to, at, slopes) {
  inside <- pmin(pmax(at, from[1]), from[length(from)])
  outside <- (at - inside) * slopes[1 + (at > inside)]
  stats::approx(from, to, inside, ties = "ordered")$y + outside
}

course_law <- function(fit, level, z) {
  course <- trace_course(fit, z)
  depth <- course$depth
  far <- length(depth) - 1:0
  columns <- course[c("log_level", "low", "high")]
  slopes <- lapply(columns, function(y) c(course$local[1], diff(y[far]) / diff(depth[far])))
  each <- function(fun) matrix(unlist(Map(fun, columns, slopes)), ncol = 3)
  list(
    edge = tail_anchor(fit)$edge, log_share = -depth[1], unrecorded = 0,
    index = c(fit$gamma, if (level > 0) confint(fit, level = level) else rep(fit$gamma, 2)),
    log_tail = function(x) {
      pmin(-each(function(y, slopes) along_line(y, depth, log(x), 1 / slopes)), 0)
    },
    quantile = function(log_p) exp(each(function(y, slopes) along_line(depth, y, -log_p, slopes)))
  )
}
