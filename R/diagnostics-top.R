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
  judge <- if (fit$saturation$searched && fit$trim > 0) judge_pile else judge_top
  judge(fit, statistics)
}

ending_remedy <- c(
  "If larger ones were dropped, give the limit with tail_data(x, upper = ); if the detector",
  "compresses them, set `saturation`; if the tail itself ends or fades, use \"truncated\" or",
  "\"cutoff\"."
)

# A pile that was found may be no more than the last readings before a cut, or a hump in the law.
judge_pile <- function(fit, statistics) {
  if (is.null(statistics$heap)) {
    return(NULL)
  }
  if (fit$saturation$kind != "hard" && fit$trim > fit$n_positive / 4) {
    return(verdict(TRUE, c(
      sprintf(
        "%.0f%% of the positive readings crowd near %s, which may well be the law's own end.",
        100 * fit$trim / fit$n_positive, figure(fit$saturation$limit)
      ),
      "If so, use \"gpd\" with saturation = \"none\"; if a detector's, attenuate the signal."
    )))
  }
  verdict(statistics$heap < 1, c(
    "The trimmed readings lie no denser than those below, so they may be the last before a cut.",
    ending_remedy
  ), "The readings heap up at the top, as saturated ones do.")
}

# The readings, or their clusters, that the power law puts above the largest.
expected_above <- function(fit, statistics) {
  if (has_kind(fit, "weights")) {
    return(0)
  }
  anchor <- tail_anchor(fit)
  top <- if (is.null(fit$cells)) statistics$top else fit$cells$high[1]
  gamma <- if (fit$methods$averaged) fit$gamma else statistics$unrounded
  fit$n * anchor$share * exp(-(statistics$log_span %||% (log(top) - log(anchor$edge))) / gamma)
}

judge_top <- function(fit, statistics) {
  if (is.null(statistics$ending)) {
    return(NULL)
  }
  expected <- expected_above(fit, statistics)
  short <- isTRUE(expected * statistics$extremal > 6)
  verdict(short || statistics$ending * statistics$extremal > 7, c(
    if (short) {
      sprintf(
        "The power law expects %s above the largest, %s, and there are none.",
        counted(round(expected), "reading"), figure(statistics$top)
      )
    } else {
      sprintf("The readings stop abruptly near %s, with no pile there.", figure(statistics$top))
    },
    ending_remedy
  ), "The readings do not stop short.")
}

judge_outliers <- function(statistics) {
  count <- statistics[["outliers"]]
  if (!is.null(count)) {
    verdict(statistics$outlier_gap * statistics$extremal > 8, c(
      sprintf(
        "The top %s far above the rest, even for this tail.",
        if (count == 1) "reading lies" else paste(with_commas(count), "readings lie")
      ),
      sprintf("Look into that gap, and leave out any glitches or set trim = %.0f.", count)
    ), "No readings lie far above the rest.")
  }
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
  verdict(span < 4 && !(enough && is_heavy(fit$statistics)), c(
    "Little or no usable range is left between the noise and the saturation:",
    sprintf("the values used span a factor of %s.", figure(span)),
    "Widen the detector's range, or fit the whole model with scg_fit()."
  ), "A usable range is left below the saturation.")
}
