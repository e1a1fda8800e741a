# From the periods that users ask about to numbers of a fit's observations.

# The `count` of the fit's observations in one unit of a period, the error `se` of its logarithm,
# and the name of any `unit`. Each argument is NULL if it was not given.
period_scale <- function(fit, per_period, unit) {
  record <- fit[["record"]]
  if (is.null(unit)) {
    count <- check_positive(per_period %||% 1, "per_period")
    # Peaks stand for a longer record, whose observations are the ones that are counted.
    picked <- isTRUE(record$share < 1)
    return(list(count = count * (record$share %||% 1), se = if (picked) record$rate_se else 0))
  }
  unit <- check_unit(unit, "unit")
  if (!is.null(per_period)) {
    fail("argument", "Give `unit` or `per_period`, not both: each says how long a period is.")
  }
  if (!has_times(fit)) {
    fail(
      "argument", "`unit` needs the times of the observations, and this fit has none.",
      "Fit `tail_data(x, time = )`, or give `per_period`:",
      sprintf("the number of %s in a %s.", if (of_maxima(fit)) "maxima" else "observations", unit)
    )
  }
  list(count = record$rate * units_in(unit, record$ends), se = record$rate_se, unit = unit)
}

# The unit that suits a fit's record, or NULL if it has none that is known.
usual_unit <- function(fit) {
  record <- fit[["record"]]
  if (!is.null(unit_of(record$ends))) fitting_unit(record$length, record$ends)
}

caution_no_unit <- function(fit) {
  caution(
    "This fit has times, but with neither `unit` nor `per_period`, `period` counts",
    if (of_maxima(fit)) "its blocks." else "observations.",
    sprintf("For a period of time, give `unit = \"%s\"` or another.", usual_unit(fit) %||% "year")
  )
}

with_clusters <- function(fit, clusters) {
  if (!check_flag(clusters, "clusters")) fit$usage$clusters <- FALSE
  fit
}
