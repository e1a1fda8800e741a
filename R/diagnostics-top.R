# The checks of a sample's largest values: how they end, and whether the fit agrees with them.

outliers_check <- new_check(
  name = "outliers", kinds = power_kinds, shape = TRUE, unless = "offset", rank = 7,
  finding = "A few observations lie far above the rest of this tail",
  statistic = "Fails if one of the top 20 gaps in \\eqn{\\ln x} is so wide, beside the 100 below it,
    that \\eqn{-\\ln} of its chance passes *surprise*. It is left out with weights, censoring or
    `upper`.",
  limits = list(surprise = list(8, "a power law has such a gap among 20 in under 1% of samples")),
  judge = function(fit, sample, limit) {
    count <- fit$statistics[["outliers"]]
    if (!is.null(count)) {
      verdict(has_outliers(fit), c(
        "The top", if (count == 1) "value lies" else paste(with_commas(count), "values lie"),
        "far above the rest, even for this tail.",
        sprintf("Look into that gap, and leave out any glitches or set trim = %.0f.", count)
      ), "No observations lie far above the rest.")
    }
  }
)

has_outliers <- function(fit) {
  fit$statistics$outlier_gap * fit$extremal_index > outliers_check$limits$surprise
}

saturation_check <- new_check(
  name = "saturation", kinds = c(tail_kinds, "regression"), rank = 6,
  finding = "This tail is flattened by saturation",
  statistic = "Only where saturation was not searched for. Fails if [detect_saturation()] finds a
    pile among the values used.",
  judge = function(fit, sample, limit) {
    if (!fit$saturation$searched) {
      found <- sample$untrimmed
      verdict(found$trim > fit$trim, c(
        sprintf("Untrimmed observations pile up near %s,", figure(found$limit)),
        sprintf("which biases gamma down. Use saturation = \"auto\", or trim = %.0f.", found$trim)
      ), "No observations pile up among the values used.")
    }
  }
)

upper_end_check <- new_check(
  name = "upper_end", kinds = power_kinds, shape = TRUE, unless = "saturation", rank = 8,
  of_gamma = TRUE,
  finding = "This tail ends or fades at the top",
  statistic = "Fails if the values stop short, as when over-range shots were dropped. With no
    trimming, the power law must not expect more than *missing* values above the largest. Nor may
    the top 50 to 200 values gain more than *gain* in log-likelihood from a power law that ends
    there. A pile that was trimmed fails if [detect_saturation()] is `unsure` of it, because a cut
    explains it about as well. With `upper`, any pile fails. Over-range and censored values, or a
    given trim, leave nothing to check.",
  limits = list(
    missing = list(6, "the chance of seeing none of so many is 1 in 400"),
    gain = list(7, "the gain is about exponential, so chance passes this once in 1,000")
  ),
  judge = function(fit, sample, limit) {
    piled <- is_pile(fit$saturation)
    if (piled && has_kind(fit, "upper")) {
      verdict(TRUE, c(
        "Values pile up at the top, so they were clipped there and not dropped.",
        "Leave `upper` out."
      ))
    } else if (piled) {
      verdict(fit$saturation$unsure > 0, c(
        "The trimmed values hardly heap up, so they may be the last before a cut.", ending_remedy
      ), "The values heap up at the top, as saturated ones do.")
    } else if (!has_kind(fit, "upper")) {
      judge_top(fit, sample$top_edge %||% fit$statistics$top, limit)
    }
  }
)

ending_remedy <- c(
  "If larger ones were dropped, give the limit with tail_data(x, upper = ); if the detector",
  "compresses them, set `saturation`; if the tail itself ends or fades, use \"truncated\" or",
  "\"cutoff\"."
)

judge_top <- function(fit, top, limit) {
  statistics <- fit$statistics
  if (is.null(statistics$ending)) {
    return(NULL)
  }
  span <- statistics$log_span %||% (log(top) - log(fit$usage$threshold))
  gamma <- if (fit$kind == "automatic") fit$gamma else statistics$unrounded
  expected <- if (!has_kind(fit, "weights")) fit$n * fit$usage$share * exp(-span / gamma)
  short <- surely(expected * fit$extremal_index > limit$missing)
  verdict(short | statistics$ending * fit$extremal_index > limit$gain, c(
    if (short) {
      sprintf(
        "The power law expects %s above the largest, %s, and there are none.",
        counted(round(expected), "observation"), figure(statistics$top)
      )
    } else {
      sprintf("The observations stop abruptly near %s, with no pile there.", figure(statistics$top))
    },
    ending_remedy
  ), "The observations do not stop short.")
}

usable_range_check <- new_check(
  name = "usable_range", kinds = power_kinds, rank = 9,
  finding = "Saturation leaves too little of this tail",
  statistic = "Only with trimming. Fails if more than half of the positive values are trimmed. It
    also fails if the values used span less than a factor of *span*, unless the tail is clearly
    heavy and they are enough: \\eqn{k} is half of the sample or *trims* times the trim, or the
    automatic method's relative error is under *error*.",
  limits = list(
    span = span_limit,
    trims = list(4, "a steep tail falls this far within a short span"),
    error = list(0.1, "the trend below the tail has then pinned gamma down")
  ),
  judge = function(fit, sample, limit) {
    span <- fit$statistics$top / fit$threshold
    enough <- fit$k >= pmin.int(fit$n / 2, limit$trims * fit$trim) |
      (fit$interval == "bias_aware" & fit$se < limit$error * fit$gamma)
    either(fit$trim > fit$n_positive / 2, verdict(TRUE, c(
      "Most positive values are saturated, so there may be no usable range: what is left may be",
      "the body of the distribution, not its tail. Attenuate the signal and measure again."
    )), either(fit$trim > 0, verdict(span < limit$span & !(enough & is_heavy(fit)), c(
      "Little or no usable range is left between the noise and the saturation:",
      sprintf("the values used span a factor of %s.", figure(span)),
      "Widen the detector's range, or fit the whole model with scg_fit()."
    ), "A usable range is left below the saturation.")))
  }
)

order_bounds_check <- new_check(
  name = "order_bounds", kinds = setdiff(sample_kinds, "automatic"), rank = 20,
  finding = "The data refute this fit's quantiles",
  statistic = "Fails if an end of a quantile's 95% interval lies past the bounds of the order
    statistics (see [tail_extrapolation]), taken at the normal quantile *strict*. It looks at
    probabilities a factor of 4 apart, up to the threshold's. With `k = \"auto\"` the intervals are
    kept within those bounds, so it looks at the fitted law's own quantiles. It does for a law of
    maxima too, whose intervals rest on all the data.",
  limits = list(strict = list(4.5, "chance then fails a right law in under 1 fit in 50, at any k")),
  judge = function(fit, sample, limit) {
    found <- sample$refuted
    classical <- found$of_interval
    verdict(length(found) > 0, c(
      sprintf(
        "For the value that 1 %s in %s exceeds, %s %s,", observation_name(fit),
        with_commas(signif(exp(-found$log_p), 2)),
        if (classical) "the interval reaches" else "the law gives", figure(found$end)
      ),
      sprintf(
        "but the order statistics put it at %s or %s.", figure(found$bound),
        if (found$end > found$bound) "less" else "more"
      ),
      if (of_maxima(fit)) {
        "Try \"gpd\" on the maxima, whose quantiles keep within what the data show."
      } else if (classical) {
        "Use tail_fit() with k = \"auto\", whose intervals keep within what the data show."
      } else {
        "quantile() keeps within the data's bounds, but beyond them try another of tail_laws()."
      }
    ), "The data refute none of its quantiles.")
  }
)
