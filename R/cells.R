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

with_tables <- function(fit) {
  fit$sketch <- new_table(fit$sketch)
  if (!is.null(fit[["cells"]])) fit$cells <- new_table(fit$cells)
  fit
}

has_kind <- function(fit, kind) !is.null(fit[["frame"]]) && any(fit$frame$kinds %in% kind)
