# A fit saved before format 4 has none.
reading_order <- function(fit) {
  c("none", "sorted", "independent", "clustered")[1 + (fit$statistics$order %||% 0)]
}

# A named estimator with a given k, or a rule for it, takes the readings as independent.
allows_for_clusters <- function(fit) {
  reading_order(fit) == "clustered" && (isTRUE(fit$methods$bias_aware) || owns_law(fit))
}

# The factor by which clusters raise the variance of the share above each rank.
share_inflation <- function(fit, rank) {
  curve <- fit$selection$curve
  if (is.null(curve$inflation)) 1 else curve$inflation[pmax(1, findInterval(rank, curve$k))]
}

# `answer(count)` gives an estimate and its interval for `count` independent readings. This gives
# them for as many in a row. Each end takes the end of the extremal index that moves it outward.
in_a_row <- function(fit, count, level, answer) {
  if (!allows_for_clusters(fit)) {
    return(answer(count))
  }
  reach <- stats::qnorm((1 + level) / 2) * fit$statistics$extremal_se
  index <- pmin(1, fit$extremal_index * exp(c(0, -reach, reach)))
  do.call(cbind, lapply(1:3, function(i) answer(1 + (count - 1) * index[i])[, i]))
}
