#' Pool many samples or files into one
#'
#' Makes one small [tail_data()] that stands for all the observations together, however many there
#' are. Each sample is reduced to a summary as it is read, so only one is in memory on each worker.
#' Use it when the samples are parts of one run. For a fit of each, use [tail_batch()].
#'
#' @section What a pool keeps:
#' If there are at most 66,000 distinct values, as from a digitiser of up to 16 bits, the pool is
#' their exact counts. Otherwise it keeps the 10,000 largest as they are. The rest go into at most
#' 24,000 narrow cells, each with its count and its lowest and highest value. That is under 1 MB.
#' The result does not depend on the order of the samples or on how the observations were split
#' among them, and pools can be pooled again.
#'
#' The default fit of a pool is as a rule within 0.05 standard errors of the fit of all its values.
#' The gap can reach 0.4 where large observations cluster, where soft saturation leaves the trim
#' uncertain, or where fine rounding leaves slight ties.
#'
#' A pool goes wherever counts do, but one with cells is refused by `"zeta"` and by `k = "ks"`,
#' which need every tie. Tables and [rogue_stats()] take a cell's observations to lie at its middle.
#'
#' Clustering and drift are looked for within each sample. If samples with over a tenth of the
#' observations show either, so does the pool, and the default's interval allows for the clusters.
#'
#' @section Whether the samples agree:
#' Samples of different laws pool to a mixture, whose tail is that of the heaviest. So each sample
#' is compared with the rest, at the thresholds that 1/4, 1/16, 1/64 and so on of its observations
#' exceed, and just above its largest. It *differs* if its rate of such observations is over 10%
#' from theirs and from the median sample's, and chance (at 0.001, over all comparisons) does not
#' explain that. They also disagree if their rates scatter by over 5% more than chance allows. The
#' pool prints the finding, and its fits have it as the check `samples`.
#'
#' @section Workers and checkpoints:
#' These are as in [tail_batch()], except that a sample that cannot be read, or is lost with its
#' worker, is an error: the pool would not be the one that you asked for. With `checkpoint`, the
#' next run reads back the summaries that were finished.
#'
#' @inheritParams tail_batch
#' @inheritParams tail_fit
#' @param samples A list of samples, a matrix or a data frame with a column for each, or a character
#'   vector of paths. A sample may be a pool, or a [tail_data()] without weights or censoring. Any
#'   `breaks`, `resolution` and `upper` must be the same in all.
#' @param column `NULL`, a string or a whole number: the column of observations in the files.
#' @return A [tail_data()] with `counts`, and with two more fields. `highest` is the highest value
#'   in each row, whose lowest is `x`; it is `NULL` if those are all the same. `pool$samples` is a
#'   data frame with a row for each sample: its `id` and `n`, and whether it `differs`. For the
#'   comparison that is least likely by chance, it has the threshold as `level`, the `ratio` of the
#'   rates, and the `p_value`.
#' @seealso `vignette("many-samples", "roguetail")`
#' @examples
#' set.seed(1)
#' runs <- replicate(5, rparetotail(1e5, gamma = 0.5), simplify = FALSE)
#' pool <- tail_pool(runs)
#' pool
#' tail_fit(pool)
#'
#' # The gain changed before the last run.
#' runs[[5]] <- 1.3 * runs[[5]]
#' tail_pool(runs)$pool$samples
#' @export
tail_pool <- function(samples, ..., column = NULL, read = list(), checkpoint = NULL,
                      na.rm = FALSE) { # nolint: object_name_linter.
  check_given(samples, "samples")
  check_no_dots(...)
  if (inherits(samples, "grouped_df") || (!is.null(column) && !is.null(dim(samples)))) {
    fail("argument", "A long table cannot be pooled as it is. Give `split(observations, group)`.")
  }
  parts <- batch_samples(samples, NULL, check_column(column))
  if (length(parts$inputs) == 0) fail("too_short", "`samples` is empty. Give one or more.")
  job <- list(
    fit = "tail_pool", settings = list(na_rm = check_flag(na.rm, "na.rm")),
    read = batch_reader(read, column)
  )
  rows <- NULL
  take <- function(summary) {
    if (is.null(summary$error)) rows <<- merge_rows(rows, summary$rows)
    replace(summary, "rows", NULL)
  }
  summaries <- map_samples(parts, sample_summary, job, checkpoint, take = take)
  report_troubles(summaries, parts$keys$id)
  new_pool(rows, summaries, parts$keys$id)
}

# The version of a pool's fields. See CONTRIBUTING.md before changing them.
pool_format <- 1L

merge_rows <- function(rows, more) {
  all <- if (is.null(rows)) more else Map(c, rows, more)
  check_total(all$counts)
  core(core_merge(all))
}

