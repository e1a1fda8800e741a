# The probabilities of the shapes of tails, and how they are put in words.

shape_phrases <- c(
  power = "a power law", tapered = "a power law that tapers off",
  light = "lighter than any power law", bounded = "bounded"
)

is_default <- function(fit) identical(fit[["estimator"]], "auto")

shows_shapes <- function(fit) is_default(fit) && !anyNA(fit$shapes)

# Version 0.2.0 had these two details, so programs may read them.
with_log_odds <- function(fit) {
  if (!is.null(fit[["shapes"]]) && fit$kind != "parametric") {
    odds <- fit$shapes[c("light", "tapered")] / fit$shapes[["power"]]
    fit$selection$details[c("fading", "tapered")] <- log(odds)
  }
  fit
}

shape_fields <- function(fit) {
  as.list(fit[["shapes"]] %||% stats::setNames(rep(NA_real_, 4), names(shape_phrases)))
}

# Whether gamma would mislead: another shape is likelier than a power law, and a check agrees.
leads_with_quantiles <- function(fit) {
  is_default(fit) && isTRUE(fit$shapes[["power"]] < 0.5) &&
    any(failed_checks(fit) %in% c("heavy_tail", "exponential", "plateau", "upper_end"))
}

# The model is never exact, so no shape is called certain.
chance_text <- function(chance) {
  rounded <- round(100 * chance)
  ifelse(rounded > 99, "over 99%", ifelse(rounded < 1, "under 1%", paste0(rounded, "%")))
}

# The rest of a sentence that starts "This tail".
likeliest_shape <- function(fit) {
  if (anyNA(fit$shapes)) {
    return("has too few values to show its shape")
  }
  shapes <- sort(fit$shapes, decreasing = TRUE)
  said <- sprintf("%s (%s)", shape_phrases[names(shapes)], chance_text(shapes))
  if (shapes[1] >= probable) paste("is probably", said[1]) else paste("may be", or_list(said[1:2]))
}

describe_shapes <- function(fit) {
  if (shows_shapes(fit)) {
    paste0("Shapes: ", toString(paste(names(fit$shapes), chance_text(fit$shapes))), ".")
  }
}
