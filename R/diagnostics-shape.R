# The checks that a tail_fit's tail has the shape of a power law. ?tail_diagnostics describes them.

is_heavy <- function(statistics) isTRUE(statistics$heaviness > 2.4)

# Whether the readings reach much further below their median than above it.
points_down <- function(sample) {
  x <- if (is.list(sample$data)) sample$data[["x"]] else sample$data
  if (min(x, 0) == 0) {
    return(FALSE)
  }
  # A median of them all would copy them.
  middle <- stats::median(x[even_rows(length(x), 1e5)])
  isTRUE(middle - min(x) > 3 * (sample$high - middle))
}

judge_heaviness <- function(gamma, heavy, sample) {
  verdict(!heavy, c(
    "The largest values are not clearly heavier-tailed than exponential ones.",
    if (points_down(sample)) {
      "The readings reach much further downward: for negative-going pulses, fit `-x`."
    } else {
      "Unless theory calls for a power law, use \"gpd\", which allows a light tail too."
    }
  ), if (gamma < 0.3) {
    note("gamma is under 0.3, as for light tails, but this is clearly heavier than exponential.")
  } else {
    "The tail is clearly heavier than exponential."
  })
}

judge_exponential <- function(statistics) {
  verdict(statistics$against_exponential < -2 * statistics$inflation, c(
    "An exponential tail fits the values used better than a power law.",
    "Use \"gpd\", or compare the laws with tail_laws()."
  ), "An exponential tail does not fit clearly better.")
}

# Only the automatic rule has weighed these rivals.
judge_rivals <- function(fit) {
  odds <- exp(c(fit$selection$details$fading, fit$selection$details$tapered))
  # What was lost above a limit is estimated, and a taper can stand in for some of it.
  if (isTRUE(mean(odds) > if (has_kind(fit, "upper")) 50 else 4)) {
    best <- if (max(odds) < 1e3) sprintf("%.0f", signif(max(odds), 2)) else "over 1,000"
    verdict(TRUE, c(
      "A curve that keeps steepening, as a tapered or a log-normal one does, fits the tail and the",
      sprintf("values below it better than one that settles: the odds are %s to 1.", best),
      if (isTRUE(fit$statistics$upper > 0.85 * fit$statistics$lower)) {
        "The top alone looks level, so this rests on the values below."
      },
      "Compare the laws with tail_laws(), and use \"cutoff\" or \"gpd\" if they fit better."
    ))
  }
}

judge_plateau <- function(fit, statistics) {
  automatic <- fit$methods$bias_aware && !is_bent(fit$methods)
  rivals <- if (automatic) judge_rivals(fit)
  drift <- abs(log(statistics$upper / statistics$lower))
  top <- if (automatic && is_heavy(statistics)) fit$selection$curve$fitted[1]
  rivals %||% verdict(drift > max(0.1, 3 * statistics$drift_se * sqrt(statistics$inflation)), c(
    sprintf(
      "No plateau: the top quarter of the tail gives gamma = %s, and the rest %s.",
      figure(statistics$upper), figure(statistics$lower)
    ),
    "Look at plot(fit), and try a smaller k or another of tail_laws()."
  ), if (isTRUE(abs(top / fit$selection$details$gamma - 1) > 0.05)) {
    note(sprintf(
      "At the top the local gamma is still %s: the estimate is the limit that its trend points to.",
      figure(top)
    ))
  } else {
    "The estimate is level across the tail."
  })
}

# `free` is an estimate that no offset moves, and its error.
judge_offset <- function(fit, free) {
  statistics <- fit$statistics
  gamma <- max(fit$gamma, statistics$unrounded, na.rm = TRUE)
  # A long tail may start just above a noise floor, which the other estimate then takes in.
  factor <- if (fit$k - fit$trim < 90) 1.35 else 1.6
  verdict(free[1] > max(factor * gamma, gamma + 1.5 * free[2] * sqrt(statistics$inflation)), c(
    sprintf("The gaps between the largest readings point to a larger gamma, %s.", figure(free[1])),
    "A glitch can do that, or an offset: subtract the baseline, or use \"gpd\", which ignores it."
  ), "No offset shows in the largest readings.")
}

judge_agreement <- function(statistics) {
  gap <- abs(statistics$qq - statistics$unrounded)
  error <- statistics$qq_se * sqrt(statistics$inflation)
  verdict(gap > 0.15 * statistics$unrounded && gap > 3 * error, c(
    sprintf(
      "Estimators disagree: Hill gives %s and QQ gives %s.",
      figure(statistics$unrounded), figure(statistics$qq)
    ),
    "Look for a bend or an outlier in plot(fit), and see tail_compare()."
  ), "The Hill and QQ estimates agree.")
}
