# Plots of what is asked of a fit's law.

# Taking columns from a table keeps its class, and loses what its plot needs.
table_origin <- function(table, columns) {
  check_table(table, columns)
  attr(table, "about") %||% fail("argument", "The plot needs the whole table, as it was made.")
}

#' @rdname tail_plots
#' @export
autoplot.tail_laws <- function(object, ...) {
  check_no_dots(...)
  about <- table_origin(object, c("law", "AIC"))
  fit <- current_fit(about$fit)
  fitted <- fit_distribution(fit)
  points <- sketch_points(fit, fitted)
  points <- points[points$rank <= fit$k, ]
  logged <- on_log_axis(fit)
  x <- drawn_values(fitted$threshold, points, logged)
  rows <- estimated_rows(object, "AIC")
  behind <- rows$AIC - min(rows$AIC)
  places <- ifelse(behind > 0, sprintf("+%.*f", as.integer(behind < 10), behind), "best")
  labels <- in_order(sprintf("%s (%s)", rows$law, places))
  least <- min(points$probability) / 3
  curve <- function(law, label) {
    share <- core(core_compared_survival(fitted$handle, law, x))
    data.frame(law = label, x, probability = pmax(share, least / 1e3))
  }
  curves <- do.call(rbind, unname(Map(curve, about$laws[rows$law], labels)))
  new_plot(
    curves, aes(.data$x, .data$probability), "Laws over the tail", "value", "exceedance probability"
  ) +
    geom_point(data = points, colour = ink[["grey"]], shape = 1, size = 1.3) +
    geom_line(as_stroke(.data$law, group = -as.integer(.data$law))) +
    plot_key(stroke(
      levels(labels), series_inks(nrow(rows)), rep_len(c("solid", "42", "12"), nrow(rows))
    )) +
    (if (logged) log_x()) +
    log_y() +
    coord_cartesian(ylim = c(least, max(points$probability))) +
    caption("In brackets: how far each AIC lies above the best.")
}

#' @rdname tail_plots
#' @export
autoplot.tail_return_level <- function(object, ...) {
  check_no_dots(...)
  about <- table_origin(object, c("period", "estimate", "conf_low", "conf_high"))
  scale <- list(count = about$per_period, se = about[["se"]] %||% 0, unit = about$unit)
  plot_return_levels(current_fit(about$fit), scale, about$level, estimated_rows(object, "estimate"))
}

# With no periods `asked` for, the curve goes on to ten times the record.
plot_return_levels <- function(fit, scale = period_scale(fit, NULL, usual_unit(fit)),
                               level = fit$level, asked = NULL) {
  fitted <- fit_distribution(fit, level)
  points <- sketch_points(fit, fitted)
  index <- fitted$extremal_index
  period_of <- function(share) (1 + (1 / share - 1) / index) / scale$count
  points$period <- period_of(points$probability)
  start <- min(asked$period, period_of(min(exp(fitted$log_share), most_return_share)))
  points <- points[points$period >= start / 1.001, ]
  ends <- log(c(start, max(asked$period %||% (10 * fit$n / scale$count), points$period)))
  period <- exp(seq(ends[1], ends[2], length.out = 80))
  values <- ask(fitted, "return_level", period * scale$count, scale$se)[1:3]
  curve <- data.frame(period, values)
  curve <- curve[is.finite(curve$estimate), ]
  logged <- on_log_panel(fit) && all(unlist(values) > 0, na.rm = TRUE)
  interval <- if (!anyNA(curve)) interval_name(level)
  label <- paste0("return period", if (!is.null(scale$unit)) sprintf(" (%ss)", scale$unit))
  new_plot(curve, aes(.data$period, .data$estimate), "Return levels", label, "return level") +
    (if (length(interval)) band(interval, curve, "period", "conf_low", "conf_high")) +
    geom_point(as_dots("observations", y = .data$x), points, size = 1.3) +
    geom_line(as_stroke("fitted law")) +
    (if (!is.null(asked)) geom_point(as_dots("asked for"), asked, size = 2.2)) +
    plot_key(
      dots("observations", "blue"), dots(if (!is.null(asked)) "asked for", "vermilion", 15),
      stroke("fitted law"), shade(interval)
    ) +
    log_x() +
    if (logged) log_y()
}

# A level that more observations exceed has a period of about one of them.
most_return_share <- 0.9
