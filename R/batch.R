#' Fit many samples
#'
#' Runs [tail_fit()] or [scg_fit()] on each of many samples, and returns one table. A bad sample
#' gets a row with its error, and never stops the rest.
#'
#' @details
#' **Threads.** Samples in memory are fitted in the C++ core, hundreds at a call. Give `threads` to
#' share them among that many threads, which changes no result. Files, checkpoints, [scg_fit()], a
#' method of your own and a rule that resamples go one sample at a time, so use workers for those.
#'
#' **Workers.** It runs in this process, or on the [future::plan()] that you have set: several
#' processes, a cluster, or a scheduler through future.batchtools. Each worker reads its own files,
#' one at a time, and a relative path starts from your working folder. `set.seed()` fixes the result
#' for every plan, with your own random methods too. Progress goes through progressr.
#'
#' After an interrupt, workers on your machine stop once the samples in hand are done.
#' If a worker dies, the samples that it was fitting get rows with an `error`, and there is a
#' warning. Its other samples go to the workers that are left. On another machine, its whole share
#' is marked as lost; with `checkpoint`, the next run recovers what it had finished.
#'
#' **Checkpoints.** With `checkpoint`, each finished fit is saved at once, in a small file of its
#' own, and the same call later reads it back. The file's name is a digest of the sample (for a
#' file, of its contents) and of the settings, so it is never used for other data or settings. If a
#' fit draws random numbers, the seed and the sample's position are among the settings, so call
#' `set.seed()` before both runs. Samples that failed are tried again. Workers must share the
#' folder.
#'
#' A `read` function of your own runs every time, and the digest is of what it returns. An estimator
#' or a selector of your own counts only with its code and the variables that this names. Options,
#' files, environment variables and names that it makes up as it runs are not followed: after you
#' change those, use a new folder. Where it plainly has such a call, as `get()` or `eval()` are,
#' there is a warning and every sample is fitted again.
#'
#' The default method gets better between versions, and an earlier version's rows are still used.
#' The column `roguetail_version` shows them, and a table that mixes versions of the default gives a
#' warning. To start afresh, use a new folder.
#'
#' @param samples A list of samples, each as for [tail_fit()], so a [tail_data()] too; a matrix or a
#'   data frame with a column for each sample; a long data frame, with `by`; or a character vector
#'   of paths.
#' @param ... Named arguments for the fit, such as `k`, `saturation`, `threads` or `pump`.
#' @param fit `"tail_fit"` or `"scg_fit"`, or one of those functions. The default is `"scg_fit"` if
#'   you give a `pump`.
#' @param by `NULL`, or a character vector: the grouping columns of a long data frame. The groups of
#'   `dplyr::group_by()` serve too.
#' @param column `NULL`, a string or a whole number: the column of observations, in the files or in
#'   the long data frame. It can be left out if there is only one.
#' @param read A named list of further arguments for [read_intensities()], or a function of a path
#'   that returns its sample: a vector, a [tail_data()], or the result of [extract_pulses()].
#' @param checkpoint `NULL`, or a string: the path of a folder, which is made if need be.
#' @param time `NULL`; a string that names the column of [times][tail_time], in the data frame or in
#'   the files; or a vector of times that every sample shares. A `ts`, `zoo` or `xts` matrix brings
#'   its own.
#' @return A data frame of class `tail_batch`, with a row for each sample, in the order given:
#'   `id` (its name, path, group or position); any `by` columns; `gamma`, `alpha`, `se`, `conf_low`,
#'   `conf_high`, `k`, `trim`, `threshold` and `n`; for `scg_fit`, the other parameters and
#'   `logLik`; `ok` and `failed`, as in [glance()][tail_fit_methods]; the text of any `warning`
#'   and `error`, or `NA`; the `roguetail_version` that fitted it; and for `tail_fit`, the
#'   probabilities `power`, `tapered`, `light` and `bounded`, or `NA` where a fit has no `shapes`,
#'   and the parameters of a light law or a law of maxima. It keeps 5 to 50 kB of each fit, for
#'   [tail_answers].
#' @references [Rácz and others (2020)][roguetail-package].
#' @seealso [tail_pool()], for one fit of them all; [tail_answers]; [tidy.tail_batch()];
#'   `vignette("many-samples", "roguetail")`.
#' @examples
#' set.seed(1)
#' spectra <- sapply(c("600" = 1, "650" = 1.5, "700" = 2), rparetotail, n = 2000)
#' batch <- tail_batch(spectra)
#' batch[c("id", "gamma", "conf_low", "conf_high", "ok")]
#' plot(batch)
#'
#' tail_batch(list(good = rparetotail(500, 1), bad = rep(1, 500)), k = 100)[c("id", "error")]
#' @export
tail_batch <- function(samples, ..., fit = NULL, by = NULL, column = NULL, read = list(),
                       checkpoint = NULL, time = NULL) {
  check_given(samples, "samples")
  job <- batch_job(list(...), fit)
  parts <- batch_samples(samples, by, check_column(column), time)
  job$read <- batch_reader(read, column, parts$time_column)
  rows <- if (can_share(parts, job, checkpoint)) {
    map_shares(parts, job)
  } else {
    map_samples(parts, batch_row, job, checkpoint, lost = lost_row)
  }
  results <- bind_records(c(list(lapply(job$blank, `[`, 0)), rows))
  report_versions(results$roguetail_version, job)
  clash <- intersect(names(parts$keys), names(results))
  if (length(clash)) names(parts$keys)[match(clash, names(parts$keys))] <- paste0("by_", clash)
  batch <- structure(new_table(c(parts$keys, results), "tail_batch"), level = job$settings$level)
  fits <- function(row) row[["fit"]] %||% vector("list", length(row$gamma))
  packed <- unlist(lapply(rows, fits), recursive = FALSE) %||% list()
  with_fits(batch, packed, c("gamma", "se", "k", "threshold", "n", job$own))
}

