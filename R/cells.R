# The cells that a fit keeps. A fit of bare, sorted values whose ties do not matter has none:
# there the sketch serves.
#
# `fit$cells` has a row for each cell, from the largest finite observation down:
#   rank, x, low, high   its last rank, its lowest observation, and its edges as true values
#   distinct, count      the distinct values and the observations in it
#   seen, censored       their weights, and `squares`, the sum of the squared weights
#   share, variance      P(X > low) among recorded observations, and the variance of its logarithm
#   hill, se             Hill's estimate down to there
#
# `fit$frame` says how they stand:
#   first, last, edge    the rows of the untrimmed tail, and the value at which it starts
#   total, trimmed       the weights of all observations and of the trimmed ones; `trimmed_squares`
#   top_share, upper     the share above the first row, and the true value of the upper limit
#   step, origin         the grid; `shift` and `zeta` are its rounding: see src/core/sample/grid.h
#   kinds, given         the names of what the tail_data had, and those that resamples need
#   ranges               whether a named estimator took the cells' ranges as they stand
#   summarised           TRUE for a pool with cells, or a long vector that was not sorted
#   read                 whether the estimate came from the cells, so that its law must too

# The fields of a fit that describe its sample.
gather_evidence <- function(sample, estimator, trim, k, last_rank, automatic = FALSE) {
  found <- core(core_evidence(sample$handle, estimator, trim, k, last_rank))
  fields <- evidence_fields(found, sample, automatic)
  if (isTRUE(fields$frame$read) && !isTRUE(fields$frame$edge > 0)) {
    fail_no_estimate(estimator, sprintf("k = %.0f", k))
  }
  fields
}

evidence_fields <- function(found, sample, automatic = FALSE) {
  kept <- found[c("sketch", "statistics", "body", "largest")]
  if (is.null(found$cells)) {
    return(c(kept, list(cells = NULL, frame = NULL)))
  }
  kinds <- data_kinds(sample$data)
  frame <- c(found$frame, list(
    ranges = found$ranges || "breaks" %in% kinds,
    summarised = if (sample$summarised) TRUE, kinds = kinds,
    read = automatic || found$ranges || any(kinds != "counts"),
    given = if (length(kinds)) {
      sample$data[c("resolution", "upper", if ("breaks" %in% kinds) c("breaks", "counts"))]
    }
  ))
  if (frame$read) kept$largest <- double()
  c(kept, list(cells = new_table(found$cells), frame = frame))
}

has_kind <- function(fit, kind) !is.null(fit[["frame"]]) && any(fit$frame$kinds %in% kind)

tail_sum <- function(fit, column) sum(.subset2(fit$cells, column)[fit$frame$first:fit$frame$last])

censored_share <- function(fit) {
  tail_sum(fit, "censored") / (tail_sum(fit, "seen") + tail_sum(fit, "censored"))
}

# What settle_fit() says of a fit that came from its cells. It uses each of them whole.
cell_usage <- function(fit) {
  seen <- tail_sum(fit, "seen")
  # Kish's effective size. The millionth keeps rounding from losing a whole value.
  worth <- floor(seen * (seen + tail_sum(fit, "censored")) / tail_sum(fit, "squares") + 1e-6)
  values <- tail_sum(fit, "count")
  list(
    threshold = fit[["law"]]$frame[1] %||% fit$frame$edge, share = fit$cells$share[fit$frame$last],
    values = values, effective = if (has_kind(fit, c("weights", "censored"))) worth else values
  )
}
