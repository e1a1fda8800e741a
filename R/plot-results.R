# Plots of tables that hold many estimates.

left_out_note <- function(count, noun) {
  if (count > 0) labs(caption = sprintf("Not drawn: %s with no estimate.", counted(count, noun)))
}

estimated_rows <- function(table, column) {
  rows <- as.data.frame(table)[!is.na(table[[column]]), ]
  if (nrow(rows) == 0) fail("estimate", "No row has an estimate to plot. See the column `error`.")
  rows
}

#' @rdname tail_plots
#' @export
autoplot.tail_compare <- function(object, ...) {
  check_no_dots(...)
  check_table(
    object, c("procedure", "estimator", "selector", "k", "gamma", "conf_low", "conf_high")
  )
  data <- estimated_rows(object, "gamma")
  labels <- sprintf(
    "%d. %s, %s (k = %s)", data$procedure, data$estimator, data$selector, with_commas(data$k)
  )
  data$label <- factor(labels, rev(unique(labels)))
  new_plot(data, aes(.data$gamma, .data$label), "The paper's procedures", quote(gamma), NULL) +
    geom_vline(xintercept = stats::median(data$gamma), linetype = "dotted") +
    geom_linerange(aes(xmin = .data$conf_low, xmax = .data$conf_high), colour = ink[["blue"]]) +
    geom_point(colour = ink[["blue"]], size = 2) +
    labs(subtitle = "Classical intervals, and the median") +
    left_out_note(nrow(object) - nrow(data), "procedure")
}

#' @rdname tail_plots
#' @export
autoplot.tail_batch <- function(object, ...) {
  check_no_dots(...)
  check_table(object, c("id", "gamma", "conf_low", "conf_high", "ok"))
  data <- estimated_rows(object, "gamma")
  if (is.character(data$id) || is.factor(data$id)) data$id <- id_axis(as.character(data$id))
  data <- data[!is.na(data$id), ]
  verdicts <- c("passed every check", "failed a check")
  data$verdict <- factor(verdicts[2 - data$ok], verdicts)
  names <- if (is.factor(data$id)) {
    ggplot2::scale_x_discrete(guide = ggplot2::guide_axis(angle = 45, check.overlap = TRUE))
  }
  new_plot(data, aes(.data$id, .data$gamma, colour = .data$verdict), NULL, "sample", quote(gamma)) +
    geom_linerange(aes(ymin = .data$conf_low, ymax = .data$conf_high), na.rm = TRUE) +
    geom_point(aes(shape = .data$verdict), size = 2) +
    ggplot2::scale_colour_manual(values = stats::setNames(ink[1:2], verdicts)) +
    ggplot2::scale_shape_manual(values = stats::setNames(c(16, 4), verdicts)) +
    names +
    left_out_note(nrow(object) - nrow(data), "sample")
}

# Names such as "650", "650 nm" or "X650" go on a numeric axis, and paths lose their folder.
id_axis <- function(id) {
  id[is.na(id)] <- "NA"
  if (!anyDuplicated(basename(id)) && all(grepl("[.][a-zA-Z]+$", id))) id <- basename(id)
  numbers <- suppressWarnings(as.numeric(sub("^X?([-0-9.e]+) ?(nm|um|THz)?$", "\\1", id)))
  if (all(is.finite(numbers))) numbers else in_order(id)
}

#' @rdname tail_plots
#' @export
autoplot.tail_study <- function(object, type = c("error", "bias"), ...) {
  check_no_dots(...)
  error <- check_choice(type, "type", c("error", "bias")) == "error"
  # Near gamma = 0 a relative error says nothing.
  relative <- all(object$gamma > 0)
  column <- paste0(if (relative) "rel_", if (error) "rmse" else "bias")
  check_table(object, c("generator", "n", "method", "k", "mean_k", column))
  data <- estimated_rows(object, column)
  data$value <- pmax(data[[column]], if (error) 1e-16 else -Inf)
  data$case <- data$generator
  if (length(unique(data$n)) > 1) data$case <- paste0(data$case, ", n = ", with_commas(data$n))
  by_method <- length(unique(data$method)) > 1 || length(unique(data$case)) == 1
  data$series <- in_order(if (by_method) data$method else data$case)
  label <- paste0(if (relative) "relative ", if (error) "RMSE" else "bias")

  plot <- if (all(is.na(data$mean_k))) {
    new_plot(data, aes(.data$series, .data$value), NULL, NULL, label) + geom_point(size = 2)
  } else {
    plot_against_k(data, label, error)
  }
  plot +
    (if (error) log_y() else geom_hline(yintercept = 0, linetype = "dotted")) +
    (if (by_method && length(unique(data$case)) > 1) ggplot2::facet_wrap(~ in_order(case))) +
    left_out_note(nrow(object) - nrow(data), "row")
}

plot_against_k <- function(data, label, error) {
  curve <- paste(data$case, data$method)
  on_curve <- !is.na(data$k) & curve %in% curve[duplicated(curve)]
  k <- range(data$mean_k, na.rm = TRUE) * c(0.9, 1.1)
  count <- nlevels(data$series)
  view <- if (!error && any(abs(data$value) > 1)) pmin(pmax(range(data$value, 0), -1), 1)
  new_plot(
    data, aes(.data$mean_k, .data$value, colour = .data$series), NULL, "tail length k", label
  ) +
    geom_line(data = data[on_curve, ]) +
    geom_point(data = data[!on_curve & !is.na(data$mean_k), ], size = 2.5) +
    geom_hline(aes(yintercept = .data$value, colour = .data$series), data[is.na(data$mean_k), ]) +
    (if (error) {
      list(
        geom_line(
          data = data.frame(mean_k = k, value = k^-0.5), colour = "black", linetype = "dashed"
        ),
        labs(subtitle = quote("Dashed:" ~ 1 / sqrt(k)))
      )
    }) +
    series_colours(count) +
    ggplot2::guides(colour = ggplot2::guide_legend(ncol = min(count, 3))) +
    log_x() +
    coord_cartesian(ylim = view)
}
