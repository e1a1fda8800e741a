# The checks of an scg_fit. ?tail_diagnostics describes them.

diagnose_model <- function(fit, sample) {
  blamed <- blamed_parameter(fit)
  new_diagnostics(
    convergence = verdict(!fit$converged, c(
      "The optimiser did not converge, so the estimates may be wrong.",
      "Fix a parameter from a calibration, or use tail_fit()."
    ), sprintf("The optimiser converged in %s.", counted(fit$iterations, "iteration"))),
    bounds = judge_bounds(fit$bounds),
    identification = judge_identification(fit),
    model_fit = judge_model(fit, blamed),
    pump = judge_pump(fit, blamed),
    heavy_tail = judge_heaviness(fit$gamma, fit$gamma >= 0.3 || is_heavy(fit$statistics), sample),
    clustering = judge_clustering(fit),
    drift = judge_drift(fit),
    samples = judge_samples(sample$pool),
    moments = note(describe_model_moments(fit)),
    modes = note(describe_modes(fit)),
    offset = judge_held_offset(fit, blamed),
    depletion = judge_held_depletion(fit, blamed)
  )
}

judge_bounds <- function(bounds) {
  zero <- bounds < 0 & names(bounds) %in% c("pump_noise", "floor", "detector_noise", "depletion")
  # The depletion's other bound is the largest reading, where an end is often likeliest.
  stuck <- bounds != 0 & !zero & names(bounds) != "depletion"
  listed <- function(which) or_list(ticked(names(bounds)[which]))
  verdict(any(stuck), c(
    sprintf("The search stopped at the bound of %s, which no real source has.", listed(stuck)),
    "Fix it from a calibration, or use tail_fit()."
  ), if (any(zero)) {
    sprintf("The likelihood is greatest with no %s, which is possible.", listed(zero))
  } else {
    "No parameter is at a bound."
  })
}

judge_identification <- function(fit) {
  ends <- model_interval(fit, 0.95)
  entangled <- if (working_errors(fit)[["gain"]] > 0.5 && !"pump_noise" %in% fit$fixed) {
    "The gain and the pump noise cannot be told apart."
  }
  verdict(ends[2] > 1.5 * ends[1], c(
    sprintf(
      "gamma is weakly identified: it may lie from %s to %s.", figure(ends[1]), figure(ends[2])
    ),
    entangled,
    if (is_free(fit, "modes")) {
      "Fix `modes` from the pump's own g(2): see ?scg_model."
    } else if (is_free(fit, "offset") && is.null(fit$dark)) {
      "Give a `dark` run for the offset, or collect more data."
    } else {
      "Fix `gain` or `pump_noise` from a calibration, or collect more data."
    }
  ), paste(c("The data determine gamma.", entangled), collapse = " "))
}

# A smooth misfit stands out in wide groups, and a local one in narrow groups.
model_p_value <- function(fit) {
  groups <- fit$groups
  p_value <- function(merged, spent) {
    sums <- rowsum(cbind(groups$count, groups$expected), merged, reorder = FALSE)
    count <- sums[, 1]
    expected <- sums[, 2]
    deviance <- 2 * sum(count * log(pmax(count, 1) / expected) - count + expected)
    stats::pchisq(deviance, max(1, length(count) - 1 - spent), lower.tail = FALSE)
  }
  from_top <- rev(seq_len(nrow(groups)))
  # A dark run, and not the groups, pays for the offset.
  free <- free_parameters(fit) - !is.null(fit$dark)
  upper <- max(4, sum(cumsum(groups$count[from_top]) <= fit$trim + fit$n / 20))
  min(
    p_value(from_top, free), p_value(from_top %/% 3, max(0, free - 1)),
    p_value(pmin(from_top + 1, upper + 2) %/% 2, 0)
  )
}

judge_model <- function(fit, blamed) {
  p <- model_p_value(fit)
  verdict(p < 0.005, c(
    sprintf("The model does not fit (p %s), so the intervals mean little.", p_text(p)),
    if (length(blamed)) {
      sprintf("Allow for the %s first.", blamed[1])
    } else {
      c(
        "Look at plot(fit). If the misfit is in the noise, set `threshold` above it; if it is at",
        "the top, lower `saturation`; otherwise check `modes`, or use tail_fit()."
      )
    }
  ), "The model fits the data.")
}

p_text <- function(p) if (p < 1e-6) "< 1e-06" else paste("=", signif(p, 1))

pumps_tie <- function(fit) abs(fit$rival$loglik - fit$loglik) <= 2

judge_pump <- function(fit, blamed) {
  if (is_free(fit, "modes")) {
    return(passed("With the modes free, the two pumps are one model."))
  }
  rival <- fit$rival
  lead <- rival$loglik - fit$loglik
  if (length(blamed) && lead < max(freed_gains(fit)[blamed])) {
    return(passed(sprintf("The other pump explains less than the %s does.", blamed[1])))
  }
  other <- sprintf("A %s pump, with gamma = %s,", pump_labels[[rival$pump]], figure(rival$gamma))
  verdict(lead > 0 && !pumps_tie(fit), c(
    sprintf("%s fits better, by %.1f in log-likelihood.", other, lead),
    sprintf("Check the source, and try pump = \"%s\".", rival$pump),
    if (freed_gains(fit)[["offset"]] > lead - 2) {
      sprintf(
        "An offset of %s would fit about as well, so check the baseline too, with `dark`.",
        figure(fit$doubts$offset[["value"]])
      )
    }
  ), if (pumps_tie(fit)) {
    note(other, "fits about as well: the result rests on your choice of pump.")
  } else {
    "The other pump fits worse."
  })
}
