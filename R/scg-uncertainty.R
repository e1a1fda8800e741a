# The uncertainty of an scg_fit: the profile of gamma, and the delta method for all else.

# Each parameter's working scale: that of a fit's covariance, on which the likelihood is smooth up
# to the bounds. `fit$reach` has a level just under the top group, and the bound that the largest
# reading sets on the depletion's scale.
working_scales <- function(fit) {
  scale <- function(to, from, bounds = c(-Inf, Inf)) list(to = to, from = from, bounds = bounds)
  in_unit <- function(least) scale(\(x) x / fit$unit, \(w) w * fit$unit, c(least, Inf))
  reach <- fit[["reach"]]
  scales <- list(
    gamma = scale(log, exp), gain = scale(log, exp), pump_noise = scale(\(x) x^2, sqrt, c(0, Inf)),
    floor = in_unit(0), detector_noise = in_unit(0), modes = scale(log, exp),
    offset = in_unit(-Inf),
    depletion = scale(
      \(x) -log1p(-min(1, reach[1] / x)), \(w) reach[1] / abs(expm1(-w)), c(0, reach[2])
    )
  )
  scales[names(fit$maximum)]
}

# The parameters, after a move on the working scale.
moved_parameters <- function(fit, move) {
  one <- function(scale, value, move) {
    if (!isTRUE(move != 0)) {
      return(value)
    }
    scale$from(min(max(scale$to(value) + move, scale$bounds[1]), scale$bounds[2]))
  }
  unlist(Map(one, working_scales(fit), coef(fit), move))
}

moved_model <- function(fit, move) {
  values <- moved_parameters(fit, move)
  replace(fit$model, c(names(values), "rate"), c(as.list(values), 2 / values[["gamma"]]))
}

working_errors <- function(fit) sqrt(pmax(diag(fit$covariance), 0))

# A row for each parameter, with the working moves to the two ends of its interval.
working_intervals <- function(fit, z) {
  moves <- outer(working_errors(fit), c(-z, z))
  for (name in names(fit[["other_profiles"]])) {
    scale <- working_scales(fit)[[name]]
    ends <- log(profile_interval(fit$other_profiles[[name]], z))
    ends <- pmin(pmax(ends, scale$bounds[1]), scale$bounds[2])
    moves[name, ] <- range(0, ends - scale$to(fit$model[[name]]))
  }
  moves
}

is_free <- function(fit, name) name %in% names(fit$maximum) && !name %in% fit$fixed

free_parameters <- function(fit) as.double(length(fit$maximum) - length(fit$fixed))

# The standard errors of fun(model), a numeric vector.
delta_error <- function(fit, fun) {
  steps <- pmin(1e-3 * working_errors(fit), 1e-5)
  centre <- fun(fit$model)
  slope <- function(i) {
    if (steps[i] == 0) {
      return(0 * centre)
    }
    (fun(moved_model(fit, steps * (seq_along(steps) == i))) - centre) / steps[i]
  }
  slopes <- matrix(vapply(seq_along(steps), slope, centre), ncol = length(steps))
  sqrt(pmax(rowSums(slopes %*% fit$covariance * slopes), 0))
}

# Far levels are no smooth function of a free depletion, so the delta method is used only with that
# held. These are such fits, from the estimate out to both ends of the depletion's interval, each
# with the part of `z` that is left for the other parameters.
depletion_cases <- function(fit, z) {
  if (!is_free(fit, "depletion") || z == 0 || !(working_errors(fit)[["depletion"]] > 0)) {
    return(list(list(fit = fit, z = z)))
  }
  with_it <- fit$covariance[, "depletion"]
  variance <- with_it[["depletion"]]
  moves <- unique(c(0, 0.7, 1, 0.7, 1) * working_intervals(fit, z)["depletion", c(1, 1, 1, 2, 2)])
  profile <- fit$other_profiles$depletion
  places <- working_scales(fit)$depletion$to(fit$model$depletion) + moves
  spent <- c(0, interpolate(log(profile$value), sqrt(profile$deviance), places[-1], rule = 2))
  lapply(seq_along(moves), function(i) {
    held <- fit
    held$model <- moved_model(fit, with_it * moves[i] / variance)
    held$covariance <- fit$covariance - outer(with_it, with_it) / variance
    held$covariance["depletion", ] <- held$covariance[, "depletion"] <- 0
    list(fit = held, z = sqrt(max(0, z^2 - spent[i]^2, na.rm = TRUE)))
  })
}

# The likelihood may have several ridges. The profile is the highest of them at each value.
merge_branches <- function(points, name) {
  values <- sort(unique(points$value))
  roots <- lapply(split(seq_along(points$value), points$branch), function(rows) {
    along <- log(points$value[rows])
    root <- sqrt(points$deviance[rows])
    if (length(unique(along)) < 2) {
      ifelse(log(values) == along[1], root[1], NA)
    } else {
      stats::approx(along, root, log(values), ties = min)$y
    }
  })
  deviance <- do.call(pmin, c(unname(roots), na.rm = TRUE))^2
  new_table(stats::setNames(list(values, deviance), c(name, "deviance")))
}

# The outermost crossings. Past the last point of a profile that has risen, its slope is continued.
profile_interval <- function(profile, z) {
  end <- function(logs, root, open) {
    inside <- max(which(root <= max(z, min(root))))
    if (inside < length(root)) {
      pair <- inside + 0:1
    } else if (root[inside] > 3) {
      pair <- c(which.min(root), inside)
    } else {
      return(open)
    }
    exp(logs[pair[1]] + (z - root[pair[1]]) * diff(logs[pair]) / diff(root[pair]))
  }
  logs <- log(profile[[1]])
  root <- sqrt(profile$deviance)
  c(end(rev(logs), rev(root), 0), end(logs, root, Inf))
}

model_interval <- function(fit, level) {
  if ("gamma" %in% fit$fixed) {
    return(rep(fit$gamma, 2))
  }
  z <- stats::qnorm((1 + level) / 2)
  v <- fit$covariance
  given_noise <- max(0, v[1, 1] - if (v[3, 3] > 0) v[1, 3]^2 / v[3, 3] else 0)
  range(profile_interval(fit$profile, z), fit$gamma * exp(c(-z, z) * sqrt(given_noise)))
}
