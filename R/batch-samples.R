# From the forms that tail_batch() takes to `inputs`, a list of samples or paths, and `keys`, the
# columns that name them.

batch_samples <- function(samples, by, column) {
  if (is_described(samples)) {
    fail("argument", "`samples` is one sample. Use tail_fit(), or put several in a list.")
  }
  if (inherits(samples, "grouped_df")) {
    by <- by %||% setdiff(names(attr(samples, "groups")), ".rows")
  }
  if (!is.null(by)) {
    return(long_samples(samples, by, column))
  }
  if (!is.null(column) && !is.null(dim(samples))) {
    fail("argument", "`column` is for files, or for a long data frame. Name its groups in `by`.")
  }
  listed_samples(samples)
}

listed_samples <- function(samples) {
  labels <- names(samples)
  if (is.matrix(samples) && !is.character(samples)) {
    labels <- colnames(samples)
    samples <- lapply(seq_len(ncol(samples)), function(j) samples[, j])
  } else if (!is.list(samples) && !(is.character(samples) && is.null(dim(samples)))) {
    fail_argument(
      "samples", "a list, a matrix, a data frame or paths", samples,
      "For one sample, use tail_fit()."
    )
  }
  id <- if (is.character(samples)) unname(samples) else seq_along(samples)
  named <- !is.na(labels) & nzchar(labels)
  if (any(named)) id[named] <- labels[named]
  list(inputs = unname(as.list(samples)), keys = list(id = id))
}

# A Surv column is a matrix, which split() takes apart unless survival is loaded.
split_observations <- function(values, group) {
  if (!inherits(values, "Surv")) {
    return(split(values, group))
  }
  rows <- function(i) {
    structure(unclass(values)[i, , drop = FALSE], type = attr(values, "type"), class = "Surv")
  }
  lapply(split(seq_along(group), group), rows)
}

long_samples <- function(data, by, column) {
  if (!is.data.frame(data)) fail_argument("samples", "a data frame, if `by` is given", data)
  if (!is.character(by) || length(by) == 0) fail_argument("by", "the names of columns", by)
  for (name in by) check_choice(name, "by", names(data), "column")
  data <- as.list(data)
  others <- setdiff(names(Filter(is.numeric, data)), by)
  if (is.null(column) && length(others) != 1) {
    fail(
      "column", "Say which column holds the readings, with `column`.",
      if (length(others)) sprintf("It may be %s.", or_list(quoted(others)))
    )
  }
  if (is.numeric(column)) {
    column <- names(data)[check_count(column, "column", 1, length(data), "column")]
  }
  column <- check_choice(column %||% others, "column", names(data), "column")

  # A missing value in a grouping column makes a group of its own.
  codes <- lapply(data[by], function(key) match(key, unique(key)))
  group <- if (length(by) == 1) codes[[1]] else do.call(paste, unname(codes))
  first <- which(!duplicated(group))
  keys <- lapply(data[by], `[`, first)
  id <- if (length(by) == 1) keys[[1]] else do.call(paste, c(unname(keys), sep = "/"))
  if (length(by) > 1) names(keys)[by == "id"] <- "by_id"
  list(
    inputs = unname(split_observations(data[[column]], match(group, group[first]))),
    keys = c(list(id = id), keys[names(keys) != "id"])
  )
}
