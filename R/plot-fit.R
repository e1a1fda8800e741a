# Plots of a tail_fit, from the sketch of its sample.

#' @rdname tail_plots
#' @export
autoplot.tail_fit <- function(object, type = c("etf", "hill", "althill", "qq", "selection"), ...) {
  check_no_dots(...)
  type <- check_choice(type, "type", c("etf", "hill", "althill", "qq", "selection"))
  switch(type,
    etf = plot_fitted_tail(object),
    qq = plot_fitted_qq(object),
    selection = plot_selection(object),
    plot_fitted_path(object, alt = type == "althill")
  )
}

range_ink <- c(
  "noise or body" = "grey", "measures bias" = "sky", used = "blue", saturated = "vermilion"
)

# The finite values that a fit keeps, with the share at or above each. A cell stands at its lower
# edge, which is where that share is known.
kept_points <- function(fit, unrecorded) {
  if (!reads_cells(fit)) {
    return(cbind(fit$sketch, share = fit$sketch$rank / fit$n)[fit$sketch$x < Inf, ])
  }
  cells <- fit$cells[fit$cells$low > 0 | is_signed(fit), ]
  saturated <- cells$rank <= fit$trim & !has_kind(fit, "breaks")
  data.frame(
    rank = cells$rank - cells$count + 1, x = ifelse(saturated, cells$x, cells$low),
    share = (cells$share + unrecorded) / (1 + unrecorded)
  )
}

# A heavy tail is drawn on a log axis. A light one is not, and one that starts below zero cannot be.
on_log_axis <- function(fit) !owns_law(fit) || (fit$gamma > 0.15 && fit$law$frame[1] > 0)

# Those, each with its part in the fit.
sketch_points <- function(fit, law) {
  sketch <- kept_points(fit, law$unrecorded)
  modelled <- if (isTRUE(fit$methods$averaged)) fit$selection$details$modelled_to else fit$k
  part <- 4 - findInterval(sketch$rank - 1, c(fit$trim, fit$k, max(fit$k, modelled)))
  # Readings just above zero would take most of a log axis.
  lowest <- max(0.97 * fit$n_positive, if (inherits(fit, "tail_fit")) fit$k, fit$trim) + 1
  shown <- if (on_log_axis(fit)) {
    sketch$x >= min(sketch$x[sketch$rank <= lowest & sketch$x > 0]) / 3
  } else {
    sketch$rank <= max(fit$k, 0.97 * fit$n)
  }
  data.frame(
    rank = sketch$rank, x = sketch$x, probability = sketch$share,
    range = factor(names(range_ink)[part], names(range_ink))
  )[shown, ]
}

range_points <- function(points) {
  present <- names(range_ink) %in% points$range
  list(
    geom_point(aes(colour = .data$range, shape = .data$range), size = 1.3),
    ggplot2::scale_colour_manual(values = unname(ink[range_ink][present])),
    ggplot2::scale_shape_manual(values = c(1, 16, 16, 4)[present])
  )
}

# What the points do not show by themselves.
points_note <- function(fit) {
  count <- fit$saturation$over_range
  notes <- c(
    if (count > 0) paste(counted(count, "over-range reading"), "counted, but not drawn."),
    if (has_kind(fit, "weights")) "The shares are weighted.",
    if (has_kind(fit, "censored")) "The shares allow for censoring (Kaplan-Meier).",
    if (has_kind(fit, "upper")) "The shares include what the fit puts above the limit."
  )
  if (length(notes)) labs(caption = paste(notes, collapse = "\n"))
}

# Levels from the start of the law, or of the points, to the top of those.
drawn_levels <- function(edge, points, logged) {
  ends <- c(max(edge, min(points$x)), max(points$x))
  spread <- function(ends) seq(ends[1], ends[2], length.out = 100)
  pmax(ends[1], if (logged) exp(spread(log(ends))) else spread(ends))
}

