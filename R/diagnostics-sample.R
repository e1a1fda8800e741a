# The checks of how a sample was taken: its size, ties, order, censoring and parts.

tail_size_check <- new_check(
  name = "tail_size", kinds = tail_kinds, rank = 18, of_gamma = TRUE,
  finding = "This tail has too few values to show its kind",
  statistic = "Fails with fewer than *values* usable values in the tail. Censored values do not
    count, and weighted or clustered ones count by their effective number.",
  limits = list(values = list(25, "even Hill's estimate then has an error of 20%")),
  judge = function(fit, sample, limit) {
    usable <- fit$usage$effective
    # The default draws on all the values that its trend explains.
    drawn <- if (fit$kind == "automatic") fit$usage$modelled_to - fit$trim else usable
    worth <- floor(drawn / fit$statistics$inflation)
    verdict(pmin.int(usable, worth) < limit$values, c(
      if (worth < usable) {
        sprintf("Clusters cut the tail's effective sample size to %.0f, too few to trust.", worth)
      } else {
        sprintf("The tail has only %s, too few to trust.", counted(usable, "usable value"))
      },
      "Collect more data.", if (estimates_gamma(fit)) "plan_measurement() says how many."
    ), "The tail has enough values.")
  }
)

ties_check <- new_check(
  name = "ties", kinds = tail_kinds, rank = 19, of_gamma = TRUE,
  finding = "This tail is read too coarsely to show its kind",
  statistic = "Fails if reading ties as ranges moves the likelihood's estimate by *shift* standard
    errors, or if ties leave fewer than *distinct* values. The automatic method, `zeta` and fits of
    bins allow for ranges, so they fail only with fewer than *ranges*.",
  limits = list(
    shift = list(1, "such a bias takes a 95% interval's coverage down to 83%"),
    distinct = list(10, "the fewest values that any rule for k may use"),
    ranges = list(4, "on fewer, any law fits")
  ),
  judge = function(fit, sample, limit) {
    statistics <- fit$statistics
    usable <- fit$k - fit$trim
    parametric <- fit$kind == "parametric"
    on_ranges <- fit$kind == "automatic" || isTRUE(fit[["frame"]]$ranges)
    fewest <- pmin.int(if (on_ranges) limit$ranges else limit$distinct, usable / 2)
    coarse <- statistics$distinct < fewest
    shift <- if (on_ranges || (parametric && is.null(fit$loglik))) {
      0
    } else if (parametric) {
      statistics$shift
    } else {
      abs(statistics$hill / statistics$unrounded - 1) * sqrt(usable)
    }
    verdict(coarse | (!statistics$exact & shift > limit$shift), c(
      "Ties distort the tail, which has",
      paste0(counted(statistics$distinct, "distinct value"), "."),
      ties_remedy(fit, on_ranges, coarse)
    ), describe_threshold_ties(fit) %||% "Ties do not distort the tail.")
  }
)

ties_remedy <- function(fit, on_ranges, coarse) {
  if (of_maxima(fit) && !on_ranges) {
    "Give the step that they were rounded to, with tail_data(x, resolution = )."
  } else if (coarse) {
    "Measure with a finer resolution."
  } else {
    own <- fit$kind == "parametric"
    method <- if (own) "a likelihood with k = \"auto\"" else "the default method"
    sprintf("Use %s, which allows for rounding, or a higher threshold.", method)
  }
}

describe_threshold_ties <- function(fit) {
  asked <- fit$methods[["k"]] %||% fit$selection$k
  if (isTRUE(asked > fit$k)) {
    note(sprintf(
      "Of the %s largest values, %s equal the threshold, and so are not in the tail.",
      with_commas(asked), with_commas(asked - fit$k)
    ))
  }
}

clustering_check <- new_check(
  name = "clustering", kinds = names(fit_kinds), unless = "terms",
  statistic = "A note if extremes cluster and the fit allows for it. Otherwise it fails if
    the interval should be *widening* times as wide. It cannot tell for counts or sorted data. See
    [tail_dependence]. An index under *raw*, in *record* values or more, suggests a raw trace.",
  limits = list(
    widening = list(1.25, "a 95% interval that much too narrow covers about 88%"),
    raw = list(0.4, "a lower extremal index suggests several samples of each pulse"),
    record = list(1000, "an oscilloscope's trace is seldom shorter")
  ),
  judge = function(fit, sample, limit) {
    order <- time_order(fit)
    either(order == "clustered", judge_clusters(fit, limit), verdict(
      unless_blind(FALSE, order != "independent"), NULL, "Extremes do not cluster.", switch(order,
        none = "Counts have no order, so clustering and drift cannot be checked.",
        "Values that are sorted, even in groups, cannot be checked for clustering or drift."
      )
    ))
  }
)

judge_clusters <- function(fit, limit) {
  if (fit$usage$widened) {
    return(note(
      describe_clusters(fit), "The intervals and return levels allow for that.",
      raw_trace_remedy(fit, limit)
    ))
  }
  used <- if (fit$usage$clusters) "Return levels allow for that."
  widening <- sqrt(fit$statistics$inflation)
  verdict(widening > limit$widening, c(
    describe_clusters(fit), used,
    sprintf("The interval ignores it, and should be about %.1f times as wide.", widening),
    if (fit$kind == "model") "Keep one value for each event." else "Use clusters = TRUE.",
    raw_trace_remedy(fit, limit)
  ), note(describe_clusters(fit), used, "The clusters would hardly widen the interval."))
}

