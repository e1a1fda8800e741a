#' @rdname tail_plots
#' @export
autoplot.tail_peaks <- function(object, ...) {
  check_no_dots(...)
  like <- as_series(object)$record$like
  on_axis <- function(time) if (is_dated(like)) as_time_like(time, like) else time
  series <- object$outline
  series$time <- on_axis(series$time)
  peaks <- new_table(list(time = on_axis(time_numbers(object$time)), x = object$x))
  unit <- if (!is_dated(like) && !is.null(unit_of(like))) sprintf(" (%ss)", unit_of(like))
  label <- if (is.null(like)) "position" else paste0("time", unit)
  new_plot(peaks, aes(.data$time, .data$x), counted(nrow(peaks), "peak"), label, "value") +
    geom_line(as_stroke("series"), series, linewidth = 0.2) +
    flat_line("threshold", object$threshold) +
    geom_point(as_dots("peak"), size = 1) +
    plot_key(
      stroke("series", "grey"), dots("peak", "blue"), stroke("threshold", linetype = "dashed")
    )
}
