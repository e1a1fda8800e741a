#' Quantiles and return levels of many samples
#'
#' `quantile()`, [return_level()] and [expected_shortfall()] take the result of [tail_batch()], and
#' give one table for all its samples. Nothing is fitted again.
#'
#' A batch may be sorted, filtered or bound to another by its rows, but it must keep its columns.
#' Rows that version 0.2.0 made, or left as checkpoints, have no answer.
#'
#' @param x A `tail_batch`.
#' @param probs A numeric vector of probabilities, each between 0 and 1.
#' @param ... Further arguments for [quantile.tail_fit()].
#' @return A data frame of class `tail_answers`, with [a plot][tail_plots]. It has a row for each
#'   sample and each `prob` or `period`: the batch's `id` and any `by` columns; the columns of one
#'   fit's answer; `ok`, which says whether that fit passed its checks; and `error`. A sample with
#'   no answer, such as a dry or an empty one, has `NA`, and its `error` says why.
#' @name tail_answers
#' @examples
#' set.seed(1)
#' days <- seq(as.Date("1991-01-01"), as.Date("2020-12-31"), by = "day")
#' rain <- sapply(c(coast = 8, hills = 12, desert = 0), `*`, rweibull(length(days), 0.8))
#' sites <- tail_batch(rain, estimator = est_gev("year"), time = days)
#' levels <- return_level(sites, c(10, 100), unit = "year")
#' levels
#' plot(levels)
#' @export
quantile.tail_batch <- function(x, probs = c(0.99, 0.999, 0.9999), ...) {
  probs <- check_probs(probs)
  batch_answers(x, list(prob = probs), function(fit) quantile(fit, probs, ...), "quantile")
}

not_packed <- c(
  "The batch does not keep this fit. Run tail_batch() again, with a new folder for any",
  "checkpoints, and ask its whole result."
)

# `answer` is a function of one fit. `given` is the column that it was asked, and `what` and `unit`
# are for the plot.
batch_answers <- function(batch, given, answer, what, unit = NULL) {
  if (is.null(attr(batch, "fits"))) fail("argument", not_packed)
  need_columns(batch, c("gamma", "ok", "error"))
  packed <- packed_fits(batch)
  faults <- list()
  collect <- new_collector()
  one <- function(packed, ok, error) {
    if (!is.na(error) || is.null(packed)) {
      return(list(error = if (is.na(error)) paste(not_packed, collapse = " ") else error))
    }
    fit <- unpacked_fit(collect(packed), ok)
    tryCatch(unclass(answer(fit))[answer_columns], roguetail_error = function(error) {
      faults[[length(faults) + 1]] <<- error
      list(error = conditionMessage(error))
    })
  }
  found <- said_once(Map(one, packed, batch$ok, batch$error))
  # If no fit can answer, the fault lies with the question.
  if (length(faults) > 0 && length(faults) == sum(lengths(packed) > 0)) stop(faults[[1]])

  size <- length(given[[1]])
  blank <- lapply(list(NA_real_, NA_real_, NA_real_, NA_character_, NA_character_), rep, size)
  names(blank) <- c(answer_columns, "error")
  filled <- function(row) replace(blank, names(row), lapply(row, rep_len, size))
  columns <- bind_records(c(list(lapply(blank, `[`, 0)), lapply(found, filled)))
  rows <- rep(seq_len(nrow(batch)), each = size)
  table <- c(
    lapply(key_columns(batch), `[`, rows), lapply(given, rep, nrow(batch)), columns[answer_columns],
    list(ok = batch$ok[rows], error = columns$error)
  )
  about <- list(what = what, given = names(given), unit = unit)
  structure(new_table(table, "tail_answers"), about = about)
}

answer_columns <- c("estimate", "conf_low", "conf_high", "source")

# `id` and any `by` columns, which stand before the `first` result.
key_columns <- function(table, first = "gamma") {
  unclass(table)[seq_len(match(first, names(table)) - 1)]
}

# Thousands of samples would else repeat each warning and message.
said_once <- function(expr) {
  said <- NULL
  first <- function(restart) {
    function(condition) {
      # The samples' own numbers make no new message.
      text <- gsub("[0-9][0-9.,]*", "", conditionMessage(condition))
      if (text %in% said) invokeRestart(restart) else said <<- c(said, text)
    }
  }
  withCallingHandlers(
    expr,
    roguetail_warning = first("muffleWarning"), roguetail_message = first("muffleMessage")
  )
}
