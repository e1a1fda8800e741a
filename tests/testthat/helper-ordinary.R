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
