# The cells that a fit keeps. A fit of bare, sorted values whose ties do not matter has none, and
# neither has one of format 1: there the sketch serves.
#
# `fit$cells` has a row for each cell, from the largest finite reading down:
#   rank, x, low, high   its last rank, its lowest reading, and its edges as true levels
#   distinct, count      the distinct values and the readings in it
#   seen, censored       their weights, and `squares`, the sum of the squared weights
#   share, variance      P(X > low) among recorded readings, and the variance of its logarithm
#   hill, se             Hill's estimate down to there
#
# `fit$frame` says how they stand:
#   first, last, edge    the rows of the untrimmed tail, and the level at which it starts
#   total, trimmed       the weights of all readings and of the trimmed ones; `trimmed_squares`
#   top_share, upper     the share above the first row, and the true level of the upper limit
#   step, origin         the grid; `shift` and `zeta` are its rounding: see src/core/sample/grid.h
#   kinds, given         the names of what the tail_data had, and those that resamples need
#   ranges               whether a named estimator took the cells' ranges as they stand
#   summarised           TRUE for a pool with cells, or a long vector that was not sorted
#   read                 whether the estimate came from the cells, so that its law must too

# The fields of a fit that describe its sample.
gather_evidence <- function(sample, estimator, trim, k, depth, automatic = FALSE) {
  found <- core(core_evidence(sample$handle, estimator, trim, k, depth))
  fields <- evidence_fields(found, sample, automatic)
  if (reads_cells(fields) && !isTRUE(fields$frame$edge > 0)) {
    fail_no_estimate(estimator, sprintf("k = %.0f", k))
  }
  fields
}

evidence_fields <- function(found, sample, automatic = FALSE) {
  kept <- found[c("sketch", "statistics", "body")]
  if (length(found$cells) == 0) {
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
  c(kept, list(cells = new_table(found$cells), frame = frame))
}

reads_cells <- function(fit) !is.null(fit[["frame"]]) && fit$frame$read

has_kind <- function(fit, kind) any(fit[["frame"]]$kinds == kind)

# Whether the checks read the tail as exact values, so that the tests must too.
tail_is_exact <- function(fit) !identical(fit$statistics$exact, 0)

tail_rows <- function(fit) {
  seq.int(fit$frame$first, length.out = fit$frame$last - fit$frame$first + 1)
}

# A method that reads cells uses each of them whole.
values_used <- function(fit) {
  if (reads_cells(fit)) sum(fit$cells$count[tail_rows(fit)]) else fit$k - fit$trim
}

# The number of uncensored, unweighted values that would be worth as much.
effective_values <- function(fit) {
  if (!has_kind(fit, "weights") && !has_kind(fit, "censored")) {
    return(values_used(fit))
  }
  cells <- lapply(fit$cells[c("seen", "censored", "squares")], function(x) sum(x[tail_rows(fit)]))
  floor(cells$seen * (cells$seen + cells$censored) / cells$squares + 1e-6)
}

# Where the fitted law starts, the recorded share above that, and the error of its logarithm.
tail_anchor <- function(fit) {
  if (!reads_cells(fit)) {
    return(list(
      edge = fit$threshold, share = fit$k / fit$n, se = sqrt(1 / fit$k - 1 / fit$n), upper = Inf
    ))
  }
  frame <- fit$frame
  list(
    edge = fit[["law"]]$frame[1] %||% frame$edge, share = fit$cells$share[frame$last],
    se = sqrt(fit$cells$variance[frame$last]), upper = frame$upper
  )
}

# The cells that hold one value for a whole range, ascending. A bin holds none.
tied_cells <- function(fit) {
  cells <- fit$cells
  tied <- cells$distinct == 1 & cells$low < cells$high & !has_kind(fit, "breaks")
  lapply(cells[c("x", "low", "high")], function(column) rev(column[tied]))
}

# The place among `tied` of the cell that each level lies in, or NA.
tied_place <- function(tied, level) {
  place <- findInterval(level, tied$low)
  place[place == 0] <- NA
  replace(place, which(level >= tied$high[place]), NA)
}

# The true level that is exceeded exactly when a reading exceeds `x`.
true_level <- function(fit, x) {
  frame <- fit$frame
  level <- x
  if (frame$step > 0) {
    code <- floor((x - frame$origin) / frame$step + 0.01)
    halfway <- frame$origin + (code + 0.5) * frame$step
    level <- core_edges(halfway, frame$step, frame$shift, frame$zeta)
  }
  tied <- tied_cells(fit)
  place <- tied_place(tied, level - frame$step / 2)
  inside <- !is.na(place) & (frame$step == 0 | tied$high[place] - tied$low[place] > 2 * frame$step)
  place <- place[inside]
  replace(level, inside, ifelse(x[inside] >= tied$x[place], tied$high[place], tied$low[place]))
}

# The reading that a true level gives.
as_reading <- function(fit, level) {
  frame <- fit$frame
  reading <- level
  if (frame$step > 0) {
    code <- round((level - frame$origin) / frame$step - frame$shift)
    on_grid <- abs(code) < max_count
    reading[which(on_grid)] <- (frame$origin + code * frame$step)[which(on_grid)]
  }
  tied <- tied_cells(fit)
  place <- tied_place(tied, level)
  replace(reading, !is.na(place), tied$x[place[!is.na(place)]])
}

# A matrix of levels and their intervals, as readings. The ends move outward to the next reading, so
# that they hold the true level as well.
interval_readings <- function(fit, levels) {
  reading <- function(column, steps) as_reading(fit, levels[, column] + steps * fit$frame$step)
  shift <- fit$frame$shift
  estimate <- reading(1, 0)
  low <- pmin(reading(2, 0), reading(2, shift - 0.5), if (fit$frame$step == 0) levels[, 2] else Inf)
  high <- pmax(reading(3, 0), reading(3, shift + 0.5), levels[, 3])
  if (fit$frame$step > 0) low <- pmax(low, pmin(estimate, min(fit$cells$x)))
  cbind(estimate, low, high)
}
