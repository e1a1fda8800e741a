# The bootstrap test of a power law, for tail_test().

bootstrap_test <- function(fit, resamples) {
  if ("rounding" %in% fit$lacks && fit$statistics$distinct < (fit$k - fit$trim) / 2) {
    caution(
      "Most of the tail's values are tied, and this saved fit does not say how they were rounded.",
      "Trust only a large p-value, or fit the data again."
    )
  }
  upper <- !is.null(fit$selection) && !"top_quarter" %in% fit$lacks
  job <- list(fit = fit, plan = resample_plan(fit), upper = upper)
  distances <- unlist(map_tasks(seq_len(resamples), resampled_distance, job, draw_seed()))
  if (anyNA(distances)) {
    caution(sum(is.na(distances)), "resamples could not be fitted, and count as far off.")
  }
  observed <- fit$statistics[[if (upper) "upper_distance" else "distance"]]
  p_value <- (1 + resamples - sum(distances < observed, na.rm = TRUE)) / (1 + resamples)
  bend <- if (!is.null(fit$selection)) core(core_compare(fit, fit$k, "pareto", "cutoff"))
  if (!is.null(bend)) p_value <- -expm1(2 * log1p(-min(p_value, bend$p_value)))
  list(
    statistic = c("sqrt(k) D" = observed), parameter = c(resamples = resamples),
    p.value = p_value, alternative = "the tail is not a power law",
    method = paste0(
      "Bootstrap goodness of fit of a power law",
      if (!is.null(fit$selection)) ", with k chosen again each time, and a test for a cut-off"
    )
  )
}

resample_plan <- function(fit) {
  plan <- fit$methods
  if (!is.null(fit$selection)) {
    return(plan)
  }
  plan[c("k", "threshold")] <- NULL
  if (fit$statistics$exact) {
    c(plan, k = fit$k)
  } else {
    # The tail's observations exceed this value, and no others do.
    c(plan, threshold = fit$frame$edge - fit$frame$shift * fit$frame$step)
  }
}

resampled_distance <- function(input, job, stream) {
  fit <- job$fit
  refit <- function() {
    drawn <- draw_resample(fit)
    sample <- open_sample(drawn$data, FALSE)
    on.exit(close_sample(sample))
    trim <- max(drawn$trim, sample$over_range)
    resources <- fit_resources(job$plan)
    core(core_distance(sample$handle, bound_plan(job$plan), trim, job$upper, resources))
  }
  tryCatch(refit(), roguetail_error = function(error) NA_real_)
}

# A list of `data`, taken as the fit's own were, and its `trim`.
draw_resample <- function(fit) {
  drawn <- core(core_resample(fit))
  fields <- drawn[names(drawn) != "trim"]
  if (!is.null(fields$censored)) fields$censored <- fields$censored == 1
  data <- if (length(fields) > 1) new_tail_data(c(fields, fit$frame$given)) else fields$x
  list(data = data, trim = drawn$trim)
}