describe_clusters <- function(fit) {
  sprintf("Extremes cluster, in the order given: the extremal index is %.2g.", fit$extremal_index)
}

raw_trace_remedy <- function(fit, limit) {
  no_trace <- is_dated(fit[["record"]]$ends) || isTRUE(fit[["record"]]$repeated > 0)
  if (fit$extremal_index < limit$raw && fit$n >= limit$record && !no_trace) {
    "If this is an oscilloscope's raw trace, use extract_pulses() first."
  }
}

drift_check <- new_check(
  name = "drift", kinds = sample_kinds, rank = 1,
  finding = "These values depend on their order, so this tail may be a mixture",
  statistic = "Fails if the rate of large values changes slowly along the sample, by the test in
    [tail_dependence]. Maxima also fail if their rank correlation with their order has a normal
    score over *trend*. A season is a note. It is left out for counts and sorted data.",
  limits = list(trend = list(3, "chance goes this far 3 times in 1,000")),
  judge = function(fit, sample, limit) {
    rates <- fit$statistics$rates
    trend <- fit$statistics[["trend"]] %||% 0
    either(time_order(fit) %in% c("independent", "clustered"), verdict(
      !is.null(rates) | abs(trend) > limit$trend,
      c(describe_drift(rates, trend), drift_remedy(fit)),
      describe_season(fit) %||% "The rate of large values does not drift along the sample.",
      "Sorted maxima cannot show a trend."
    ))
  }
)

describe_drift <- function(rates, trend) {
  if (is.null(rates)) {
    return(sprintf("The maxima %s along the sample.", if (trend > 0) "rise" else "fall"))
  }
  sprintf(
    "Along the sample, the rate of large values drifts between %.2g and %.2g times its mean.",
    rates[1], rates[2]
  )
}

describe_season <- function(fit) {
  if (is_seasonal(fit)) {
    ends <- fit$record$ends
    years <- if (!is.null(unit_of(ends))) fit$record$length / units_in("year", ends)
    note(
      "Large values come in a season, so this tail is a mixture of the seasons' own.",
      "tail_regression() can follow the season.",
      if (isTRUE(years >= tail_size_check$limits$values)) {
        "Check its return levels against est_gev(\"year\")."
      }
    )
  }
}

drift_remedy <- function(fit) {
  parts <- "a trend with tail_regression(), or its parts with tail_batch()."
  if (!has_times(fit)) {
    return(c(
      "If the order is that of time, fit", parts,
      if (!of_maxima(fit)) "To allow for a season, give the times to tail_data().",
      "If the rows are only grouped, and you want the tail of them all, fit sample(x)."
    ))
  }
  c("Fit", parts, if (fit$record$absent > 0) "If nothing was measured in a gap, fill it with NA.")
}

censoring_check <- new_check(
  name = "censoring", kinds = power_kinds, rank = 21,
  finding = "Too much of this tail is censored to show its kind",
  statistic = "Only with censoring. Fails if over *share* of the tail is censored, and the values
    used span less than a factor of *span*.",
  limits = list(
    share = list(0.5, "past it, censoring has the lighter tail, and ends the view before the law"),
    span = span_limit
  ),
  judge = function(fit, sample, limit) {
    if (has_kind(fit, "censored")) {
      span <- fit$statistics$top / fit$threshold
      verdict(sample$censored_share > limit$share & span < limit$span, c(
        sprintf("Censoring leaves a span of only a factor of %.2g,", span),
        "over which almost any law looks like a power law.",
        "Follow the cases for longer, or use \"gpd\", which allows a light tail too."
      ), "Enough of the tail is seen through the censoring.")
    }
  }
)

samples_check <- new_check(
  name = "samples", kinds = sample_kinds, rank = 2,
  finding = "The pooled samples differ, so this tail is a mixture",
  statistic = "Only for a [tail_pool()] of several samples. Fails if one differs, as that page sets
    out, or if their rates of large values scatter by *scatter* more than chance allows.",
  limits = list(scatter = list(0.05, "half of the gap at which one sample is said to differ")),
  judge = function(fit, sample, limit) {
    samples <- sample$pool[["samples"]]
    if (length(samples$n) < 2) {
      return(NULL)
    }
    differ <- samples[samples$differs, ]
    worst <- differ[order(differ$p_value, -abs(log(differ$ratio)))[1], ]
    verdict(nrow(differ) > 0 || sample$pool$scatter > limit$scatter, c(
      "The pooled samples disagree.",
      if (nrow(differ) == 0) {
        sprintf("Their rates of large observations scatter by %.2g%%.", 100 * sample$pool$scatter)
      } else if (worst$ratio == 0) {
        sprintf("The others pass %s, where %s ends.", figure(worst$level), sample_names(worst$id))
      } else {
        sprintf(
          "In %s, observations from %s up come at %s times the rate of the rest.",
          sample_names(worst$id), figure(worst$level), figure(worst$ratio)
        )
      },
      if (nrow(differ) > 1) {
        sprintf("%d of %d differ: see `$pool$samples`.", nrow(differ), nrow(samples))
      },
      "Fit each with tail_batch(), and pool those that belong together."
    ), sprintf("No difference shows among the %s.", counted(nrow(samples), "pooled sample")))
  }
)
