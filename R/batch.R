#' Fit many samples
#'
#' Runs [tail_fit()] or [scg_fit()] on each of many samples, and returns one table. A bad sample
#' gets a row with its error, and never stops the rest.
#'
#' @details
#' **Workers.** It runs in this process, or on the [future::plan()] that you have set: several
#' processes, a cluster, or a scheduler through future.batchtools. Each worker reads its own files,
#' one at a time. `set.seed()` fixes the result for every plan. Progress goes through progressr.
#'
#' **Checkpoints.** With `checkpoint`, each finished fit is saved at once, in a small file of its
#' own, and the same call later reads it back. The file's name is a digest of the sample (for a
#' file, of its contents) and of the settings, so it is never used for other data or settings. For
#' a bootstrap selector the seed and the sample's position are among the settings, so call
#' `set.seed()` before both runs. Samples that failed are tried again. Workers must share the
#' folder. To start afresh, for instance with a better automatic method, delete it.
#'
#' @param samples A list of samples, each as for [tail_fit()], so a [tail_data()] too; a matrix or a
#'   data frame with a column for each sample; a long data frame, with `by`; or a character vector
#'   of paths, for [read_intensities()].
#' @param ... Named arguments for the fit, such as `k`, `saturation` or `pump`.
#' @param fit `"tail_fit"` or `"scg_fit"`, or one of those functions. The default is `"scg_fit"` if
#'   you give a `pump`.
#' @param by `NULL`, or a character vector: the grouping columns of a long data frame. The groups of
#'   `dplyr::group_by()` serve too.
#' @param column `NULL`, a string or a whole number: the column of readings, in the files or in the
#'   long data frame. It can be left out if there is only one.
#' @param read A named list of further arguments for [read_intensities()].
#' @param checkpoint `NULL`, or a string: the path of a folder, which is made if need be.
#' @return A data frame of class `tail_batch`, with a row for each sample, in the order given:
#'   `id` (its name, path, group or position); any `by` columns; `gamma`, `alpha`, `se`, `conf_low`,
#'   `conf_high`, `k`, `trim`, `threshold` and `n`; for `scg_fit`, the other parameters and
#'   `logLik`; `ok` and `failed`, as in [glance()][tail_fit_methods]; and the text of any `warning`
#'   and `error`, or `NA`.
#' @references The paper (see [roguetail-package]).
#' @seealso `vignette("many-samples", "roguetail")`, and [tail_plots].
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
                       checkpoint = NULL) {
  check_given(samples, "samples")
  job <- batch_job(list(...), fit)
  parts <- batch_samples(samples, by, check_column(column))
  check_argument_names(read, read_settings)
  job$read <- c(do.call(read_settings, as.list(read)), list(column = column))
  if (!is.null(checkpoint)) job$checkpoint <- open_checkpoints(checkpoint, job)

  seed <- if (resamples_data(job$settings$plan$selector)) draw_seed()
  rows <- map_tasks(parts$inputs, batch_row, job, seed)
  results <- bind_records(if (length(rows)) rows else list(lapply(job$blank, `[`, 0)))
  clash <- intersect(names(parts$keys), names(results))
  if (length(clash)) names(parts$keys)[match(clash, names(parts$keys))] <- paste0("by_", clash)
  new_table(c(parts$keys, results), "tail_batch")
}

# A mistake in the settings stops the batch here, before any work.
batch_job <- function(args, fit) {
  if (identical(fit, scg_fit) || (is.null(fit) && "pump" %in% names(args))) fit <- "scg_fit"
  if (identical(fit, tail_fit) || is.null(fit)) fit <- "tail_fit"
  model <- check_choice(fit, "fit", c("tail_fit", "scg_fit")) == "scg_fit"
  check_argument_names(args, if (model) scg_fit else tail_fit)
  settings <- do.call(if (model) scg_settings else tail_settings, args)
  numbers <- function(names) lapply(stats::setNames(nm = names), function(name) NA_real_)
  blank <- c(
    numbers(c("gamma", "alpha", "se", "conf_low", "conf_high")),
    list(k = NA_integer_, trim = NA_integer_, threshold = NA_real_, n = NA_integer_),
    if (model) numbers(c(settings$terms[-1], "logLik")),
    list(ok = FALSE, failed = NA_character_, warning = NA_character_, error = NA_character_)
  )
  list(fit = fit, settings = settings, blank = blank)
}

batch_row <- function(input, job, stream) {
  file <- if (!is.null(job$checkpoint)) checkpoint_file(job$checkpoint, input, stream)
  saved <- if (!is.null(file)) read_checkpoint(file)
  row <- job$blank
  found <- saved %||% fitted_fields(input, job)
  row[names(found)] <- found
  if (!is.null(file) && is.null(saved) && is.na(row$error)) write_checkpoint(file, row)
  row
}

fitted_fields <- function(input, job) {
  warnings <- NULL
  note <- function(warning) {
    warnings <<- c(warnings, conditionMessage(warning))
    invokeRestart("muffleWarning")
  }
  run <- function() {
    x <- if (is.character(input) && length(input) == 1) {
      read_column(input, job$read$column, job$read)
    } else {
      input
    }
    model <- job$fit == "scg_fit"
    fit <- if (model) run_scg_fit(x, job$settings) else run_tail_fit(x, job$settings)
    c(
      unclass(fit)[c("gamma", "alpha", "se", "k", "trim", "threshold", "n")],
      list(conf_low = fit$conf_int[1], conf_high = fit$conf_int[2]), verdict_fields(fit),
      if (model) c(as.list(coef(fit)[-1]), logLik = fit$loglik)
    )
  }
  fields <- tryCatch(
    withCallingHandlers(run(), warning = note),
    error = function(error) list(error = conditionMessage(error))
  )
  c(fields, if (length(warnings)) list(warning = paste(warnings, collapse = " ")))
}
