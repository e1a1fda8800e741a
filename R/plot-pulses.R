# Plots of what extract_pulses() found.

#' @rdname tail_plots
#' @export
autoplot.tail_pulses <- function(object, type = "trace", ...) {
  check_no_dots(...)
  panels <- c("trace", if (!is.na(attr(object, "period"))) "shape", "values", "baseline")
  flat <- diff(range(attr(object, "baseline"))) == 0
  switch(check_choice(type, "type", c(panels, "all")),
    trace = plot_excerpt(object),
    shape = plot_mean_pulse(object),
    values = plot_pulse_values(object),
    baseline = plot_baseline(object),
    all = new_page(
      object, setdiff(panels, if (flat) "baseline"), pulses_title(object), describe_timing(object)
    )
  )
}

pulse_table <- function(pulses, rows) {
  values <- pulses[rows]
  kinds <- c("measured", "clipped", "hidden")
  kind <- ifelse(rows %in% attr(pulses, "hidden"), 3, 1 + (values == Inf))
  data.frame(
    time = attr(pulses, "time")[rows], baseline = attr(pulses, "baseline")[rows], value = values,
    kind = factor(kinds[kind], kinds)
  )
}

pulse_marks <- function(data, size, ...) {
  styles <- dots(levels(data$kind), c("blue", "vermilion", "green"), c(16, 4, 1))
  list(
    geom_point(as_dots(.data$kind), data[order(data$kind), ], size = size),
    plot_key(styles[styles$label %in% data$kind, ], ...)
  )
}

sample_axis <- function() ggplot2::scale_x_continuous(labels = with_commas, n.breaks = 4)

plot_excerpt <- function(pulses) {
  excerpt <- attr(pulses, "about")$excerpt
  marks <- pulse_table(pulses, excerpt$pulses)
  sign <- if (attr(pulses, "polarity") == "positive") 1 else -1
  peaks <- attr(pulses, "measure") == "peak"
  marks$sample <- marks$baseline + if (peaks) sign * marks$value else 0
  marks$sample[marks$value == Inf] <- attr(pulses, "clip")
  new_plot(excerpt[1:2], aes(.data$time, .data$sample), "Part of the trace", "sample", "trace") +
    geom_line(colour = ink[["grey"]]) +
    (if (nrow(marks) > 1) geom_line(as_stroke("baseline", y = .data$baseline), marks)) +
    pulse_marks(marks, 2, stroke("baseline", linetype = "dashed")) +
    sample_axis() +
    caption(sprintf("Marks: the pulses' %s.", if (peaks) "peaks" else "times"))
}

plot_mean_pulse <- function(pulses) {
  shape <- attr(pulses, "about")$shape
  data <- data.frame(lag = seq_along(shape$mean) - 1 - shape$middle, height = shape$mean)
  ends <- rbind(shape$quiet, shape$whole) - shape$middle
  windows <- data.frame(
    from = ends[, 1] - 0.5, to = ends[, 2] + 0.5, use = in_order(c("baseline", "pulse"))
  )
  new_plot(data, aes(.data$lag, .data$height), "The mean pulse", "samples from middle", "height") +
    ggplot2::geom_rect(
      as_shade(.data$use, xmin = .data$from, xmax = .data$to), windows,
      ymin = -Inf, ymax = Inf, inherit.aes = FALSE
    ) +
    plot_key(shade(levels(windows$use), c("grey", "blue"), 0.3)) +
    geom_line()
}

plot_pulse_values <- function(pulses) {
  values <- as.vector(pulses)
  clipped <- which(values == Inf)
  largest <- utils::head(order(replace(values, clipped, -Inf), decreasing = TRUE), 500)
  rows <- unique(c(even_rows(length(values)), largest, clipped[even_rows(length(clipped))]))
  data <- pulse_table(pulses, sort(rows))
  top <- max(values[values < Inf], 0)
  data$value[data$value == Inf] <- 1.05 * top
  new_plot(data, aes(.data$time, .data$value), "The pulses", "sample", attr(pulses, "measure")) +
    pulse_marks(data, size = 0.8) +
    sample_axis() +
    if (nrow(data) < length(values)) caption("The largest, and an even share of the rest.")
}

plot_baseline <- function(pulses) {
  data <- pulse_table(pulses, even_rows(length(pulses)))
  new_plot(data, aes(.data$time, .data$baseline), "The baseline", "sample", "trace") +
    line_or_point(data, colour = ink[["blue"]]) +
    sample_axis()
}
