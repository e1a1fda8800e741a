# What tail_batch() and tail_pool() share: reading each sample, and doing its work only once.

batch_reader <- function(read, column, time = NULL) {
  if (!is.function(read)) {
    check_argument_names(read, read_settings)
    return(c(do.call(read_settings, as.list(read)), list(column = column), time = time))
  }
  for (arg in names(c(column = column, time = time))) {
    remedy <- "Choose the column inside it."
    fail("argument", ticked(arg), "has no use when `read` is a function.", remedy)
  }
  list(fun = read)
}

may_draw <- function(job) {
  plan <- job$settings$plan
  own <- c(plan$estimator$fun, plan$selector$fun, job$read$fun)
  length(own) > 0 || resamples_data(plan$selector)
}

# Calls fun(input, job, stream) on each of batch_samples()'s `parts`. `...` goes to map_tasks().
map_samples <- function(parts, fun, job, checkpoint, ...) {
  if (!is.null(checkpoint)) job$checkpoint <- open_checkpoints(checkpoint, job)
  # Only by running a user's function do we learn if it draws. If not, the user's seed stays put.
  seed <- if (may_draw(job)) with_stream(NULL, draw_seed())
  results <- map_tasks(parts$inputs, fun, job, seed, ..., fetch = parts$fetch)
  drew <- vapply(results, function(result) isTRUE(attr(result, "drew")), NA)
  unchecked <- sum(vapply(results, function(result) isTRUE(attr(result, "unchecked")), NA))
  if (unchecked > 0) {
    inform(
      "An earlier version's checkpoints gave", counted(unchecked, "sample"), "by the file and the",
      "code of your `read`. If it now returns other values, use a new checkpoint folder."
    )
  }
  if (any(drew, resamples_data(job$settings$plan$selector))) draw_seed()
  results
}

# What restore(saved, key) makes of a checkpoint's `field` or, if that is NULL, work(sample, key).
# The `key` is the file or the sample by which the checkpoint is known.
checkpointed <- function(input, job, stream, field, work, restore = function(saved, key) saved) {
  read <- read_for_key(input, job)
  key <- read$sample %||% input
  files <- if (is.null(read$error)) checkpoint_files(job$checkpoint, key, stream)
  earlier <- if (!is.null(read$sample)) checkpoint_files(job$checkpoint, input, stream)
  drew <- function() !is.null(stream) && !identical(globalenv()[[".Random.seed"]], stream)
  for (i in seq_along(c(files, earlier))) {
    file <- c(files, earlier)[i]
    saved <- read_checkpoint(file, field)
    if (!is.null(saved)) saved <- restore(saved, if (file %in% files) key else input)
    if (!is.null(saved)) {
      drawn <- drew() || names(file) == "random"
      return(structure(saved, drew = drawn, unchecked = !file %in% files))
    }
  }
  result <- work(replayed(read) %||% input_sample(input, job), key)
  if (length(files) && is.na(result$error %||% NA)) {
    write_checkpoint(files[[1 + drew()]], result, field)
  }
  structure(result, drew = drew())
}

# A user's `read` may depend on anything, so it always runs, and its `sample` is the key.
read_for_key <- function(input, job) {
  if (!is.null(job$checkpoint) && !is.null(job$read$fun) && is_string(input)) {
    noting_trouble(list(sample = read_sample(input, job$read)))
  }
}

# The sample, with the trouble that reading it gave.
replayed <- function(read) {
  if (length(read$warning)) caution(read$warning)
  if (length(read$error)) fail(read$kind, read$error)
  read$sample
}

input_sample <- function(input, job) {
  if (is.character(input) && length(input) == 1) read_sample(input, job$read) else input
}

read_sample <- function(path, read) {
  if (is.null(read$fun)) {
    return(read_column(path, read$column, read, read[["time"]]))
  }
  withCallingHandlers(read$fun(path), error = function(error) {
    if (!inherits(error, "roguetail_error")) {
      fail("file", sprintf("Your `read` failed on %s:", quoted(path)), conditionMessage(error))
    }
  })
}

# The list that `expr` gives, or its `error` and the `kind` of that; and the text of any `warning`.
noting_trouble <- function(expr) {
  warnings <- NULL
  note <- function(warning) {
    warnings <<- c(warnings, conditionMessage(warning))
    invokeRestart("muffleWarning")
  }
  fields <- tryCatch(withCallingHandlers(expr, warning = note), error = function(error) {
    ours <- grep("^roguetail_error_", class(error), value = TRUE)
    list(
      error = conditionMessage(error), kind = if (length(ours)) sub("roguetail_error_", "", ours)
    )
  })
  if (length(warnings)) {
    fields$warning <- paste(c(warnings, stats::na.omit(fields[["warning"]])), collapse = " ")
  }
  fields
}
