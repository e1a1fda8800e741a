# The checks of what an scg_fit assumed: its modes, its offset and its depletion. `fit$doubts` has
# what the core found with each of them changed.

# The gains in log-likelihood that chance passes in one fit in a hundred. Depletion has one side.
clear_gains <- c(offset = stats::qchisq(0.99, 1) / 2, depletion = stats::qchisq(0.98, 1) / 2)

freed_gains <- function(fit) {
  gain <- function(name) fit$doubts[[name]][["gain"]] %||% 0
  c(offset = gain("offset"), depletion = gain("depletion"))
}

# Either can stand in for some of the other, so the lesser gain is not blamed. A pile that depletion
# explains is evidence by itself: the fit could only censor it.
blamed_parameter <- function(fit) {
  gains <- freed_gains(fit)
  best <- names(which.max(gains[gains > clear_gains]))
  union(if (!is.null(fit$doubts$pile)) "depletion", best)
}

describe_gain <- function(fit, name, what) {
  doubt <- fit$doubts[[name]]
  sprintf(
    "%s of %s fits better, by %.1f in log-likelihood, with gamma near %.2g.", what,
    figure(doubt[["value"]]), doubt[["gain"]], doubt[["gamma"]]
  )
}

judge_held_offset <- function(fit, blamed) {
  if (!is.null(fit$doubts$offset)) {
    verdict("offset" %in% blamed, c(
      describe_gain(fit, "offset", "An offset"),
      if (is.null(fit$dark)) {
        "Give a run with no light as `dark`, or use free = \"offset\"."
      } else {
        "The baseline may have moved since the dark run: repeat it, or use free = \"offset\" alone."
      }
    ), "No other offset fits clearly better.")
  }
}

judge_held_depletion <- function(fit, blamed) {
  if (!is.null(fit$doubts$depletion)) {
    pile <- fit$doubts$pile
    verdict("depletion" %in% blamed, c(
      if (is.null(pile)) {
        describe_gain(fit, "depletion", "A depletion")
      } else {
        sprintf(
          "The pile at the top is just what pump depletion at %s would give, with gamma near %.2g.",
          figure(pile[["value"]]), pile[["gamma"]]
        )
      },
      "Use free = \"depletion\". If it is the detector that compresses, lower `saturation` instead."
    ), if (fit$model$depletion < Inf) {
      "No other depletion fits clearly better."
    } else {
      "The pump shows no depletion."
    })
  }
}

describe_modes <- function(fit) {
  if (is_free(fit, "modes")) {
    return("The pump's modes were estimated from the output, which hardly shows them.")
  }
  modes <- function(count) paste(signif(count, 3), if (count == 1) "mode" else "modes")
  other <- fit[["doubts"]]$modes
  paste0(
    "The pump is assumed to have ", modes(model_values(fit$model)$modes), ".",
    if (!is.null(other)) {
      sprintf(
        " With %s, gamma would be %s (%+.0f%%).", modes(other[["value"]]), figure(other[["gamma"]]),
        100 * (other[["gamma"]] / fit$gamma - 1)
      )
    },
    " The pump's own g(2) gives their number: see ?scg_model."
  )
}

describe_model_moments <- function(fit) {
  if (fit$model$depletion < Inf) {
    "Depletion bounds the output, so it has every moment, and gamma holds only well below there."
  } else {
    describe_moments(fit$gamma, fit$conf_int, light = TRUE)
  }
}
