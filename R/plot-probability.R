# A fitted law against the values that it was fitted to: the PP, QQ and density plots.

# The values used, with the `place` at which each is drawn: its share among them. The smallest would
# have a share of 1, where a law of maxima has no quantile, so a sample of k counts as one of k + 1.
tail_points <- function(fit, law) {
  points <- sketch_points(fit, law)
  points <- points[points$range == "used" & log(points$probability) <= law$log_share + 1e-9, ]
  points$place <- points$probability / exp(law$log_share) * fit$k / (fit$k + 1)
  points
}

# Coles's panels are linear, which shows little of values that span more than this factor.
most_linear_span <- 15

on_log_panel <- function(fit) {
  narrow <- has_coles_panels(fit) && fit$statistics$top < most_linear_span * fit$law$frame[1]
  on_log_axis(fit) && !narrow
}

diagonal <- function() ggplot2::geom_abline(colour = ink[["black"]])

plot_probabilities <- function(fit) {
  law <- fit_distribution(fit)
  points <- tail_points(fit, law)
  above <- ask(law, "log_survival", pmax(points$x, law$threshold))$estimate - law$log_share
  points[c("empirical", "fitted")] <- list(1 - points$place, -expm1(above))
  new_plot(points, aes(.data$empirical, .data$fitted), "PP plot", "empirical", "fitted") +
    diagonal() +
    geom_point(colour = ink[["blue"]], size = 1.3) +
    coord_cartesian(xlim = 0:1, ylim = 0:1) +
    points_note(fit)
}

plot_quantiles <- function(fit) {
  law <- fit_distribution(fit)
  points <- tail_points(fit, law)
  points$theoretical <- -log(points$probability)
  points$fitted <- ask(law, "quantile", law$log_share + log(points$place))$estimate
  ends <- qq_envelope(law, points, fit$level)
  ends$fitted <- points$fitted[match(ends$theoretical, points$theoretical)]
  logged <- on_log_panel(fit) && all(c(points$fitted, ends$low) > 0)
  envelope <- paste(percent(fit$level), "envelope")
  new_plot(points, aes(.data$fitted, .data$x), "QQ plot", "fitted quantile", "value") +
    band(envelope, ends, "fitted") +
    diagonal() +
    range_points() +
    plot_key(dots("used", "blue"), shade(envelope)) +
    (if (logged) list(log_x(), log_y())) +
    coord_cartesian(ylim = range(points$x, points$fitted))
}

# Both the bars and the curve are differences of a survival function, over ln x on a log axis.
plot_density <- function(fit) {
  law <- fit_distribution(fit)
  logged <- on_log_panel(fit)
  scaled <- if (logged) log else identity
  unscaled <- if (logged) exp else identity
  ends <- c(max(law$threshold, fit$law$frame[1]), fit$statistics$top)
  spaced <- function(count) unscaled(seq(scaled(ends[1]), scaled(ends[2]), length.out = count + 1))
  slopes <- function(x, share) {
    density <- -diff(share) / diff(scaled(x)) / exp(law$log_share)
    data.frame(lower = x[-length(x)], upper = x[-1], density)
  }
  # Rice's rule, up to what a panel can show.
  edges <- spaced(min(30, ceiling(2 * fit$usage$values^(1 / 3))))
  bars <- slopes(edges, core(core_shares(law$handle, edges)))
  x <- spaced(200)
  curve <- slopes(x, exp(ask(law, "log_survival", pmax(x, law$threshold))$estimate))
  label <- if (logged) "density of ln(value)" else "density"
  new_plot(bars, aes(y = .data$density), "Density", "value", label) +
    ggplot2::geom_rect(as_shade(
      "used",
      xmin = .data$lower, xmax = .data$upper, ymin = 0, ymax = .data$density
    )) +
    geom_line(as_stroke("fitted law", x = .data$lower / 2 + .data$upper / 2), curve) +
    plot_key(shade("used", "blue", 0.4), stroke("fitted law")) +
    (if (logged) log_x()) +
    points_note(fit)
}
