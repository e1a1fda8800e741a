# The four classical pictures of a tail.

table_points <- function(table, x, y, title, x_label, y_label) {
  check_table(table, c(x, y))
  new_plot(thinned(table), aes(.data[[x]], .data[[y]]), title, x_label, y_label) +
    geom_point(colour = ink[["blue"]], size = 1.2)
}

#' @rdname tail_plots
#' @export
autoplot.tail_etf <- function(object, ...) {
  check_no_dots(...)
  plot <- table_points(
    object, "x", "probability", "Survival function", "value", "exceedance probability"
  )
  # Observations just above zero would take most of the axis.
  least <- object$x[which.max(object$probability >= max(object$probability) / 2)] / 10
  cut <- least > 3 * min(object$x)
  plot + log_x() + log_y() +
    coord_cartesian(xlim = if (cut) c(least, max(object$x))) +
    caption(if (cut) "The smallest values are off the scale.")
}

#' @rdname tail_plots
#' @export
autoplot.tail_qq <- function(object, ...) {
  check_no_dots(...)
  table_points(object, "theoretical", "log_x", "Pareto QQ plot", "-ln(rank / n)", "ln(value)")
}

#' @rdname tail_plots
#' @export
autoplot.tail_mean_excess <- function(object, type = c("linear", "log"), ..., level = 0.95) {
  check_no_dots(...)
  logged <- check_choice(type, "type", c("linear", "log")) == "log"
  z <- normal_score(check_between(level, "level"))
  check_table(object, c("threshold", "k", "mean_excess"))
  data <- thinned(object[logged | object$k > 3 | max(object$k) < 10, ])
  # A table that was saved by version 0.1.0 has no errors.
  margin <- z * (data[["se"]] %||% NA)
  data$low <- pmax(data$mean_excess - margin, if (logged) min(data$mean_excess) / 3 else 0)
  data$high <- data$mean_excess + margin
  banded <- data[is.finite(data$high), ]
  interval <- if (nrow(banded) > 1) interval_name(level)
  new_plot(
    data, aes(.data$threshold, .data$mean_excess), "Mean excess", "threshold", "mean excess"
  ) +
    (if (length(interval)) band(interval, banded, "threshold")) +
    geom_point(as_dots("mean excess"), size = 1.2) +
    plot_key(dots("mean excess", "blue"), shade(interval)) +
    if (logged) list(log_x(), log_y())
}

#' @rdname tail_plots
#' @export
autoplot.tail_histogram <- function(object, type = NULL, ...) {
  check_no_dots(...)
  check_table(object, c("lower", "upper", "mid", "count", "share", "density"))
  widths <- object$upper - object$lower
  even <- isTRUE(max(widths) < 1.001 * min(widths))
  type <- check_choice(
    type %||% if (even) "linear" else "log", "type", c("linear", "semilog", "log")
  )
  # Empty bins have no place on a log axis.
  filled <- object[object$density > 0 & object$density < Inf, ]
  if (type == "linear") {
    return(plot_bars(object))
  }
  table_points(filled, "mid", "density", "Histogram", "value", "density") +
    (if (type == "log" && all(filled$mid > 0)) log_x()) +
    log_y()
}

# The bars of rare observations are too low to see, so each gets a tick.
plot_bars <- function(table) {
  filled <- thinned(table[table$count > 0, ])
  # With weights, the shares say what the counts cannot.
  filled$height <- filled$share * sum(table$count) / sum(table$share)
  rare <- filled[filled$height < max(filled$height) / 100, ]
  new_plot(filled, aes(.data$mid, .data$height), "Histogram", "value", "count") +
    ggplot2::geom_rect(
      aes(xmin = .data$lower, xmax = .data$upper, ymin = 0, ymax = .data$height),
      fill = ink[["blue"]]
    ) +
    ggplot2::geom_rug(data = rare, sides = "b", colour = ink[["vermilion"]]) +
    ggplot2::scale_x_continuous(labels = function(x) prettyNum(x, big.mark = ","), n.breaks = 4) +
    caption(if (nrow(rare)) "Ticks: bins that hold a few values.")
}
