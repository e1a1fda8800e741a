# Hill and altHill plots.

#' @rdname tail_plots
#' @export
autoplot.tail_path <- function(object, ..., type = c("althill", "hill"), k = NULL, level = 0.95) {
  paths <- list(object, ...)
  strings <- vapply(paths, is_string, TRUE)
  # The type is second in every other method, and users expect it there.
  if (sum(strings) == 1 && missing(type) && !nzchar(rlang::names2(paths)[strings])) {
    type <- paths[[which(strings)]]
    paths <- paths[!strings]
  }
  for (path in paths) {
    check_class(path, "...", "tail_path")
    check_table(path, c("k", "gamma", "se"))
  }
  labels <- rlang::names2(paths)
  own <- vapply(paths, function(path) attr(path, "estimator") %||% "path", "")
  names(paths) <- make.unique(ifelse(nzchar(labels), labels, own), " ")
  if (inherits(k, "tail_fit")) k <- k$k
  plot_paths(
    lapply(paths, thinned), check_choice(type, "type", c("althill", "hill")) == "althill",
    if (!is.null(k)) check_positive(k, "k"), check_between(level, "level")
  )
}

# `keep` holds values of gamma that must stay in view.
plot_paths <- function(paths, alt, k, level, keep = NULL) {
  reach <- stats::qnorm((1 + level) / 2)
  data <- do.call(rbind, unname(Map(function(path, name) {
    margin <- reach * replace(path$se, is.na(path$se), 0)
    data.frame(
      estimator = name, k = path$k, gamma = path$gamma,
      conf_low = path$gamma - margin, conf_high = path$gamma + margin
    )
  }, paths, names(paths))))
  data <- data[is.finite(data$gamma), ]
  if (nrow(data) == 0) fail("estimate", "The path has no estimate to plot. Use longer tails.")
  data$estimator <- in_order(data$estimator)
  title <- if (alt) "altHill plot" else "Hill plot"
  new_plot(data, aes(.data$k, .data$gamma), title, "tail length k", quote(gamma)) +
    geom_ribbon(
      aes(ymin = .data$conf_low, ymax = .data$conf_high, fill = .data$estimator),
      alpha = 0.2
    ) +
    line_or_point(data[!duplicated(data$k), ], aes(colour = .data$estimator)) +
    series_colours(length(paths), c("colour", "fill")) +
    (if (!is.null(k)) mark_k(k)) +
    (if (alt) log_x()) +
    coord_cartesian(ylim = gamma_view(data$gamma[data$k <= max(data$k) / 4 + min(data$k)], keep))
}

# Paths run wild at both ends, which must not flatten the part that matters.
gamma_view <- function(gamma, keep = NULL) {
  centre <- stats::median(c(gamma, rep(keep[1], length(gamma))), na.rm = TRUE)
  # An estimator that allows any sign errs by amounts that do not shrink with gamma.
  size <- if (any(c(gamma, keep) <= 0, na.rm = TRUE)) max(0.6, abs(centre)) else centre
  ends <- pmin(pmax(range(gamma, na.rm = TRUE), centre - size / 2), centre + size)
  range(ends, centre + size * c(-0.25, 0.25), keep, finite = TRUE)
}
