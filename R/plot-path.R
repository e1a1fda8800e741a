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
  for (name in setdiff(rlang::names2(Filter(Negate(is.data.frame), paths)), "")) {
    fail_unknown_argument(name, c("type", "k", "level"))
  }
  for (path in paths) {
    check_class(path, "...", "tail_path")
    check_table(path, c("k", "gamma", "se"))
  }
  labels <- rlang::names2(paths)
  own <- vapply(paths, function(path) attr(path, "estimator") %||% "path", "")
  names(paths) <- make.unique(ifelse(nzchar(labels), labels, own), " ")
  if (inherits(k, "tail_fit")) k <- current_fit(k)$k
  paths <- lapply(paths, thinned)
  plot_paths(
    paths, check_choice(type, "type", c("althill", "hill")) == "althill",
    if (!is.null(k)) check_positive(k, "k"), check_between(level, "level"), paths[[1]]
  )
}

# A likelihood's path is made only when it is drawn, from what the fit keeps.
refitted_path <- function(fit) {
  ranks <- (fit$cells %||% fit$sketch)$rank
  ranks <- ranks[ranks > fit$trim + min(10, fit$k - fit$trim) & ranks < max(ranks)]
  ranks <- ranks[!duplicated(round(20 * log(ranks - fit$trim)))]
  # A sketch's tail ends just above one of its ranks.
  lengths <- sort(unique(c(fit$k, ranks - is.null(fit$cells))))
  fits <- lapply(lengths, function(k) core(core_refit(fit, k, fit$law$name, FALSE)))
  data.frame(k = lengths, gamma = vapply(fits, `[[`, 0, "gamma"), se = vapply(fits, `[[`, 0, "se"))
}

fitted_paths <- function(fit) {
  parametric <- fit$kind == "parametric"
  if (parametric && !is.null(fit$loglik)) {
    return(stats::setNames(list(refitted_path(fit)), fit$estimator))
  }
  sketch <- fit$sketch
  paths <- list(hill = data.frame(
    k = sketch$rank, gamma = sketch$hill, se = sketch$hill / sqrt(pmax(1, sketch$rank - fit$trim))
  ))
  if (fit$usage$on_cells) {
    paths$hill <- data.frame(k = fit$cells$rank, gamma = fit$cells$hill, se = fit$cells$se)
  }
  if (!is.null(sketch$gamma)) {
    paths[[fit$estimator]] <- data.frame(k = sketch$rank, gamma = sketch$gamma, se = sketch$se)
  }
  if (!parametric) {
    paths
  } else if (is.null(sketch$gamma)) {
    stats::setNames(list(data.frame(fit[c("k", "gamma", "se")])), fit$estimator)
  } else {
    paths[-1]
  }
}

plot_fitted_path <- function(fit, alt) {
  # The threshold of a tail is the value after it.
  thresholds <- if (fit$usage$on_cells) {
    list(k = fit$cells$rank, threshold = fit$cells$low)
  } else {
    list(k = fit$sketch$rank - 1, threshold = fit$sketch$x)
  }
  estimate <- data.frame(
    k = fit$k, gamma = fit$gamma, low = fit$conf_int[1], high = fit$conf_int[2]
  )
  plot_paths(fitted_paths(fit), alt, fit$k, fit$level, thresholds, estimate) +
    if (fit$kind == "parametric") labs(title = "Path of the estimate")
}

# `thresholds` has the `threshold` at some `k`. `estimate` is a fit's own, with its interval.
plot_paths <- function(paths, alt, k, level, thresholds, estimate = NULL) {
  data <- do.call(rbind, unname(Map(function(path, name) {
    margin <- normal_score(level) * replace(path$se, is.na(path$se), 0)
    data.frame(
      estimator = name, k = path$k, gamma = path$gamma,
      conf_low = path$gamma - margin, conf_high = path$gamma + margin
    )
  }, paths, names(paths))))
  data <- data[is.finite(data$gamma), ]
  if (nrow(data) == 0) fail("estimate", "The path has no estimate to plot. Use longer tails.")
  data$estimator <- in_order(data$estimator)
  names <- make.unique(vapply(levels(data$estimator), estimator_label, "", USE.NAMES = FALSE), " ")
  data$label <- factor(data$estimator, labels = names)
  top_axis <- threshold_axis(thresholds)
  title <- if (alt) "altHill plot" else "Hill plot"
  label <- bquote(gamma * .(paste(",", interval_name(level))))
  new_plot(data, aes(.data$k, .data$gamma), title, "tail length k", label) +
    geom_ribbon(as_shade(.data$label, ymin = .data$conf_low, ymax = .data$conf_high)) +
    line_or_point(data[!duplicated(data$k), ], as_stroke(.data$label)) +
    upright("chosen k", k) +
    estimate_marks(estimate) +
    plot_key(
      stroke(names, series_inks(length(names)), banded = TRUE),
      if (!is.null(estimate)) stroke("the fit"), if (!is.null(k)) chosen_k()
    ) +
    (if (alt) log_x else ggplot2::scale_x_continuous)(sec.axis = top_axis) +
    coord_cartesian(ylim = gamma_view(data$gamma, data$k, k, unlist(estimate[-1])))
}

chosen_k <- function() stroke("chosen k", linetype = "dashed")

estimate_marks <- function(estimate) {
  if (!is.null(estimate)) {
    list(
      flat_line("the fit", estimate$gamma, linewidth = 0.3), geom_point(data = estimate, size = 2),
      if (!anyNA(estimate)) {
        geom_linerange(aes(ymin = .data$low, ymax = .data$high), estimate, linewidth = 0.9)
      }
    )
  }
}

threshold_axis <- function(thresholds) {
  known <- is.finite(thresholds[["threshold"]]) & thresholds$k > 0
  if (sum(known) < 2) {
    return(ggplot2::waiver())
  }
  ggplot2::dup_axis(name = "threshold", labels = function(k) {
    found <- stats::approx(log(thresholds$k[known]), thresholds$threshold[known], log(pmax(k, 0)))$y
    ifelse(is.na(found), "", figure(found))
  })
}

# The whole of a path down to the `chosen` k, or else its top quarter, is the evidence. Further on
# it may soar, which must not flatten the rest. `keep` has values that must stay in view.
gamma_view <- function(gamma, k, chosen = NULL, keep = NULL) {
  k <- k[is.finite(gamma)]
  gamma <- gamma[is.finite(gamma)]
  near <- c(gamma[k <= max(chosen, max(k, 0) / 4, k[1], na.rm = TRUE)], keep[is.finite(keep)])
  centre <- stats::median(near)
  # An estimator that allows any sign errs by amounts that do not shrink with gamma.
  size <- if (any(near <= 0)) max(0.6, abs(centre)) else centre
  # Nor must the wild start of such a one.
  near <- pmin(pmax(near, centre - 4 * size), centre + 4 * size)
  further <- gamma[gamma >= centre - size & gamma <= centre + 1.5 * size]
  range(near, further, centre + size * c(-0.2, 0.2), keep, finite = TRUE)
}
