# What a fit makes of the order of its readings. src/core/sample/serial.h finds it.

# A fit saved before format 4 has none.
reading_order <- function(fit) {
  c("none", "sorted", "independent", "clustered")[1 + (fit$statistics$order %||% 0)]
}

# A named estimator with a given k, or a rule for it, takes the readings as independent.
allows_for_clusters <- function(fit) {
  reading_order(fit) == "clustered" && (isTRUE(fit$methods$bias_aware) || owns_law(fit))
}

# The factor by which clusters raise the variance of the share above each rank.
share_inflation <- function(fit, rank) {
  curve <- fit$selection$curve
  if (is.null(curve$inflation)) 1 else curve$inflation[pmax(1, findInterval(rank, curve$k))]
}

used_index <- function(fit) if (allows_for_clusters(fit)) fit$extremal_index else 1

# The number of independent readings that `count` in a row are worth. With clusters, the list also
# has that number at each end of the extremal index's interval.
independent_counts <- function(fit, count, level) {
  if (!allows_for_clusters(fit)) {
    return(list(count))
  }
  reach <- stats::qnorm((1 + level) / 2) * fit$statistics$extremal_se
  lapply(pmin(1, fit$extremal_index * exp(c(0, -reach, reach))), function(index) {
    1 + (count - 1) * index
  })
}

judge_clustering <- function(fit) {
  switch(reading_order(fit),
    none = list(TRUE, "Counts have no order, so clustering and drift cannot be checked.", FALSE),
    sorted = list(
      TRUE, "The values are sorted, or sorted in groups, so clustering and drift cannot be checked.",
      FALSE
    ),
    independent = list(TRUE, "Extremes do not cluster in time.", FALSE),
    judge_clusters(fit)
  )
}

judge_clusters <- function(fit) {
  found <- sprintf("Extremes cluster in time: the extremal index is %.2g.", fit$extremal_index)
  if (isTRUE(fit$methods$bias_aware)) {
    return(note(found, "The intervals, `pulses` and return levels allow for that."))
  }
  used <- if (allows_for_clusters(fit)) "`pulses` and return levels allow for that."
  widening <- sqrt(fit$statistics$inflation)
  verdict(widening > 1.1, c(
    found, used,
    sprintf("The interval ignores it, and should be about %.1f times as wide.", widening),
    "Use tail_fit() with k = \"auto\", or keep one value for each pulse or event."
  ), note(found, used %||% "That hardly widens the interval."))
}

judge_drift <- function(fit) {
  if (reading_order(fit) %in% c("independent", "clustered")) {
    rates <- fit$statistics$rates
    verdict(!is.null(rates), c(
      sprintf(
        "The source drifts: over the run, large readings come at %.2g to %.2g times their mean rate.",
        rates[1], rates[2]
      ),
      "Fit its parts with tail_batch(), and compare them with tail_test(). If the order is not that",
      "of time, fit sample(x)."
    ), "The rate of large readings does not drift over the run.")
  }
}
