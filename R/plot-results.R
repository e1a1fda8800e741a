# Plots of tables that hold many estimates.

left_out_note <- function(count, noun) {
  if (count > 0) sprintf("Not drawn: %s with no estimate.", counted(count, noun))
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
  left_out <- nrow(object) - nrow(data)
  labels <- sprintf(
    "%d. %s; %s", data$procedure, vapply(data$estimator, estimator_label, ""),
    vapply(data$selector, function(name) as_selector(name)$label, "")
  )
  kinds <- c("classical", "allows for bias")
  data$interval <- kinds[1]
  default <- attr(object, "default")
  if (isTRUE(is.finite(default$gamma))) {
    default$interval <- kinds[2]
    shared <- intersect(names(data), names(default))
    data <- rbind(data[shared], default[shared])
    labels <- c(labels, "default")
  }
  data$label <- factor(labels, rev(unique(labels)))
  title <- "Procedures of R\u00e1cz et al. (2020)"
  new_plot(data, aes(.data$gamma, .data$label), title, quote(gamma), "estimator; rule for k") +
    geom_linerange(
      aes(xmin = .data$conf_low, xmax = .data$conf_high, colour = .data$interval),
      show.legend = FALSE
    ) +
    geom_point(
      aes(colour = .data$interval, shape = .data$interval), size = 2, show.legend = FALSE
    ) +
    plot_key(dots(kinds, c("blue", "vermilion"), c(16, 15))) +
    caption(
      "The procedures have classical intervals.",
      if ("default" %in% labels) "The default's allows for bias.",
      left_out_note(left_out, "procedure")
    )
}

#' @rdname tail_plots
#' @export
autoplot.tail_batch <- function(object, ...) {
  check_no_dots(...)
  check_table(object, c("id", "gamma", "conf_low", "conf_high", "ok"))
  plot_by_sample(object, "gamma", quote(gamma), "sample", key_columns(object))
}

#' @rdname tail_plots
#' @export
autoplot.tail_answers <- function(object, ...) {
  check_no_dots(...)
  about <- table_origin(object, c("id", "estimate", "conf_low", "conf_high", "ok"))
  need_columns(object, about$given)
  unit <- if (!is.null(about$unit)) sprintf(" %ss", about$unit)
  object$asked <- in_order(paste0(about$given, " = ", object[[about$given]], unit))
  plot_by_sample(object, "estimate", about$what, "row", key_columns(object, about$given)) +
    ggplot2::facet_wrap("asked", ncol = 1, scales = "free_y")
}

# `noun` is what one row of the table is.
plot_by_sample <- function(table, column, label, noun, keys) {
  groups <- names(keys)[-1]
  axis <- if (length(groups)) paste(sub("^by_", "", groups), collapse = "/") else "sample"
  data <- estimated_rows(table, column)
  if (is.character(data$id) || is.factor(data$id)) data$id <- id_axis(as.character(data$id))
  data <- data[!is.na(data$id), ]
  verdicts <- c("passed every check", "failed a check")
  data$verdict <- factor(verdicts[2 - data$ok], verdicts)
  names <- if (is.factor(data$id)) {
    ggplot2::scale_x_discrete(guide = ggplot2::guide_axis(angle = 45, check.overlap = TRUE))
  } else if (is.numeric(data$id) && is_whole(data$id)) {
    ggplot2::scale_x_continuous(breaks = function(limits) unique(round(pretty(limits))))
  }
  new_plot(data, aes(.data$id, .data[[column]]), NULL, axis, label) +
    geom_linerange(
      aes(ymin = .data$conf_low, ymax = .data$conf_high, colour = .data$verdict),
      na.rm = TRUE, show.legend = FALSE
    ) +
    geom_point(as_dots(.data$verdict), size = 2) +
    plot_key(dots(verdicts, c("blue", "vermilion"), c(16, 4))[verdicts %in% data$verdict, ]) +
    names +
    caption(
      if (!any(data$ok)) "Every sample failed a check.",
      left_out_note(nrow(table) - nrow(data), noun)
    )
}

# Names such as "650", "650 nm" or "X650" go on a numeric axis, and paths lose their folder.
id_axis <- function(id) {
  id[is.na(id)] <- "NA"
  if (!anyDuplicated(basename(unique(id))) && all(grepl("[.][a-zA-Z]+$", id))) id <- basename(id)
  numbers <- suppressWarnings(as.numeric(sub("^X?([-0-9.e]+) ?(nm|um|THz)?$", "\\1", id)))
  if (all(is.finite(numbers))) numbers else in_order(id)
}

#' @rdname tail_plots
#' @export
autoplot.tail_study <- function(object, type = c("error", "bias", "all"), ...) {
  check_no_dots(...)
  type <- check_choice(type, "type", c("error", "bias", "all"))
  if (type == "all") new_page(object, c("error", "bias")) else plot_study(object, type == "error")
}

plot_study <- function(object, error) {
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
    caption(left_out_note(nrow(object) - nrow(data), "row"))
}

plot_against_k <- function(data, label, error) {
  curve <- paste(data$case, data$method)
  on_curve <- !is.na(data$k) & curve %in% curve[duplicated(curve)]
  k <- range(data$mean_k, na.rm = TRUE) * c(0.9, 1.1)
  view <- if (!error && any(abs(data$value) > 1)) pmin(pmax(range(data$value, 0), -1), 1)
  series <- levels(data$series)
  single <- !on_curve & !is.na(data$mean_k)
  lined <- series %in% data$series[!single]
  styles <- stroke(series, series_inks(length(series)), ifelse(lined, "solid", "blank"))
  styles$shape[series %in% data$series[single]] <- 16
  best <- if (error) "1 / sqrt(k)"
  new_plot(data, aes(.data$mean_k, .data$value), NULL, "tail length k", label) +
    geom_line(as_stroke(.data$series), data[on_curve, ]) +
    geom_point(as_dots(.data$series), data[single, ], size = 2.5) +
    geom_hline(as_stroke(.data$series, yintercept = .data$value), data[is.na(data$mean_k), ]) +
    (if (error) geom_line(as_stroke(best), data.frame(mean_k = k, value = k^-0.5))) +
    plot_key(styles, stroke(best, linetype = "dashed")) +
    log_x() +
    coord_cartesian(ylim = view)
}
