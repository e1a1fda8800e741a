# Plots of a tail_fit, from the sketch of its sample.

#' @rdname tail_plots
#' @export
autoplot.tail_fit <- function(object, type = c("etf", "hill", "althill", "qq", "selection", "all"),
                              ...) {
  check_no_dots(...)
  type <- check_choice(type, "type", c("etf", "hill", "althill", "qq", "selection", "all"))
  last <- if (is.null(object$selection$curve)) "hill" else "selection"
  switch(type,
    etf = plot_fitted_tail(object),
    qq = plot_fitted_qq(object),
    selection = plot_selection(object),
    all = fit_page(object, c("etf", "qq", "althill", last), describe_method(object)),
    plot_fitted_path(object, alt = type == "althill")
  )
}

range_names <- c("noise or body", "measures bias", "used", "saturated")

# The finite values that a fit keeps, with the share at or above each. A cell stands at its lower
# edge, which is where that share is known. A share is as precise as a count of `worth`.
kept_points <- function(fit, unrecorded) {
  if (!reads_cells(fit)) {
    ranks <- fit$sketch$rank
    return(cbind(fit$sketch, share = ranks / fit$n, worth = ranks)[fit$sketch$x < Inf, ])
  }
  cells <- fit$cells[fit$cells$low > 0 | is_signed(fit), ]
  saturated <- cells$rank <= fit$trim & !has_kind(fit, "breaks")
  data.frame(
    rank = cells$rank - cells$count + 1, x = ifelse(saturated, cells$x, cells$low),
    share = (cells$share + unrecorded) / (1 + unrecorded), worth = 1 / (cells$variance + 1 / fit$n)
  )
}

# A heavy tail is drawn on a log axis. A light one is not, and one that starts below zero cannot be.
on_log_axis <- function(fit) !owns_law(fit) || (fit$gamma > 0.15 && fit$law$frame[1] > 0)

# Those, each with its part in the fit.
sketch_points <- function(fit, law) {
  sketch <- kept_points(fit, law$unrecorded)
  modelled <- if (isTRUE(fit$methods$averaged)) fit$selection$details$modelled_to else fit$k
  part <- 4 - findInterval(sketch$rank - 1, c(fit$trim, fit$k, max(fit$k, modelled)))
  data.frame(
    rank = sketch$rank, x = sketch$x, probability = sketch$share, worth = sketch$worth,
    range = factor(range_names[part], range_names)
  )[is_shown(fit, sketch), ]
}

# The body would else take most of the axis, above all where readings come near zero.
is_shown <- function(fit, points) {
  logged <- on_log_axis(fit)
  place <- if (logged) log(pmax(points$x, 0)) else points$x
  in_tail <- points$rank <= max(fit$trim, if (inherits(fit, "tail_fit")) fit$k) + 1
  typical <- points$rank <= 0.97 * if (logged) fit$n_positive else fit$n
  least <- min(place[(typical | in_tail) & place > -Inf]) - if (logged) log(3) else 0
  if (inherits(fit, "tail_fit")) {
    ends <- range(place[in_tail & place > -Inf])
    least <- max(least, ends[1] - 0.6 * diff(ends))
  }
  place >= least
}

range_points <- function() geom_point(as_dots(.data$range), size = 1.3)

range_key <- function(points) {
  styles <- dots(range_names, c("grey", "orange", "blue", "vermilion"), c(1, 17, 16, 4))
  styles[rev(which(range_names %in% points$range)), ]
}

# What the points do not show by themselves.
points_note <- function(fit) {
  count <- fit$saturation$over_range
  caption(
    if (count > 0) paste(counted(count, "over-range reading"), "counted, but not drawn."),
    if (has_kind(fit, "weights")) "The shares are weighted.",
    if (has_kind(fit, "censored")) "The shares allow for censoring (Kaplan-Meier).",
    if (has_kind(fit, "upper")) "The shares include what the fit puts above the limit."
  )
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
  interval <- interval_name(fit$level)
  new_plot(
    points, aes(.data$x, .data$probability), "Tail function", "reading", "share at or above"
  ) +
    band(interval, law, "x") +
    upright("fitted range", edges) +
    range_points() +
    geom_line(as_stroke("fitted law", y = .data$fit), law) +
    plot_key(
      range_key(points), stroke("fitted law"), shade(interval),
      if (length(edges)) stroke("fitted range", linetype = "dotted")
    ) +
    (if (logged) log_x()) +
    log_y() +
    coord_cartesian(ylim = c(least, max(points$probability))) +
    points_note(fit)
}

# Where each point of the tail should lie. Given the threshold, its share has a beta law.
qq_envelope <- function(fit, fitted, points) {
  tail <- points[points$range == "used" & log(points$probability) <= fitted$log_share, ]
  worth <- tail$worth / share_inflation(fit, tail$rank)
  all <- pmax(worth, 1 / (tail_anchor(fit)$se^2 + 1 / fit$n) / share_inflation(fit, fit$k))
  # qbeta() gives up on more than this, where no envelope could be seen.
  shrink <- pmax(1, worth / 1e8)
  worth <- worth / shrink
  all <- pmin(all / shrink, 1e13)
  lost <- fitted$unrecorded / (1 + fitted$unrecorded)
  end <- function(chance) {
    share <- (tail$probability - lost) * all / worth * stats::qbeta(chance, worth, all - worth + 1)
    fitted$smooth_quantile(pmin(log(share + lost), fitted$log_share))[, 1]
  }
  envelope <- data.frame(
    theoretical = tail$theoretical, low = end((1 + fit$level) / 2), high = end((1 - fit$level) / 2)
  )
  envelope[is.finite(envelope$low) & is.finite(envelope$high), ]
}

plot_fitted_qq <- function(fit) {
  fitted <- fitted_law(fit, 0)
  points <- sketch_points(fit, fitted)
  points$theoretical <- -log(points$probability)
  theoretical <- seq(-fitted$log_share, max(points$theoretical), length.out = 30)
  log_p <- pmin(-theoretical, fitted$log_share)
  line <- data.frame(theoretical, x = fitted$smooth_quantile(log_p)[, 1])
  line <- line[line$x < Inf, ]
  title <- if (on_log_axis(fit)) "Pareto QQ plot" else "Exponential QQ plot"
  label <- if (reads_cells(fit)) "-ln(share at or above)" else "-ln(rank / n)"
  envelope <- paste(percent(fit$level), "envelope")
  new_plot(points, aes(.data$theoretical, .data$x), title, label, "reading") +
    band(envelope, qq_envelope(fit, fitted, points), "theoretical") +
    range_points() +
    geom_line(as_stroke("fitted law"), line) +
    plot_key(range_key(points), stroke("fitted law"), shade(envelope)) +
    (if (on_log_axis(fit)) log_y()) +
    coord_cartesian(ylim = range(points$x, line$x))
}
