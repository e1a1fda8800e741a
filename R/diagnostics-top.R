# The checks of how a tail_fit's readings end. ?tail_diagnostics describes them.

judge_saturation <- function(sample, trim) {
  found <- find_saturation(sample, trim)
  verdict(found$trim > trim, c(
    sprintf("Untrimmed readings pile up near %s, which biases gamma down.", figure(found$limit)),
    sprintf("Use saturation = \"auto\", or trim = %.0f.", found$trim)
  ), "No readings pile up among the values used.")
}

judge_ending <- function(fit, statistics) {
  if (has_kind(fit, "upper")) {
    return(if (fit$trim > 0 && fit$saturation$searched) {
      verdict(TRUE, c(
        "Readings pile up at the top, so they were clipped there and not dropped.",
        "Leave `upper` out."
      ))
    })
  }
  # A pile that was found may be no more than the last readings before a cut.
  crowded <- fit$saturation$searched && fit$trim > 0
  if (is.null(if (crowded) statistics$heap else statistics$ending)) {
    return(NULL)
  }
  verdict(if (crowded) statistics$heap < 1 else statistics$ending > 7, c(
    sprintf("The readings stop abruptly near %s, with no pile there,", figure(fit$sketch$x[1])),
    "which biases gamma down. If larger ones were dropped, give the limit with",
    "tail_data(x, upper = ); otherwise the tail ends or bends: see tail_laws()."
  ), "The readings do not stop abruptly.")
}

judge_range <- function(fit) {
  if (fit$trim > fit$n_positive / 2) {
    return(verdict(TRUE, c(
      "Most positive values are saturated, so there may be no usable range: what is left may be",
      "the body of the distribution, not its tail. Attenuate the signal and measure again."
    )))
  }
  span <- fit$statistics$top / fit$threshold
  # A steep tail falls far within a short span, and a trend may pin gamma down from below it.
  enough <- fit$k >= min(fit$n / 2, 4 * fit$trim) ||
    (fit$interval == "bias_aware" && fit$se < 0.1 * fit$gamma)
  verdict(span < 4 && (!enough || fit$gamma < 0.3), c(
    "Little or no usable range is left between the noise and the saturation:",
    sprintf("the values used span a factor of %s.", figure(span)),
    "Widen the detector's range, or fit the whole model with scg_fit()."
  ), "A usable range is left below the saturation.")
}