# A mistake in the settings stops the batch here, before any work.
batch_job <- function(args, fit) {
  if (identical(fit, scg_fit) || (is.null(fit) && "pump" %in% names(args))) fit <- "scg_fit"
  if (identical(fit, tail_fit) || is.null(fit)) fit <- "tail_fit"
  model <- check_choice(fit, "fit", c("tail_fit", "scg_fit")) == "scg_fit"
  check_argument_names(args, if (model) scg_fit else tail_fit)
  settings <- do.call(if (model) scg_settings else tail_settings, args)
  numbers <- function(names) lapply(stats::setNames(nm = names), function(name) NA_real_)
  own <- own_columns(settings$plan)
  blank <- c(
    numbers(c("gamma", "alpha", "se", "conf_low", "conf_high")),
    list(k = NA_integer_, trim = NA_integer_, threshold = NA_real_, n = NA_integer_),
    if (model) numbers(c(settings$terms[-1], "logLik")),
    list(ok = FALSE, failed = NA_character_, warning = NA_character_, error = NA_character_),
    roguetail_version = NA_character_, if (!model) numbers(c(names(shape_phrases), own))
  )
  version <- getNamespaceVersion("roguetail")[[1]]
  list(fit = fit, settings = settings, blank = blank, own = own, version = version)
}

# A column more for the other laws could take the name of a released program's `by` column.
own_columns <- function(plan) {
  parameters <- plan$traits$parameters
  if (has_trait(plan, "maxima") || !"gamma" %in% parameters) setdiff(parameters, "gamma")
}

# A named method gives the same estimate in every version, and the default need not.
report_versions <- function(versions, job) {
  counts <- table(versions)
  if (!isTRUE(job$settings$plan$bias_aware) || all(names(counts) == job$version)) {
    return(invisible())
  }
  rows <- or_list(paste(vapply(counts, counted, "", "row"), "from", names(counts)), "and")
  remedy <- sprintf("To fit them all with %s, use a new checkpoint folder.", job$version)
  if (length(counts) > 1) {
    caution(
      sprintf("This table mixes versions of the default method: it has %s.", rows),
      "See the column `roguetail_version`.", remedy
    )
  } else {
    inform(sprintf("The checkpoints gave %s, whose default method may differ.", rows), remedy)
  }
}

filled_row <- function(fields, job) {
  fields$kind <- NULL
  replace(job$blank, names(fields), fields)
}

lost_row <- function(job, reason) filled_row(list(error = reason), job)

batch_row <- function(input, job, stream) {
  fitted <- function(x, key) filled_row(noting_trouble(fitted_fields(x, key, job)), job)
  restored <- function(saved, key) {
    if (reads_as_before(saved, key, job) && timed_as_before(saved, key)) filled_row(saved, job)
  }
  checkpointed(input, job, stream, "row", fitted, restored)
}

# An earlier reader may have taken for observations what this one leaves out or refuses.
reads_as_before <- function(saved, input, job) {
  if (saved$roguetail_version == job$version || !is_string(input) || !is.null(job$read$fun)) {
    return(TRUE)
  }
  x <- tryCatch(suppressWarnings(read_sample(input, job$read)), roguetail_error = function(e) NULL)
  isTRUE(sum(!is.na(x)) == saved[["n"]])
}

# A checkpoint's name leaves out a sample's times, because the releases did. A file's contents are
# in its name.
time_digest <- function(input) {
  data <- if (!is_string(input)) as_timed(input)
  if (is.list(data) && !is.null(data[["time"]])) {
    digest_text(canonical(list(data$time, attributes(data$time), data[["record"]])))
  }
}

timed_as_before <- function(saved, input) {
  is.null(saved[["fit"]]) || identical(saved[["times"]], time_digest(input))
}

fitted_fields <- function(x, key, job) {
  fields <- if (job$fit == "scg_fit") model_row(x, job) else fitted_rows(list(x), job)
  c(fields, times = if (!is.null(job$checkpoint)) time_digest(key))
}

model_row <- function(x, job) {
  fit <- run_scg_fit(x, job$settings)
  c(
    estimate_columns(fit, job), verdict_fields(fit), as.list(coef(fit)[-1]), logLik = fit$loglik,
    list(fit = list(packed_model(fit)))
  )
}
