# Plots of what extract_pulses() found.

pulse_plots <- function(pulses) {
  c("trace", if (!is.na(attr(pulses, "period"))) "shape", "values", "baseline")
}

#' @rdname tail_plots
#' @export
autoplot.tail_pulses <- function(object, type = "trace", ...) {
  check_no_dots(...)
  switch(check_choice(type, "type", pulse_plots(object)),
    trace = plot_excerpt(object),
    shape = plot_mean_pulse(object),
    values = plot_pulse_values(object),
    baseline = plot_baseline(object)
  )
}

#' @rdname tail_plots
#' @export
plot.tail_pulses <- function(x, type = NULL, ...) {
  if (!is.null(type)) {
    return(draw_one(x, type, ...))
  }
  check_no_dots(...)
  level <- diff(range(attr(x, "baseline"))) == 0
  panels <- lapply(setdiff(pulse_plots(x), if (level) "baseline"), autoplot, object = x)
  draw_page(panels, pulses_title(x), describe_timing(x))
  invisible(x)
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

pulse_marks <- function(data, ...) {
  present <- levels(data$kind) %in% data$kind
  list(
    geom_point(aes(colour = .data$kind, shape = .data$kind), data[order(data$kind), ], ...),
    ggplot2::scale_colour_manual(values = unname(ink[c("blue", "vermilion", "green")][present])),
    ggplot2::scale_shape_manual(values = c(16, 4, 1)[present])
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
    (if (nrow(marks) > 1) geom_line(aes(y = .data$baseline), marks, linetype = "dashed")) +
    pulse_marks(marks, size = 2) +
    sample_axis() +
    labs(caption = sprintf("Dashed: the baseline. Marks: the %s.", if (peaks) "peaks" else "times"))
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
      aes(xmin = .data$from, xmax = .data$to, fill = .data$use), windows,
      ymin = -Inf, ymax = Inf, alpha = 0.3, inherit.aes = FALSE
    ) +
    ggplot2::scale_fill_manual(values = unname(ink[c("grey", "sky")])) +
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
    if (nrow(data) < length(values)) labs(caption = "The largest, and an even share of the rest.")
}

plot_baseline <- function(pulses) {
  data <- pulse_table(pulses, even_rows(length(pulses)))
  new_plot(data, aes(.data$time, .data$baseline), "The baseline", "sample", "trace") +
    line_or_point(data, colour = ink[["blue"]]) +
    sample_axis()
}
