# The uncertainty of an scg_fit: the profile of gamma, and the delta method for all else.

# The scale of a fit's covariance, on which the likelihood is smooth up to the bounds.
working_parameters <- function(fit) {
  values <- coef(fit)
  c(log(values[1:2]), values[3]^2, values[4:5] / fit$unit)
}

from_working <- function(working, fit) {
  c(exp(working[1:2]), sqrt(pmax(working[3], 0)), pmax(working[4:5], 0) * fit$unit)
}

working_errors <- function(fit) sqrt(pmax(diag(fit$covariance), 0))

# The standard errors of fun(model), a numeric vector.
delta_error <- function(fit, fun) {
  working <- working_parameters(fit)
  steps <- pmin(1e-3 * working_errors(fit), 1e-5)
  centre <- fun(fit$model)
  slope <- function(i) {
    if (steps[i] == 0) {
      return(0 * centre)
    }
    model <- fit$model
    model[[scg_parameters[i]]] <- from_working(working + steps[i], fit)[[i]]
    model$rate <- 2 / model$gamma
    (fun(model) - centre) / steps[i]
  }
  slopes <- matrix(vapply(1:5, slope, centre), ncol = 5)
  sqrt(pmax(rowSums(slopes %*% fit$covariance * slopes), 0))
}

# The likelihood may have several ridges. The profile is the highest of them at each gamma.
merge_branches <- function(points) {
  gamma <- sort(unique(points$gamma))
  roots <- lapply(split(seq_along(points$gamma), points$branch), function(rows) {
    along <- log(points$gamma[rows])
    root <- sqrt(points$deviance[rows])
    if (length(unique(along)) < 2) {
      ifelse(log(gamma) == along[1], root[1], NA)
    } else {
      stats::approx(along, root, log(gamma), ties = min)$y
    }
  })
  new_table(list(gamma = gamma, deviance = do.call(pmin, c(unname(roots), na.rm = TRUE))^2))
}

# The outermost crossings. Past the last point of a profile that has risen, its slope is continued.
profile_interval <- function(profile, z) {
  end <- function(log_gamma, root, open) {
    inside <- max(which(root <= max(z, min(root))))
    if (inside < length(root)) {
      pair <- inside + 0:1
    } else if (root[inside] > 3) {
      pair <- c(which.min(root), inside)
    } else {
      return(open)
    }
    exp(log_gamma[pair[1]] + (z - root[pair[1]]) * diff(log_gamma[pair]) / diff(root[pair]))
  }
  log_gamma <- log(profile$gamma)
  root <- sqrt(profile$deviance)
  c(end(rev(log_gamma), rev(root), 0), end(log_gamma, root, Inf))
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
