# Plots of an scg_sweep.

#' @rdname scg_sweep_methods
#' @export
autoplot.scg_sweep <- function(object, type = c("gamma", "residuals", "all"), ...) {
  check_no_dots(...)
  sweep <- current_sweep(object)
  panels <- c("gamma", "residuals")
  switch(check_choice(type, "type", c(panels, "all")),
    all = new_page(
      sweep, panels, sweep_heading(sweep), c(sweep_verdict(sweep), failure_notes(sweep$diagnostics))
    ),
    gamma = plot_sweep_gamma(sweep),
    residuals = plot_sweep_residuals(sweep)
  )
}

#' @rawNamespace S3method(plot, scg_sweep, draw_page)
NULL

plot_sweep_gamma <- function(sweep) {
  runs <- sweep$runs
  x <- c(0, 1.05 * max(runs$power))
  line <- data.frame(
    x, estimate = sweep$gamma_per_power * x, low = sweep$conf_int[1] * x,
    high = sweep$conf_int[2] * x
  )
  separate <- stats::setNames(
    runs[c("power", "separate", "separate_low", "separate_high")], c("x", answer_columns[1:3])
  )
  interval <- interval_name(sweep$level)
  # A run that says nothing by itself would else set the axis.
  top <- min(2 * line$estimate[2], max(line$high, separate$conf_high, na.rm = TRUE))
  new_plot(
    line, aes(.data$x, .data$estimate), "The tail index against the power", "power", quote(gamma)
  ) +
    band(interval, line, "x") +
    geom_line(as_stroke("sweep")) +
    separate_layers(separate) +
    plot_key(dots("separate fits", "blue"), stroke("sweep"), shade(interval)) +
    coord_cartesian(ylim = c(0, max(top, separate$estimate, na.rm = TRUE))) +
    caption(left_out_note(sum(is.na(runs$separate)), "run"))
}

plot_sweep_residuals <- function(sweep) {
  fit <- sweep$strongest
  one <- function(groups, power) {
    data.frame(group_residuals(groups), place = seq_len(nrow(groups)) / nrow(groups), power)
  }
  powers <- sort(sweep$runs$power, decreasing = TRUE)
  data <- do.call(rbind, Map(one, c(list(fit$groups), fit$weaker_groups), powers))
  title <- "Residuals at each power"
  new_plot(
    data, aes(.data$place, .data$residual), title, "groups of values", "standard deviations"
  ) +
    residual_layers(size = 0.7) +
    ggplot2::scale_x_continuous(breaks = c(0.15, 0.85), labels = c("low", "high")) +
    ggplot2::facet_wrap("power")
}
