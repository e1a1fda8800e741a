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
  simple <- function(column, label, logged = FALSE) {
    data <- curve[is.finite(curve[[column]]) & (!logged | curve[[column]] > 0), ]
    start(data, column, label) + line_or_point(data, colour = ink[["blue"]]) + if (logged) log_y()
  }
  details <- fit$selection$details
  if (!is.null(curve$size)) {
    return(plot_bootstrap(curve, details, start))
  }
  evidence <- switch(fit$selector,
    auto = if (owns_law(fit)) plot_trials(curve, fit, start) else plot_blocks(curve, fit, start),
    stability = plot_stability(curve, details, start),
    ks = simple("distance", "KS distance", logged = TRUE),
    guillou_hall = simple("statistic", "Q(k)", logged = TRUE) +
      geom_hline(yintercept = details$critical, linetype = "dotted") +
      labs(caption = "Dotted: the critical value."),
    drees_kaufmann = simple("gamma", "Hill's estimate") +
      coord_cartesian(ylim = gamma_view(curve$gamma, fit$gamma)) +
      if (!is.null(details$stop_near)) {
        list(
          geom_vline(xintercept = c(details$stop_near, details$stop_far), linetype = "dotted"),
          labs(caption = "Dotted: the two stopping times.")
        )
      },
    amse = simple("error", "asymptotic squared error", logged = TRUE),
    simple(names(curve)[2], names(curve)[2])
  )
  evidence + mark_k(fit$k)
}

plot_blocks <- function(curve, fit, start) {
  details <- fit$selection$details
  curve$low <- curve$local * exp(-2 * curve$relative_se)
  curve$high <- curve$local * exp(2 * curve$relative_se)
  trend <- curve[!is.na(curve$fitted), ]
  view <- range(gamma_view(curve$local, details$gamma), trend$local)
  start(curve, "local", quote("local estimate of" ~ gamma)) +
    geom_linerange(aes(ymin = .data$low, ymax = .data$high), colour = ink[["grey"]]) +
    geom_point(size = 1.2) +
    geom_hline(yintercept = details$gamma, linewidth = 0.3) +
    line_or_point(trend, aes(y = .data$fitted), trend, colour = ink[["vermilion"]]) +
    coord_cartesian(ylim = view) +
    labs(caption = "Points: blocks of ranks, with two standard errors. Curve: the fitted trend.")
}

plot_trials <- function(curve, fit, start) {
  states <- c("rejected", "passes")
  curve$state <- factor(states[1 + curve$passes], states)
  start(curve, "gamma", quote(gamma)) +
    geom_linerange(
      aes(ymin = .data$gamma - 2 * .data$se, ymax = .data$gamma + 2 * .data$se),
      colour = ink[["grey"]]
    ) +
    geom_point(aes(shape = .data$state), size = 1.6) +
    ggplot2::scale_shape_manual(values = stats::setNames(c(4, 16), states)) +
    geom_hline(yintercept = fit$gamma, linewidth = 0.3) +
    coord_cartesian(ylim = gamma_view(curve$gamma, c(fit$gamma, fit$conf_int))) +
    labs(caption = "Points: the tail lengths tried, with two standard errors.")
}

# The paper's appendix figure.
plot_stability <- function(curve, details, start) {
  curve <- curve[is.finite(curve$gamma), ]
  within <- function(from, to) curve$k >= (from %||% Inf) & curve$k <= (to %||% 0)
  states <- c("rejected", "accepted", "plateau")
  place <- 1 + within(details$accepted_from, details$accepted_to) +
    within(details$plateau_from, details$plateau_to)
  curve$state <- factor(states[place], states)
  start(curve, "gamma", quote(gamma)) +
    line_or_point(curve, colour = ink[["grey"]]) +
    geom_point(aes(colour = .data$state, size = .data$state)) +
    ggplot2::scale_colour_manual(
      values = stats::setNames(ink[c("grey", "black", "green")], states)
    ) +
    ggplot2::scale_size_manual(values = stats::setNames(c(0.3, 0.9, 2), states)) +
    coord_cartesian(ylim = gamma_view(curve$gamma, 1.2 * curve$gamma[place > 1]))
}

plot_bootstrap <- function(curve, details, start) {
  curve <- curve[curve$error > 0, ]
  curve$size <- in_order(sprintf("resamples of %s", with_commas(curve$size)))
  start(curve, "error", "mean squared statistic") +
    line_or_point(curve[!duplicated(curve$k), ], aes(colour = .data$size)) +
    geom_vline(xintercept = c(details$k1, details$k2), colour = ink[1:2], linetype = "dotted") +
    series_colours(2) +
    log_y() +
    labs(caption = "Dotted: the two minima, from which k is extrapolated.")
}
