# Plots of an scg_fit.

#' @rdname tail_plots
#' @export
autoplot.scg_fit <- function(object, type = c("etf", "histogram", "residuals", "profile", "all"),
                             ...) {
  check_no_dots(...)
  object <- current_fit(object)
  panels <- c("etf", "histogram", "residuals", "profile")
  switch(check_choice(type, "type", c(panels, "all")),
    all = fit_page(object, panels, paste(pump_labels[[object$pump]], "pump")),
    etf = plot_model_tail(object),
    histogram = plot_groups(object),
    residuals = plot_residuals(object),
    profile = plot_profile(object)
  )
}

# An offset would bend the tail on a log axis, or take it off there.
plot_model_tail <- function(fit) {
  offset <- fit$model$offset
  plot_fitted_tail(moved_fit(fit, -offset)) + if (offset != 0) labs(x = "value less the offset")
}

plot_groups <- function(fit) {
  groups <- fit$groups
  below <- cumsum(groups$count) - groups$count[1]
  in_body <- below <= max(0.9 * max(below), below[4])
  groups <- groups[in_body & is.finite(groups$lower) & is.finite(groups$upper), ]
  # With several modes, most observations may lie far above the noise.
  density <- groups$count / (groups$upper - groups$lower)
  groups <- groups[seq_len(max(min(4, nrow(groups)), which(density >= max(density) / 100))), ]
  width <- fit$n * (groups$upper - groups$lower)
  data <- data.frame(
    groups[c("lower", "upper")],
    x = groups$lower / 2 + groups$upper / 2, density = groups$count / width,
    model = groups$expected / width
  )
  new_plot(data, aes(.data$x, .data$model), "The body, and the model", "value", "density") +
    ggplot2::geom_rect(
      as_shade("data", xmin = .data$lower, xmax = .data$upper, ymin = 0, ymax = .data$density)
    ) +
    line_or_point(data, as_stroke("model")) +
    plot_key(shade("data", "blue", 0.35), stroke("model"))
}

# Anscombe's roots stay near normal for small counts, and finite where the model expects none.
group_residuals <- function(groups) {
  residual <- 2 * (sqrt(groups$count + 3 / 8) - sqrt(groups$expected + 3 / 8))
  data.frame(groups, residual, group = seq_along(residual))
}

residual_layers <- function(...) {
  list(
    geom_hline(yintercept = c(-2, 2), linetype = "dotted"), geom_hline(yintercept = 0),
    geom_point(colour = ink[["blue"]], ...), caption("Dotted: where 1 group in 20 should stray.")
  )
}

plot_residuals <- function(fit) {
  data <- group_residuals(fit$groups)
  marked <- unique(round(seq(2, nrow(data), length.out = 5)))
  new_plot(data, aes(.data$group, .data$residual), "Residuals", "value", "standard deviations") +
    residual_layers() +
    ggplot2::scale_x_continuous(breaks = marked, labels = figure(data$lower[marked]))
}

plot_profile <- function(fit) {
  critical <- stats::qchisq(fit$level, 1)
  profile <- fit$profile
  likeliest <- fit$maximum[["gamma"]]
  moved <- abs(likeliest / fit$gamma - 1) > 1e-3
  interval <- interval_name(fit$level)
  ends <- pmin(pmax(fit$conf_int, min(profile$gamma)), max(profile$gamma))
  new_plot(
    profile, aes(.data$gamma, .data$deviance), "Profile likelihood", quote(gamma), "deviance"
  ) +
    band(interval, data.frame(gamma = ends, low = 0, high = critical), "gamma") +
    line_or_point(profile, colour = ink[["blue"]]) +
    upright("estimate", fit$gamma) +
    geom_point(as_dots("maximum"), data.frame(gamma = likeliest, deviance = 0), size = 2) +
    plot_key(stroke("estimate", linetype = "dashed"), dots("maximum", "blue"), shade(interval)) +
    coord_cartesian(ylim = c(0, max(11, 1.2 * critical))) +
    caption(if (moved) "?scg_fit says why the estimate is not the maximum.")
}
