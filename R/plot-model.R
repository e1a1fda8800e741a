# Plots of an scg_fit.

model_plots <- c("etf", "histogram", "residuals", "profile")

#' @rdname tail_plots
#' @export
autoplot.scg_fit <- function(object, type = c("etf", "histogram", "residuals", "profile"), ...) {
  check_no_dots(...)
  switch(check_choice(type, "type", model_plots),
    etf = plot_model_tail(object),
    histogram = plot_groups(object),
    residuals = plot_residuals(object),
    profile = plot_profile(object)
  )
}

# An offset would bend the tail on a log axis, or take it off there.
plot_model_tail <- function(fit) {
  offset <- model_values(fit$model)$offset
  plot_fitted_tail(moved_fit(fit, -offset)) + if (offset != 0) labs(x = "reading less the offset")
}

plot_groups <- function(fit) {
  groups <- fit$groups
  below <- cumsum(groups$count) - groups$count[1]
  in_body <- below <= max(0.9 * max(below), below[4])
  groups <- groups[in_body & is.finite(groups$lower) & is.finite(groups$upper), ]
  # With several modes, most readings may lie far above the noise.
  density <- groups$count / (groups$upper - groups$lower)
  groups <- groups[seq_len(max(min(4, nrow(groups)), which(density >= max(density) / 100))), ]
  width <- fit$n * (groups$upper - groups$lower)
  data <- data.frame(
    groups[c("lower", "upper")],
    x = groups$lower / 2 + groups$upper / 2, density = groups$count / width,
    model = groups$expected / width
  )
  new_plot(data, aes(.data$x, .data$model), "The body, and the model", "reading", "density") +
    ggplot2::geom_rect(
      aes(xmin = .data$lower, xmax = .data$upper, ymin = 0, ymax = .data$density),
      fill = ink[["sky"]]
    ) +
    geom_line()
}

plot_residuals <- function(fit) {
  groups <- fit$groups
  # Anscombe's roots stay near normal for small counts, and finite where the model expects none.
  data <- data.frame(
    groups,
    residual = 2 * (sqrt(groups$count + 3 / 8) - sqrt(groups$expected + 3 / 8))
  )
  data$group <- seq_len(nrow(data))
  marked <- unique(round(seq(2, nrow(data), length.out = 5)))
  new_plot(data, aes(.data$group, .data$residual), "Residuals", "reading", "standard deviations") +
    geom_hline(yintercept = c(-2, 0, 2), linetype = c("dotted", "solid", "dotted")) +
    geom_point(colour = ink[["blue"]]) +
    ggplot2::scale_x_continuous(breaks = marked, labels = figure(data$lower[marked]))
}

plot_profile <- function(fit) {
  critical <- stats::qchisq(fit$level, 1)
  profile <- fit$profile
  new_plot(
    profile, aes(.data$gamma, .data$deviance), "Profile likelihood", quote(gamma), "deviance"
  ) +
    line_or_point(profile, colour = ink[["blue"]]) +
    geom_hline(yintercept = critical, linetype = "dotted") +
    geom_vline(xintercept = fit$gamma, linetype = "dashed") +
    coord_cartesian(ylim = c(0, max(11, 1.2 * critical))) +
    labs(caption = sprintf("Dashed: the estimate. Dotted: the %g%% level.", 100 * fit$level))
}
