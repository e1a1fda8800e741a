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

run_task <- function(task, work) {
  result <- if (is.null(task$stream)) {
    work$fun(task$input, work$job, NULL)
  } else {
    with_stream(task$stream, work$fun(task$input, work$job, task$stream))
  }
  if (!is.null(work$progress)) for (report in seq_len(task$reports)) work$progress()
  result
}

# Beside a large matrix, R lets garbage grow to half its size. So a quick collection follows each so
# many bytes of input, which leave about ten times as much.
most_uncollected <- 4e6

# A function that passes its vector on, and collects when enough has gone through it.
new_collector <- function() {
  passed <- 0
  function(values) {
    # A list of samples is fitted in the core, which leaves little but their copies.
    passed <<- passed + if (is.list(values)) {
      sum(lengths(unclass(values)))
    } else {
      length(values) * if (is.raw(values)) 1 else 8
    }
    if (passed > most_uncollected) {
      passed <<- 0
      gc(FALSE, full = FALSE)
    }
    values
  }
}

# Calls fun(input, job, stream) on each input. `seed` is NULL if the tasks draw no random numbers.
# A task that is lost with its worker gives lost(job, reason), or without `lost`, stops them all.
# Large results go through `take` as they arrive, and what it returns is kept in their place.
# An input goes through `fetch` when its turn comes, so that large ones need not all be held.
# `sizes` are the numbers of samples that the inputs stand for.
map_tasks <- function(inputs, fun, job, seed, lost = NULL, take = NULL, fetch = identity,
                      sizes = rep(1, length(inputs))) {
  count <- length(inputs)
  streams <- if (is.null(seed)) list(NULL) else task_streams(seed, count)
  # A report costs about as much as a small fit, so there are at most 100.
  marks <- unique(ceiling(seq_len(100) * sum(sizes) / 100))
  reports <- diff(findInterval(c(0, cumsum(sizes)), marks))
  tasks <- if (count > 0) Map(list, input = unname(inputs), stream = streams, reports = reports)
  progress <- if (isNamespaceLoaded("progressr")) progressr::progressor(sum(reports))
  work <- list(fun = fun, job = job, progress = progress)
  collect <- new_collector()
  fetched <- function(task) replace(task, "input", list(collect(fetch(task$input))))
  if (count == 0 || !uses_workers()) {
    return(lapply(tasks, function(task) (take %||% identity)(run_task(fetched(task), work))))
  }
  results <- with_stream(NULL, run_on_workers(tasks, work, !is.null(lost), take, fetched))
  gone <- vapply(results, inherits, NA, "lost_task")
  if (any(gone)) {
    trouble <- c(
      sprintf("A worker died, and %d of %d samples were lost.", sum(sizes[gone]), sum(sizes)),
      "It may have run out of memory. Set future::plan() afresh, with fewer workers if so."
    )
    if (is.null(lost)) fail("worker", trouble)
    caution(trouble, "The column `error` marks them.")
    results[gone] <- lapply(results[gone], function(task) lost(job, task$reason))
  }
  results
}
