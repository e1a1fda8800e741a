# Plots of a tail_fit, from the sketch of its sample.

#' @rdname tail_plots
#' @export
autoplot.tail_fit <- function(object,
                              type = c(
                                "etf", "hill", "althill", "qq", "selection", "shapes", "pp",
                                "density", "return_level", "all"
                              ), ...) {
  check_no_dots(...)
  object <- current_fit(object)
  type <- check_choice(type, "type", eval(formals()$type))
  if (type %in% c("hill", "althill", "selection")) check_has_path(object)
  switch(type,
    etf = plot_fitted_tail(object),
    qq = if (has_coles_panels(object)) plot_quantiles(object) else plot_fitted_qq(object),
    pp = plot_probabilities(object),
    density = plot_density(object),
    return_level = plot_return_levels(object),
    selection = plot_selection(object),
    shapes = plot_shapes(object),
    all = fit_page(object, page_panels(object), describe_method(object)),
    plot_fitted_path(object, alt = type == "althill")
  )
}

check_has_path <- function(fit) {
  if (of_maxima(fit) || !estimates_gamma(fit)) {
    fail(
      "argument", "That plot shows gamma against k, and this fit has no",
      if (of_maxima(fit)) "k." else "gamma of its own.", "Use the type \"qq\", or \"all\"."
    )
  }
}

# The laws whose users know the panels of Coles (2001). The rest are power laws.
has_coles_panels <- function(fit) {
  fit$kind == "parametric" && !fit$law$name %in% c("truncated", "cutoff")
}

page_panels <- function(fit) {
  if (leads_with_quantiles(fit)) {
    return(c("shapes", "etf"))
  }
  if (has_coles_panels(fit)) {
    return(c("pp", "qq", "return_level", "density"))
  }
  last <- if (is.null(fit$selection$curve)) "hill" else "selection"
  c("etf", if (shows_shapes(fit)) "shapes" else "qq", "althill", last)
}

range_names <- c("noise or body", "in the trend", "used", "saturated")

# A heavy tail is drawn on a log axis. A light one is not, and one that starts below zero cannot be.
on_log_axis <- function(fit) {
  fit$kind != "parametric" ||
    ((fit$gamma > 0.15 || fit$law$name == "lognormal") && fit$law$frame[1] > 0)
}

# The values that a fit keeps, each with its part in the fit.
sketch_points <- function(fit, law) {
  sketch <- core(core_points(law$handle))
  part <- 4 - findInterval(sketch$rank - 1, c(fit$trim, fit$k, max(fit$k, fit$usage$modelled_to)))
  data.frame(
    rank = sketch$rank, x = sketch$x, probability = sketch$share, worth = sketch$worth,
    range = factor(range_names[part], range_names)
  )[is_shown(fit, sketch), ]
}

# The body would else take most of the axis, above all where observations come near zero.
is_shown <- function(fit, points) {
  logged <- on_log_axis(fit)
  place <- if (logged) log(pmax(points$x, 0)) else points$x
  in_tail <- points$rank <= max(fit$trim, if (fit$kind != "model") fit$k) + 1
  typical <- points$rank <= 0.97 * if (logged) fit$n_positive else fit$n
  least <- min(place[(typical | in_tail) & place > -Inf]) - if (logged) log(3) else 0
  if (fit$kind != "model") {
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
    if (has_kind(fit, "weights")) "The probabilities are weighted.",
    if (has_kind(fit, "censored")) "The probabilities are Kaplan-Meier estimates.",
    if (has_kind(fit, "upper")) "The probabilities include the fitted part above the limit."
  )
}

# Values from the start of the law, or of the points, to the top of those.
drawn_values <- function(edge, points, logged) {
  ends <- c(max(edge, min(points$x)), max(points$x))
  spread <- function(ends) seq(ends[1], ends[2], length.out = 100)
  pmax(ends[1], if (logged) exp(spread(log(ends))) else spread(ends))
}

plot_fitted_tail <- function(fit) {
  fitted <- fit_distribution(fit, fit$level)
  points <- sketch_points(fit, fitted)
  logged <- on_log_axis(fit)
  x <- drawn_values(fitted$threshold, points, logged)
  if (!is.na(fitted$log_end)) x <- sort(c(x, max(x) - diff(range(x)) * 0.6^(3:16)))
  least <- min(points$probability) / 3
  logs <- do.call(cbind, ask(fitted, "log_survival", x)[1:3])
  law <- stats::setNames(data.frame(x, pmax(exp(logs), least / 1e3)), c("x", "fit", "low", "high"))
  edges <- c(
    if (fitted$threshold > if (logged) 0 else -Inf) fitted$threshold,
    if (fit$trim > 0) fit$statistics$top, fit$frame$given$upper
  )
  edges <- edges[edges <= 10 * max(points$x, 0)]
  interval <- interval_name(fit$level)
  new_plot(
    points, aes(.data$x, .data$probability), "Survival function", "value", "exceedance probability"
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

qq_envelope <- function(law, points, level) {
  tail <- points[points$range == "used" & log(points$probability) <= law$log_share, ]
  ends <- core(core_envelope(law$handle, c(tail, list(share = tail$probability)), level))
  data.frame(theoretical = tail$theoretical, ends)[is.finite(ends$low + ends$high), ]
}

plot_fitted_qq <- function(fit) {
  fitted <- fit_distribution(fit)
  points <- sketch_points(fit, fitted)
  points$theoretical <- -log(points$probability)
  theoretical <- seq(-fitted$log_share, max(points$theoretical), length.out = 30)
  log_p <- pmin(-theoretical, fitted$log_share)
  line <- data.frame(theoretical, x = ask(fitted, "quantile", log_p)$estimate)
  line <- line[line$x < Inf, ]
  title <- if (on_log_axis(fit)) "Pareto QQ plot" else "Exponential QQ plot"
  label <- if (fit$usage$on_cells) "-ln(exceedance probability)" else "-ln(rank / n)"
  envelope <- paste(percent(fit$level), "envelope")
  new_plot(points, aes(.data$theoretical, .data$x), title, label, "value") +
    band(envelope, qq_envelope(fitted, points, fit$level), "theoretical") +
    range_points() +
    geom_line(as_stroke("fitted law"), line) +
    plot_key(range_key(points), stroke("fitted law"), shade(envelope)) +
    (if (on_log_axis(fit)) log_y()) +
    coord_cartesian(ylim = range(points$x, line$x))
}
