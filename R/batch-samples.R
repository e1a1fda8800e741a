# From the forms that tail_batch() takes to a list of `inputs`, the function that will `fetch` the
# sample or the path that each stands for, their rough `sizes`, and `keys`, the columns that name
# them.

batch_samples <- function(samples, by, column, time = NULL) {
  if (is_described(samples)) {
    fail("argument", "`samples` is one sample. Use tail_fit(), or put several in a list.")
  }
  if (inherits(samples, "grouped_df")) {
    by <- by %||% setdiff(names(attr(samples, "groups")), ".rows")
  }
  if (is.character(samples) && !is.null(time)) {
    if (!is_string(time)) fail_argument("time", "the name of a column of the files", time)
    return(c(listed_samples(samples, column), time_column = time))
  }
  if (!is.null(by)) {
    return(long_samples(samples, by, column, time))
  }
  listed_samples(samples, column, time)
}

# The times that are given, that a column holds, or that the samples carry.
shared_time <- function(samples, time) {
  if (is_string(time) && is.data.frame(samples)) {
    time <- samples[[check_choice(time, "time", names(samples), "column")]]
  }
  time <- time %||% own_time(samples)
  if (!is.null(time)) check_time(time, nrow(samples) %||% length(time))
}

listed_samples <- function(samples, column, time = NULL) {
  if (!is.null(column) && !is.null(dim(samples))) {
    fail("argument", "`column` is for files, or for a long data frame. Name its groups in `by`.")
  }
  times <- shared_time(samples, time)
  if (is_string(time)) samples <- as.list(samples)[names(samples) != time]
  labels <- names(samples)
  take <- identity
  sizes <- nrow(samples) %||% lengths(unclass(samples))
  if (is.matrix(samples) && !is.character(samples)) {
    labels <- colnames(samples)
    take <- column_taker(samples)
    samples <- seq_len(ncol(samples))
  } else if (!is.list(samples) && !(is.character(samples) && is.null(dim(samples)))) {
    fail_argument(
      "samples", "a list, a matrix, a data frame or paths", samples,
      "For one sample, use tail_fit()."
    )
  }
  id <- if (is.character(samples)) unname(samples) else seq_along(samples)
  named <- !is.na(labels) & nzchar(labels)
  if (any(named)) id[named] <- labels[named]
  fetch <- function(input) with_time(take(input), times)
  list(inputs = unname(as.list(samples)), fetch = fetch, sizes = sizes, keys = list(id = id))
}

# A series' own `[` would copy its times for each column.
column_taker <- function(columns) {
  if (inherits(columns, c("ts", "zoo"))) \(j) .subset(columns, TRUE, j) else \(j) columns[, j]
}

# A Surv column is a matrix, which `[` takes apart unless survival is loaded.
observation_rows <- function(values, rows) {
  if (!inherits(values, "Surv")) {
    return(values[rows])
  }
  structure(unclass(values)[rows, , drop = FALSE], type = attr(values, "type"), class = "Surv")
}

observed_column <- function(data, column, taken) {
  others <- setdiff(names(Filter(is.numeric, data)), taken)
  if (length(others) == 0) others <- setdiff(names(Filter(is_numbers, data)), taken)
  if (is.null(column) && length(others) != 1) {
    fail(
      "column", "Say which column holds the observations, with `column`.",
      if (length(others)) sprintf("It may be %s.", or_list(quoted(others)))
    )
  }
  if (is.numeric(column)) {
    column <- names(data)[check_count(column, "column", 1, length(data), "column")]
  }
  check_choice(column %||% others, "column", names(data), "column")
}

long_samples <- function(data, by, column, time) {
  if (!is.data.frame(data)) fail_argument("samples", "a data frame, if `by` is given", data)
  if (!is.character(by) || length(by) == 0) fail_argument("by", "the names of columns", by)
  for (name in by) check_choice(name, "by", names(data), "column")
  times <- shared_time(data, time)
  data <- as.list(data)
  column <- observed_column(data, column, c(by, if (is_string(time)) time))

  # A missing value in a grouping column makes a group of its own.
  codes <- lapply(data[by], function(key) match(key, unique(key)))
  group <- if (length(by) == 1) codes[[1]] else do.call(paste, unname(codes))
  first <- which(!duplicated(group))
  keys <- lapply(data[by], `[`, first)
  id <- if (length(by) == 1) keys[[1]] else do.call(paste, c(unname(keys), sep = "/"))
  if (length(by) > 1) names(keys)[by == "id"] <- "by_id"
  fetch <- function(rows) {
    own <- if (!is.null(times)) as_time_like(.subset(times, rows), times)
    with_time(observation_rows(data[[column]], rows), own)
  }
  inputs <- unname(split(seq_along(group), match(group, group[first])))
  list(
    inputs = inputs, fetch = fetch, sizes = lengths(inputs),
    keys = c(list(id = id), keys[names(keys) != "id"])
  )
}