sample_summary <- function(input, job, stream) {
  checkpointed(input, job, stream, "summary", function(x, key) {
    noting_trouble(summarise_data(as_series(x), job$settings$na_rm))
  })
}

# `rows` are merged at once. The rest is small, and is kept for each sample.
summarise_data <- function(series, na_rm) {
  complete <- complete_series(series, na_rm, NULL)
  data <- listed_data(complete$data)
  if (any(c("weights", "censored") %in% data_kinds(data))) {
    fail("method", "A pool cannot honour weights or censoring. Join such observations with c().")
  }
  low <- data$x %||% utils::head(data$breaks, -1)
  rows <- list(x = low, highest = data$highest %||% low, counts = data$counts)
  found <- core(core_summarise(if (is.null(data$counts)) data$x else rows))
  about <- data$pool %||% list(
    samples = list(n = sum(found$rows$counts), inflation = found$inflation), probes = found$probes,
    totals = stats::setNames(found$totals, total_names), missing = complete$count
  )
  c(
    list(rows = found$rows, setting = unclass(data)[intersect(shared_kinds, data_kinds(data))]),
    about[c("samples", "probes", "totals", "missing")]
  )
}

# The sums that src/core/sample/pooled_order.cpp defines, as pools and checkpoints store them.
total_names <- c(
  "all", "sorted", "checked", "clustered", "drifting", "extremal", "rates1", "rates2",
  paste0(rep(c("estimate", "share"), each = 53), 1:53), "steps", "variance"
)

shared_kinds <- c("breaks", "resolution", "upper")

report_troubles <- function(summaries, ids) {
  first_of <- function(field, what) {
    at <- which(lengths(lapply(summaries, `[[`, field)) > 0)
    if (length(at)) {
      listed <- c(sample_names(utils::head(ids[at], 5)), if (length(at) > 5) "others")
      c(
        sprintf(
          "%d of %s %s: %s.", length(at), counted(length(ids), "sample"), what,
          or_list(listed, "and")
        ),
        if (length(at) > 1) "For the first:", summaries[[at[1]]][[field]]
      )
    }
  }
  errors <- first_of("error", "cannot be pooled")
  if (!is.null(errors)) {
    kind <- Find(Negate(is.null), lapply(summaries, `[[`, "kind"))
    fail(kind %||% "data", errors, "Mend those, or leave them out of `samples`.")
  }
  warnings <- first_of("warning", "gave a warning")
  if (!is.null(warnings)) caution(warnings)
}

sample_names <- function(ids) if (is.character(ids)) quoted(ids) else paste("sample", ids)

# Joins the samples' tables and probes, and compares them. A pool among them has several samples.
compare_samples <- function(rows, tables, probes, ids) {
  sizes <- lengths(lapply(tables, `[[`, "n"))
  inner <- lapply(tables, `[[`, "id")
  if (any(lengths(inner) > 0)) {
    nested <- function(id, own) paste0(id, if (length(own)) "/", own)
    ids <- unlist(Map(nested, ids, inner), use.names = FALSE)
  }
  samples <- bind_records(lapply(tables, `[`, c("n", "inflation")))
  before <- rep(cumsum(sizes) - sizes, lengths(lapply(probes, `[[`, "step")))
  probes <- c(bind_records(probes))
  probes$sample <- probes$sample + before
  found <- core(core_compare_samples(rows, samples, probes))
  found$differs <- found$differs == 1
  table <- c(list(id = ids), samples["n"], found[names(found) != "scatter"], samples["inflation"])
  list(samples = new_table(table), probes = probes, scatter = found$scatter)
}

new_pool <- function(rows, summaries, ids) {
  field <- function(name) lapply(summaries, `[[`, name)
  setting <- summaries[[1]]$setting
  other <- Position(function(each) !identical(each, setting), field("setting"))
  if (!is.na(other)) {
    fail_data(
      sprintf("The `breaks`, `resolution` or `upper` of %s", sample_names(ids[other])),
      sprintf("is not that of %s. Pool only samples that were taken alike.", sample_names(ids[1]))
    )
  }
  pool <- c(
    list(format = pool_format), compare_samples(rows, field("samples"), field("probes"), ids),
    list(totals = Reduce(`+`, field("totals")), missing = Reduce(`+`, field("missing"), 0))
  )
  pool$order <- core(core_pooled_order(pool$totals))
  if (all(rows$highest == rows$x)) rows$highest <- NULL
  if (!is.null(setting$breaks)) {
    if (!is.null(rows$highest)) fail("limit", "Over 66,000 bins hold observations. Use wider bins.")
    rows <- list(
      counts = bin_sums(match(rows$x, setting$breaks), length(setting$breaks) - 1, rows$counts)
    )
  }
  new_tail_data(c(rows, setting, list(pool = pool)))
}
