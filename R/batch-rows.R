# The rows of a batch of tail_fit()s. The core fits a whole share of the samples in one call, and
# each check then judges a stack of fits at once.

# A file, a checkpoint, a random stream and a user's function each belong to one sample.
can_share <- function(parts, job, checkpoint) {
  job$fit == "tail_fit" && is.null(checkpoint) && !may_draw(job) &&
    !any(vapply(parts$inputs, is.character, NA))
}

# For each thread. So many make R's own work for a share negligible, and take about a second at
# most, which bounds the memory and the wait for a worker to stop.
most_in_share <- c(samples = 500, values = 5e5)

map_shares <- function(parts, job) {
  count <- length(parts$inputs)
  workers <- if (uses_workers()) future::nbrOfWorkers() else 1
  by_values <- ceiling(most_in_share[["values"]] / max(parts$sizes, 1))
  size <- min(job$settings$threads * min(most_in_share[["samples"]], by_values), count / workers)
  shares <- split(parts$inputs, (seq_len(count) - 1L) %/% as.integer(max(1, ceiling(size))))
  rows <- map_tasks(
    shares, fitted_rows, job, NULL,
    lost = lost_row, fetch = function(share) lapply(share, parts$fetch), sizes = lengths(shares)
  )
  Map(function(row, size) lapply(row, rep_len, size), rows, lengths(shares))
}

# The columns of `job$blank`, and the packed `fit`s. Any random `stream` is in use already.
fitted_rows <- function(samples, job, stream = NULL) {
  settings <- job$settings
  rows <- c(lapply(job$blank, rep, length(samples)), list(fit = vector("list", length(samples))))
  series <- lapply(samples, batch_series, settings)
  for (name in c("warning", "error")) {
    said <- lapply(series, `[[`, name)
    rows[[name]][lengths(said) > 0] <- unlist(said)
  }
  places <- which(is.na(rows$error))
  series <- series[places]
  progress <- if (length(samples) == 1) resampling_progress(environment()) else identity
  found <- fit_in_core(core_fit_many, series, settings, progress)
  for (i in which(nzchar(found$failures))) {
    rows$error[places[i]] <- core_failure(found$failure_types[i], found$failures[i])$message
  }
  for (stack in found$stacks) {
    own <- stack$places
    columns <- stack_columns(stack, series[[own[1]]], job)
    columns$fit <- .mapply(with_record, list(found$packed[own], series[own]), NULL)
    for (name in names(columns)) rows[[name]][places[own]] <- columns[[name]]
  }
  rows
}

# The result of complete_series(), or its `error`; and any `warning`. Bare numbers, all of them
# present, are that already.
batch_series <- function(x, settings) {
  bare <- is.vector(x, "numeric") && length(x) <= max_n && !anyNA(x)
  if (bare && !has_trait(settings$plan, "maxima")) {
    return(list(data = as.double(x)))
  }
  noting_trouble(complete_series(as_series(x), settings$na_rm, settings$plan))
}

# `series` is that of one of its fits.
stack_columns <- function(stack, series, job) {
  fits <- stack$fit
  fits$methods <- plan_used(fits, job$settings$plan)
  failed <- character(length(stack$places))
  verdicts <- judge_fit(fits, checked_sample(stack$findings, series))
  for (check in names(verdicts)) {
    rows <- which(rep_len(surely(verdicts[[check]]$failed), length(failed)))
    failed[rows] <- paste0(failed[rows], ifelse(nzchar(failed[rows]), ", ", ""), check)
  }
  c(
    estimate_columns(fits, job), list(ok = !nzchar(failed), failed = failed), shape_fields(fits),
    fits$details[job$own]
  )
}

estimate_columns <- function(fit, job) {
  c(
    unclass(fit)[c("gamma", "alpha", "se", "k", "trim", "threshold", "n")],
    conf_low = list(fit$conf_int[[1]]), conf_high = list(fit$conf_int[[2]]),
    roguetail_version = job$version
  )
}
