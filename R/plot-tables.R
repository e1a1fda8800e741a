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
  table_points(object, "x", "probability", "Tail function", "reading", "share at or above") +
    log_x() +
    log_y()
}

#' @rdname tail_plots
#' @export
autoplot.tail_qq <- function(object, ...) {
  check_no_dots(...)
  table_points(object, "theoretical", "log_x", "Pareto QQ plot", "-ln(rank / n)", "ln(reading)")
}

#' @rdname tail_plots
#' @export
autoplot.tail_mean_excess <- function(object, ...) {
  check_no_dots(...)
  table_points(object, "threshold", "mean_excess", "Mean excess", "threshold", "mean excess") +
    log_x() +
    log_y()
}

#' @rdname tail_plots
#' @export
autoplot.tail_histogram <- function(object, ...) {
  check_no_dots(...)
  check_table(object, c("mid", "density"))
  # Empty bins have no place on a log axis.
  filled <- object[object$density > 0 & object$density < Inf, ]
  table_points(filled, "mid", "density", "Histogram", "reading", "density") +
    (if (all(filled$mid > 0)) log_x()) +
    log_y()
}