plot_fitted_tail <- function(fit) {
  fitted <- fitted_law(fit, fit$level)
  points <- sketch_points(fit, fitted)
  logged <- on_log_axis(fit)
  x <- drawn_levels(fitted$edge, points, logged)
  if (!is.null(fitted$log_end)) x <- sort(c(x, max(x) - diff(range(x)) * 0.6^(3:16)))
  least <- min(points$probability) / 3
  logs <- fitted$smooth_tail(x)
  law <- stats::setNames(data.frame(x, pmax(exp(logs), least / 1e3)), c("x", "fit", "low", "high"))
  edges <- c(
    if (fitted$edge > 0 || !logged) fitted$edge, if (fit$trim > 0) fit$statistics$top,
    fit$frame$given$upper
  )
  edges <- edges[edges <= 10 * max(points$x, 0)]
  new_plot(
    points, aes(.data$x, .data$probability), "Tail function", "reading", "share at or above"
  ) +
    geom_ribbon(
      aes(.data$x, ymin = .data$low, ymax = .data$high), law,
      inherit.aes = FALSE, alpha = 0.15
    ) +
    (if (length(edges)) geom_vline(xintercept = edges, linetype = "dotted")) +
    range_points(points) +
    geom_line(aes(y = .data$fit), law) +
    (if (logged) log_x()) +
    log_y() +
    coord_cartesian(ylim = c(least, max(points$probability))) +
    points_note(fit)
}

plot_fitted_qq <- function(fit) {
  fitted <- fitted_law(fit, 0)
  points <- sketch_points(fit, fitted)
  points$theoretical <- -log(points$probability)
  theoretical <- seq(-fitted$log_share, max(points$theoretical), length.out = 30)
  log_p <- pmin(-theoretical, fitted$log_share)
  line <- data.frame(theoretical, x = fitted$smooth_quantile(log_p)[, 1])
  title <- if (on_log_axis(fit)) "Pareto QQ plot" else "Exponential QQ plot"
  label <- if (reads_cells(fit)) "-ln(share at or above)" else "-ln(rank / n)"
  new_plot(points, aes(.data$theoretical, .data$x), title, label, "reading") +
    range_points(points) +
    geom_line(data = line[line$x < Inf, ]) +
    if (on_log_axis(fit)) log_y()
}

# A likelihood's path is made only when it is drawn, from what the fit keeps.
refitted_path <- function(fit) {
  ranks <- (fit$cells %||% fit$sketch)$rank
  ranks <- ranks[ranks > fit$trim + min(10, fit$k - fit$trim) & ranks < max(ranks)]
  ranks <- ranks[!duplicated(round(20 * log(ranks - fit$trim)))]
  # A sketch's tail ends just above one of its ranks.
  lengths <- sort(unique(c(fit$k, ranks - is.null(fit$cells))))
  fits <- lapply(lengths, function(k) core(core_refit(kept_tail(fit, k), fit$law$name)))
  data.frame(k = lengths, gamma = vapply(fits, `[[`, 0, "gamma"), se = vapply(fits, `[[`, 0, "se"))
}

fitted_paths <- function(fit) {
  if (owns_law(fit) && !is.null(fit$loglik)) {
    return(stats::setNames(list(refitted_path(fit)), fit$estimator))
  }
  sketch <- fit$sketch
  paths <- list(hill = data.frame(
    k = sketch$rank, gamma = sketch$hill, se = sketch$hill / sqrt(pmax(1, sketch$rank - fit$trim))
  ))
  if (reads_cells(fit)) {
    paths$hill <- data.frame(k = fit$cells$rank, gamma = fit$cells$hill, se = fit$cells$se)
  }
  if (!is.null(sketch$gamma)) {
    paths[[fit$estimator]] <- data.frame(k = sketch$rank, gamma = sketch$gamma, se = sketch$se)
  }
  if (!owns_law(fit)) {
    paths
  } else if (is.null(sketch$gamma)) {
    stats::setNames(list(data.frame(fit[c("k", "gamma", "se")])), fit$estimator)
  } else {
    paths[-1]
  }
}

plot_fitted_path <- function(fit, alt) {
  paths <- fitted_paths(fit)
  estimate <- data.frame(
    k = fit$k, gamma = fit$gamma, low = fit$conf_int[1], high = fit$conf_int[2]
  )
  plot_paths(paths, alt, fit$k, fit$level, c(fit$gamma, fit$conf_int)) +
    (if (owns_law(fit)) labs(title = "Path of the estimate")) +
    geom_hline(yintercept = fit$gamma, linewidth = 0.3) +
    geom_point(data = estimate, size = 2) +
    if (!anyNA(estimate)) {
      geom_linerange(aes(ymin = .data$low, ymax = .data$high), estimate, linewidth = 0.9)
    }
}
