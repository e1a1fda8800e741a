# The sentence that leads a printed fit: what kind of tail it is, and how far it can be
# extrapolated.

# An scg_fit's own findings, which come fourth among those below.
model_findings <- c(
  depletion = "These readings level off, as from a depleted pump",
  offset = "These readings have another baseline than the model's"
)

# What each failed check makes of the tail. The first that applies speaks.
findings <- c(
  drift = "The source changed during the run, so this tail is a mixture",
  samples = "The pooled samples differ, so this tail is a mixture",
  heavy_tail = "This tail is not clearly heavy",
  saturation = "This tail is flattened by saturation",
  outliers = "A few readings lie far above the rest of this tail",
  upper_end = "This tail ends or fades at the top",
  usable_range = "Saturation leaves too little of this tail",
  offset = "This tail has not reached a power law",
  exponential = "This tail is nearer to exponential than to a power law",
  plateau = "This tail may not settle on a power law",
  agreement = "This tail may not settle on a power law",
  law_fit = "This tail does not follow the fitted law",
  model_fit = "These readings do not follow the model",
  pump = "These readings suit the other pump better",
  identification = "These readings do not pin the model down",
  tail_size = "This tail has too few values to show its kind",
  ties = "This tail is read too coarsely to show its kind"
)

kind_of_tail <- function(fit) {
  if (inherits(fit, "scg_fit")) {
    "This tail follows the supercontinuum model, and"
  } else if (is_bent(fit$methods)) {
    "This tail nears a power law as the fitted law does, and"
  } else if (!owns_law(fit)) {
    "This tail looks like a power law, and"
  } else if (fit$law$name != "gpd") {
    sprintf("This looks like %s, and", fit$law$label)
  } else {
    signs <- 2 + isTRUE(fit$conf_int[1] > 0) - isTRUE(fit$conf_int[2] < 0)
    paste0("This tail ", c("is bounded", "may be light or heavy", "is heavy")[signs], ", and")
  }
}

# The furthest level whose chance has an interval with ends within a factor of 100, and ln of that
# chance. It is sought from 30 times the chance of the largest reading to a hundredth of it.
reach_of <- function(fit) {
  law <- fitted_law(fit, 0.95)
  log_p <- pmin(log(30 / fit$n), law$log_share, log(0.5)) - log(10) * seq(0, 3.5, 0.25)
  # The model's intervals are slow, and those of these levels are not needed.
  bare <- if (inherits(fit, "scg_fit")) fitted_law(fit, 0) else law
  levels <- bare$smooth_quantile(log_p)[, 1]
  usable <- is.finite(levels)
  chances <- law$smooth_tail(levels[usable])
  known <- max(1, sum(cumprod((chances[, 3] - chances[, 2] < log(100)) %in% TRUE)))
  c(levels[usable][known], log_p[usable][known])
}

lead_sentence <- function(fit) {
  failed <- fit$diagnostics$check[!fit$diagnostics$ok]
  if (is_bent(fit$methods) && any(failed %in% c("plateau", "agreement"))) {
    failed <- c(setdiff(failed, shape_checks), "law_fit")
  }
  if (length(failed)) {
    findings <- append(findings, if (inherits(fit, "scg_fit")) model_findings, 3)
    finding <- c(findings[names(findings) %in% failed], "This fit is in doubt")[[1]]
    return(sprintf(
      "%s: do not rely on it past the readings used, which reach %s.", finding,
      figure(fit$statistics$top)
    ))
  }
  reach <- reach_of(fit)
  if (anyNA(reach)) {
    return("No check failed, but this fit cannot be extrapolated.")
  }
  odds <- signif(exp(-reach[2]), 1)
  sprintf(
    "%s %s about %s, which 1 reading in %s exceeds.", kind_of_tail(fit),
    if (isTRUE(reach[1] > fit$statistics$top)) "can be extrapolated to" else "is known up to",
    figure(signif(reach[1], 2)), if (isTRUE(odds < 1e9)) with_commas(odds) else figure(odds)
  )
}
