# The default's competing shapes, over the data and past them.

# A shape that is less likely than this would only clutter the plot.
least_drawn <- 0.02

plot_shapes <- function(fit) {
  if (!shows_shapes(fit)) {
    fail("argument", "Only the default weighs the shapes of a tail. Plot `tail_fit(x)` for them.")
  }
  fitted <- fit_distribution(fit, fit$level)
  kept <- core(core_points(fitted$handle))
  points <- data.frame(odds = 1 / kept$share, x = kept$x, trimmed = kept$rank <= fit$trim)
  # The lower half of the values has little to say of the tail.
  points <- points[kept$share <= max(max(kept$share) / 2, exp(fitted$log_share) / 2), ]
  points$range <- c("observed", "saturated")[1 + points$trimmed]
  hazard <- seq(log(min(points$odds)), log(30 * max(points$odds)), length.out = 60)
  found <- ask(fitted, "quantile_of_largest", log1p(-exp(-hazard)), 1)
  law <- data.frame(odds = exp(hazard), found)

  found <- core(core_shape_quantiles(fit, hazard))
  drawn <- intersect(names(which(fit$shapes >= least_drawn)), names(found))
  labels <- paste(drawn, chance_text(fit$shapes[drawn]))
  curves <- data.frame(
    odds = law$odds, x = unlist(found[drawn], use.names = FALSE),
    shape = rep(labels, each = length(hazard))
  )
  curves <- curves[is.finite(curves$x), ]
  colours <- c(power = "vermilion", tapered = "orange", light = "blue", bounded = "green")
  dashes <- c(power = "solid", tapered = "dotdash", light = "longdash", bounded = "twodash")
  interval <- interval_name(fit$level)
  finite <- law[is.finite(law$conf_low + law$conf_high), ]
  view <- range(points$x, curves$x)
  rarity <- "1 / exceedance probability"
  new_plot(points, aes(.data$odds, .data$x), "Shapes of the tail", rarity, "value") +
    band(interval, finite, "odds", "conf_low", "conf_high") +
    geom_point(as_dots(.data$range), size = 1.3) +
    geom_line(as_stroke(.data$shape), curves) +
    plot_key(
      dots(c("observed", "saturated"), c("grey", "vermilion"), c(1, 4))[c(TRUE, fit$trim > 0), ],
      stroke(labels, colours[drawn], dashes[drawn]),
      shade(interval)
    ) +
    log_x() +
    (if (view[1] > 0 && view[2] > 30 * view[1]) log_y()) +
    coord_cartesian(ylim = view) +
    points_note(fit)
}
