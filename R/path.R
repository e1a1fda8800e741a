#' An estimator at every tail length
#'
#' Computes the path of an estimator, which a Hill plot shows. The data are sorted once, and each
#' estimate builds on the one before.
#'
#' @inheritParams tail_fit
#' @param estimator A name or a constructor from [tail_estimators].
#' @param k `NULL` for every tail length at which the estimator has a value, or a vector of whole
#'   numbers. One at which it has none gives `NA`, with a warning. For a [tail_data()], `NULL` gives
#'   one for each distinct value or bin.
#' @return A data frame of class `tail_path`, with a row for each `k`: `k`, `threshold` (the value
#'   \eqn{x_{(k+1)}}), `gamma` and `se`. `gamma_mle` adds `shape`, `iterations` and `converged`, and
#'   `reduced_bias` adds `rho` and `b`. `gpd` and the other likelihoods add their law's other
#'   quantities, and whether the fit ended on a `boundary`. The attribute `trim` holds the number of
#'   trimmed values.
#' @references [Rácz and others (2020)][roguetail-package], section 3.3.
#' @seealso [tail_estimators] for the formulas, and [tail_plots].
#' @examples
#' set.seed(1)
#' x <- rparetotail(1000, gamma = 0.5)
#' tail_path(x, k = c(50, 100, 500))
#' plot(tail_path(x, "qq"))
#' @export
tail_path <- function(x, estimator = "hill", k = NULL, ..., saturation = "auto", trim = NULL,
                      na.rm = FALSE) { # nolint: object_name_linter.
  check_no_dots(...)
  plan <- fit_plan(estimator, 1)
  sample <- open_sample(x, na.rm, plan)
  on.exit(close_sample(sample))
  saturation <- check_saturation(saturation)
  trim <- resolve_saturation(sample, saturation, trim)$trim

  if (is.null(k)) {
    ends <- usable_lengths(sample, plan, trim)
    path <- if (is.list(sample$data)) {
      lengths <- core(core_run_lengths(sample$handle, ends[1], ends[2]))
      estimate_path(sample, plan, trim, as_count(lengths, sample), all = TRUE)
    } else {
      estimate_path(sample, plan, trim, ends, run = TRUE, all = TRUE)
    }
    if (anyNA(path$gamma)) path <- lapply(path, `[`, !is.na(path$gamma))
  } else {
    usable_lengths(sample, plan, trim, check_whole_lengths(k))
    k <- as_count(k, sample)
    path <- lapply(estimate_path(sample, plan, trim, sort(k)), `[`, order(order(k)))
    undefined <- is.na(path$gamma)
    if (any(undefined)) {
      path$gamma[undefined] <- path$se[undefined] <- NA_real_
      caution(sprintf(
        "%s has no value at %s, first at k = %.0f. Those rows are NA: use a longer tail.",
        quoted(plan$estimator$name), counted(sum(undefined), "tail length"), k[undefined][1]
      ))
    }
  }
  attr(path, "trim") <- trim
  attr(path, "estimator") <- plan$estimator$name
  new_table(path, "tail_path")
}

# The first and the last. It fails if one that is `asked` for cannot be had.
usable_lengths <- function(sample, plan, trim, asked = double()) {
  core(core_k_range(sample$handle, bound_plan(plan), trim, asked))
}

check_whole_lengths <- function(k) {
  if (length(k) == 0 || !is_whole(k)) {
    fail("k", sprintf("`k` counts values, so it must be whole, not %s.", describe(k)))
  }
  k
}

# `k` is ascending or, if `run`, the two ends of a run. If it is `all` the usable lengths, one of
# them must have an estimate.
estimate_path <- function(sample, plan, trim, k, run = FALSE, all = FALSE) {
  path <- core(core_path(sample$handle, bound_plan(plan), trim, k, run, all))
  if (run) k <- k[1]:k[2]
  filled <- function(column) if (length(column) == length(k)) column else rep_len(column, length(k))
  c(list(k = k), path[1:3], lapply(path$extra, filled))
}

# The lower ends of a path's classical intervals, and then the upper ends.
power_interval <- function(path, level) {
  core_power_interval(path$gamma, path$se, normal_score(level))
}
