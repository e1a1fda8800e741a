# Each selector's evidence for its k.

plot_selection <- function(fit) {
  curve <- fit$selection$curve
  if (is.null(curve)) {
    fail(
      "argument",
      "This fit's k was given, or your own rule chose it, so it has no evidence to plot."
    )
  }
  title <- paste("Choice of k:", fit$methods$selector$label)
  start <- function(data, column, label) {
    new_plot(data, aes(.data$k, .data[[column]]), title, "tail length k", label) + log_x()
  }
  details <- fit$selection$details
  # `other` names the one further line that a rule may have.
  simple <- function(column, label, logged = TRUE, other = NULL) {
    data <- curve[is.finite(curve[[column]]) & (!logged | curve[[column]] > 0), ]
    start(data, column, label) +
      line_or_point(data, colour = ink[["blue"]]) +
      plot_key(chosen_k(), stroke(other, linetype = "dotted")) +
      (if (is.null(other)) caption("Dashed: the chosen k.")) +
      if (logged) log_y()
  }
  stops <- c(details$stop_near, details$stop_far)
  stopped <- if (length(stops)) "stopping times"
  evidence <- switch(if (is.null(curve$size)) fit$selector else "bootstrap",
    auto = (if (fit$kind == "parametric") plot_trials else plot_blocks)(curve, fit, start),
    bootstrap = plot_bootstrap(curve, details, start),
    stability = plot_stability(curve, fit, start),
    ks = simple("distance", "KS distance"),
    guillou_hall = simple("statistic", "Q(k)", other = "critical value") +
      flat_line("critical value", details$critical),
    drees_kaufmann = simple("gamma", "Hill's estimate", FALSE, stopped) +
      upright(stopped, stops) +
      coord_cartesian(ylim = gamma_view(curve$gamma, curve$k, fit$k, fit$gamma)),
    eqd = simple("discrepancy", "mean quantile discrepancy"),
    amse = simple("error", "asymptotic squared error"),
    simple(names(curve)[2], names(curve)[2], FALSE)
  )
  evidence + if (is.null(curve$size)) upright("chosen k", fit$k)
}

# `estimate` names the column of the points. One that is far from the others is left out, with its
# bar, so that every bar is whole.
with_error_bars <- function(curve, estimate, view, start, label) {
  shown <- is.finite(curve$low + curve$high) & curve[[estimate]] >= view[1] &
    curve[[estimate]] <= view[2]
  start(curve[shown, ], estimate, label) +
    geom_linerange(aes(ymin = .data$low, ymax = .data$high), colour = ink[["grey"]])
}

plot_blocks <- function(curve, fit, start) {
  gamma <- fit$selection$details$gamma
  curve$low <- curve$local * exp(-2 * curve$relative_se)
  curve$high <- curve$local * exp(2 * curve$relative_se)
  trend <- curve[!is.na(curve$fitted), ]
  view <- range(trend$local, gamma * c(1 / 4, 4))
  with_error_bars(curve, "local", view, start, quote("local" ~ gamma %+-% 2 ~ "SE")) +
    geom_point(as_dots("blocks"), size = 1.2) +
    flat_line("the fit", gamma, linewidth = 0.3) +
    line_or_point(trend, as_stroke("trend", y = .data$fitted), trend) +
    plot_key(dots("blocks", "blue"), stroke("trend", "vermilion"), stroke("the fit"), chosen_k()) +
    log_y()
}

plot_trials <- function(curve, fit, start) {
  states <- c("rejected", "passes")
  curve$state <- factor(states[1 + curve$passes], states)
  curve[c("low", "high")] <- list(curve$gamma - 2 * curve$se, curve$gamma + 2 * curve$se)
  view <- gamma_view(curve$gamma, curve$k, fit$k, c(fit$gamma, fit$conf_int))
  with_error_bars(curve, "gamma", view, start, quote(gamma %+-% 2 ~ "SE")) +
    geom_point(as_dots(.data$state), size = 1.6) +
    flat_line("the fit", fit$gamma, linewidth = 0.3) +
    plot_key(
      dots(states, c("vermilion", "blue"), c(4, 16))[states %in% curve$state, ], stroke("the fit"),
      chosen_k()
    )
}

# The figure in the appendix of Racz, Ruppert and Filip (2020).
plot_stability <- function(curve, fit, start) {
  details <- fit$selection$details
  curve <- curve[is.finite(curve$gamma), ]
  within <- function(from, to) curve$k >= (from %||% Inf) & curve$k <= (to %||% 0)
  states <- c("rejected", "accepted", "plateau")
  place <- 1 + within(details$accepted_from, details$accepted_to) +
    within(details$plateau_from, details$plateau_to)
  curve$state <- factor(states[place], states)
  start(curve, "gamma", quote(gamma)) +
    line_or_point(curve, colour = ink[["grey"]]) +
    geom_point(as_dots(.data$state), size = 1.3) +
    plot_key(dots(states, c("grey", "black", "green"), c(1, 20, 15)), chosen_k()) +
    coord_cartesian(ylim = gamma_view(curve$gamma, curve$k, fit$k, curve$gamma[place > 1]))
}

plot_bootstrap <- function(curve, details, start) {
  curve <- curve[curve$error > 0, ]
  curve$size <- in_order(sprintf("resamples of %s", with_commas(curve$size)))
  start(curve, "error", "mean squared statistic") +
    line_or_point(curve[!duplicated(curve$k), ], as_stroke(.data$size)) +
    upright("their minima", c(details$k1, details$k2)) +
    plot_key(
      stroke(levels(curve$size), series_inks(nlevels(curve$size))),
      stroke("their minima", linetype = "dotted")
    ) +
    log_y() +
    caption("k is extrapolated from the two minima.")
}
