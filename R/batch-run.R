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
  if (any(drew, resamples_data(job$settings$plan$selector))) draw_seed()
  results
}

# What `restore` makes of a checkpoint's `field` or, if that is NULL, the result of `work`.
checkpointed <- function(input, job, stream, field, work, restore = identity) {
  files <- if (!is.null(job$checkpoint)) checkpoint_files(job$checkpoint, input, stream)
  for (kind in names(files)) {
    saved <- read_checkpoint(files[[kind]], field)
    if (!is.null(saved)) saved <- restore(saved)
    if (!is.null(saved)) {
      return(structure(saved, drew = kind == "random"))
    }
  }
  result <- work()
  drew <- !is.null(stream) && !identical(globalenv()[[".Random.seed"]], stream)
  if (length(files) && is.na(result$error %||% NA)) {
    write_checkpoint(files[[1 + drew]], result, field)
  }
  structure(result, drew = drew)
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
  c(fields, if (length(warnings)) list(warning = paste(warnings, collapse = " ")))
}
