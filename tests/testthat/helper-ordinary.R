# Every numeric column of a package's data sets with 60 finite values or more, named
# "package::set$column". A matrix that is no time series or table of variables is one column.
numeric_columns <- function(package) {
  index <- utils::data(package = package)$results[, "Item"]
  columns <- list()
  for (item in index) {
    name <- sub(" .*", "", item)
    sets <- new.env()
    utils::data(list = sub(".*[(](.*)[)]", "\\1", item), package = package, envir = sets)
    set <- sets[[name]]
    if (is.matrix(set) && !is.null(colnames(set))) set <- as.data.frame(unclass(set))
    parts <- if (is.data.frame(set)) as.list(set) else list(set)
    names(parts) <- paste0(package, "::", name, if (is.data.frame(set)) paste0("$", names(set)))
    columns <- c(columns, lapply(Filter(is.numeric, parts), function(x) as.double(x[is.finite(x)])))
  }
  Filter(function(x) length(x) >= 60, columns)
}

# Its source says that values from 50 up were recorded as 50.
top_coded <- "MASS::Boston$medv"

# The distribution-free 95% bounds of the value that a share `p` of `x` exceeds. A fit's clusters
# make its sample worth less, and its trimmed values give no upper bound.
literal_bounds <- function(x, p, fit) {
  x <- c(Inf, sort(x, decreasing = TRUE), -Inf)
  cluster <- 2 / fit$extremal_index - 1
  cluster <- max(cluster, fit$selection$curve$inflation, if (cluster > 1) fit$statistics$inflation)
  size <- round((length(x) - 2) / cluster)
  # A fit keeps only some of the ranks, 2% apart.
  fewest <- pmax(0, floor(((stats::qbinom(0.025, size, p) - 1) * cluster + 1) * 0.98 + 0.5))
  most <- ceiling((stats::qbinom(0.975, size, p) + 1) * cluster * 1.02 - 0.5)
  if (cluster > 1) {
    fewest <- pmax(0, fewest - ceiling(cluster))
    most <- most + ceiling(cluster)
  }
  list(
    low = x[1 + pmin(length(x) - 1, pmax(most, fit$trim + 1))],
    high = x[1 + ifelse(fewest > fit$trim, fewest, 0)]
  )
}

# How a fit of `x` is absurd, if it is. A quantile among the data's own probabilities is `far` if it
# lies past the largest value by more than that lies past the median.
absurdities <- function(x, fit) {
  p <- Filter(function(p) p < mean(x > 0) / 2, c(0.1, 1, 2, 5, 10, 30, 100) / length(x))
  found <- quantile(fit, p, lower.tail = FALSE)
  bounds <- literal_bounds(x, p, fit)
  slack <- 1e-6 * max(abs(x)) + 0.3 * c(fit$frame$step, 0)[1]
  inside <- found$estimate[p >= 2 / length(x)]
  c(
    trimmed = fit$trim > 0,
    refuted = any(found$conf_low < bounds$low - slack | found$conf_high > bounds$high + slack),
    far = any(inside - max(x) > 1.01 * (max(x) - stats::median(x)) + 2 * slack | inside < min(x))
  )
}
