# Runs independent tasks here, or on the user's future::plan(), with the same results.

draw_seed <- function() sample.int(.Machine$integer.max, 1)

# Evaluates `expr` with the generator in `state`, and then puts the user's generator back.
with_stream <- function(state, expr) {
  before <- get0(".Random.seed", globalenv(), inherits = FALSE)
  if (is.null(before)) {
    kinds <- RNGkind()
    on.exit({
      suppressWarnings(do.call(RNGkind, as.list(kinds)))
      rm(".Random.seed", envir = globalenv())
    })
  } else {
    on.exit(set_stream(before))
  }
  if (!is.null(state)) set_stream(state)
  expr
}

set_stream <- function(state) {
  global <- globalenv()
  global[[".Random.seed"]] <- state
}

# A stream for each task, so that no result depends on which worker runs it, or when.
task_streams <- function(seed, count) {
  first <- with_stream(NULL, {
    set.seed(seed, "L'Ecuyer-CMRG", "Inversion", "Rejection")
    get(".Random.seed", globalenv())
  })
  step <- function(state, task) parallel::nextRNGStream(state)
  Reduce(step, seq_len(count), first, accumulate = TRUE)[-1]
}

uses_workers <- function() {
  asked <- isNamespaceLoaded("future") || nzchar(Sys.getenv("R_FUTURE_PLAN")) ||
    !is.null(getOption("future.plan"))
  asked && requireNamespace("future", quietly = TRUE) && !inherits(future::plan(), "sequential")
}

# The user's own functions within `value`, at any depth.
user_functions <- function(value) {
  if (is.function(value)) {
    if (!identical(topenv(environment(value)), topenv())) list(value)
  } else if (is.list(value)) {
    unlist(lapply(unname(value), user_functions))
  }
}

# The global variables and the packages that those functions need on a worker.
needs_of <- function(functions) {
  found <- lapply(functions, function(fun) future::getGlobalsAndPackages(fun, environment(fun)))
  globals <- unlist(lapply(found, function(need) c(unclass(need$globals))), recursive = FALSE)
  list(
    globals = as.list(globals[!duplicated(names(globals))]),
    packages = unique(c("roguetail", unlist(lapply(found, `[[`, "packages"))))
  )
}

run_task <- function(task, fun, job, progress) {
  result <- if (is.null(task$stream)) {
    fun(task$input, job, NULL)
  } else {
    with_stream(task$stream, fun(task$input, job, task$stream))
  }
  if (task$reports && !is.null(progress)) progress()
  result
}

# Calls fun(input, job, stream) on each input. `seed` is NULL if the tasks draw no random numbers.
map_tasks <- function(inputs, fun, job, seed) {
  count <- length(inputs)
  streams <- if (is.null(seed)) list(NULL) else task_streams(seed, count)
  # A report costs about as much as a small fit, so there are at most 100.
  reports <- seq_len(count) %in% ceiling(seq_len(100) * count / 100)
  tasks <- Map(list, input = unname(inputs), stream = streams, reports = reports)
  progress <- if (isNamespaceLoaded("progressr")) progressr::progressor(sum(reports))
  if (!uses_workers()) {
    return(lapply(tasks, run_task, fun, job, progress))
  }
  need_package("future.apply", "Running on a future plan")
  needs <- needs_of(user_functions(job))
  with_stream(NULL, future.apply::future_lapply(
    tasks, run_task, fun, job, progress,
    future.seed = NULL, future.globals = needs$globals, future.packages = needs$packages
  ))
}
