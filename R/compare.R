#' Compare ten published procedures on one sample
#'
#' Agreement between methods is evidence of a power law, and their spread shows how much the choice
#' of method matters. The data are sorted once. Three procedures resample, so call `set.seed()`
#' first to make the table repeatable.
#'
#' @inheritParams tail_fit
#' @param x A numeric vector of bare observations, as for [tail_fit()].
#' @return A data frame of class `tail_compare`, with a row for each `procedure`, numbered as in the
#'   reference: `estimator`, `selector`, `k`, `trim`, `gamma`, `se`, and the classical interval
#'   `conf_low` to `conf_high`. `note` says if the selector fell back or hit a bound. A procedure
#'   that fails has `NA` for its numbers, and the reason in `error`. The attribute `default` is such
#'   a row for [tail_fit()]'s own method, which the plot shows too.
#' @references [Rácz and others (2020)][roguetail-package], Table 3.
#' @seealso [tail_selectors] for the formulas, and [tail_plots].
#' @examples
#' set.seed(1)
#' procedures <- tail_compare(abs(rt(2000, df = 2)))
#' procedures[c("estimator", "selector", "k", "gamma")]
#' plot(procedures)
#' @export
tail_compare <- function(x, ..., saturation = "auto", trim = NULL, level = 0.95,
                         na.rm = FALSE, threads = 1) { # nolint: object_name_linter.
  check_no_dots(...)
  level <- check_between(level, "level")
  threads <- check_count(threads, "threads", 1, max_threads)
  sample <- open_sample(x, na.rm)
  on.exit(close_sample(sample))
  if (is.list(sample$data)) {
    fail(
      "method", "The ten procedures are for bare values, and cannot honour a tail_data.",
      "Use tail_fit() with the default, or with \"hill\"."
    )
  }
  sorted_values(sample, sample$positive)
  saturation <- check_saturation(saturation)
  trim <- resolve_saturation(sample, saturation, trim)$trim

  run <- function(procedure, estimator, selector) {
    row <- list(
      procedure = procedure, estimator = estimator, selector = selector, k = NA_integer_,
      trim = trim, gamma = NA_real_, se = NA_real_, conf_low = NA_real_, conf_high = NA_real_,
      note = NA_character_, error = NA_character_
    )
    found <- tryCatch(
      procedure_fields(sample, fit_plan(estimator, selector), trim, threads, level),
      roguetail_error = function(error) list(error = conditionMessage(error))
    )
    replace(row, names(found), found)
  }
  rows <- Map(run, seq_along(paper_estimators), paper_estimators, paper_selectors)
  structure(
    bind_records(rows, "tail_compare"), default = new_table(run(NA_integer_, "auto", "auto"))
  )
}

paper_estimators <- c("hill", "histogram", "qq", rep("hill", 6), "reduced_bias")
paper_selectors <- c(
  rep("stability", 3), "ks", "guillou_hall", "danielsson", "drees_kaufmann", "amse", "gomes",
  "gomes"
)

procedure_fields <- function(sample, plan, trim, threads, level) {
  found <- estimate_tail(sample, plan, trim, level, threads)
  c(found[c("k", "gamma", "se")], list(
    conf_low = found$conf_int[1], conf_high = found$conf_int[2],
    note = if (had_trouble(found$selection)) describe_trouble(found$selection) else NA_character_
  ))
}
