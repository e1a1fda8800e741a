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
#' @references The paper (see [roguetail-package]), section 3.3.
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
  estimator <- plan$estimator
  sample <- open_sample(x, na.rm, plan)
  on.exit(close_sample(sample))
  saturation <- check_saturation(saturation)
  trim <- resolve_saturation(sample, saturation, trim)$trim
  estimator <- bind_method(estimator, sample)

  if (is.null(k)) {
    ends <- usable_lengths(sample, estimator, trim)
    path <- if (is.list(sample$data)) {
      estimate_path(sample, estimator, trim, cell_lengths(sample, ends))
    } else {
      estimate_path(sample, estimator, trim, ends, run = TRUE)
    }
    if (anyNA(path$gamma)) path <- lapply(path, `[`, !is.na(path$gamma))
    if (length(path$k) == 0) fail_no_estimate(estimator, "any k")
  } else {
    k <- check_lengths(k, sample, estimator, trim)
    path <- lapply(estimate_path(sample, estimator, trim, sort(k)), `[`, order(order(k)))
    undefined <- is.na(path$gamma)
    if (any(undefined)) {
      path$gamma[undefined] <- path$se[undefined] <- NA_real_
      caution(sprintf(
        "%s has no value at %s, first at k = %.0f. Those rows are NA: use a longer tail.",
        quoted(estimator$name), counted(sum(undefined), "tail length"), k[undefined][1]
      ))
    }
  }
  attr(path, "trim") <- trim
  attr(path, "estimator") <- estimator$name
  new_table(path, "tail_path")
}

# One tail length for each distinct value or bin.
cell_lengths <- function(sample, ends) {
  ranks <- core(core_runs(sample$handle))$rank
  as_count(c(ranks[ranks >= ends[1] & ranks < ends[2]], ends[2]), sample)
}

usable_lengths <- function(sample, estimator, trim) {
  ends <- core(core_k_range(sample$handle, estimator, trim))
  if (ends[1] > ends[2]) {
    fail("too_short", sprintf(
      "%s needs at least %.0f positive, untrimmed values. Collect more data, or use \"hill\".",
      quoted(estimator$name), ends[1] - trim + 1L
    ))
  }
  ends
}

check_lengths <- function(k, sample, estimator, trim) {
  if (length(k) == 0 || !is_whole(k)) {
    fail("k", sprintf("`k` counts values, so it must be whole, not %s.", describe(k)))
  }
  first <- usable_lengths(sample, estimator, trim)[1]
  wrong <- k < first | k >= sample$ranked
  if (any(wrong)) {
    fail(
      "k",
      sprintf("`k` is %.0f, but it must be", k[wrong][1]),
      sprintf("from %.0f to %.0f here.", first, sample$ranked - 1),
      if (k[wrong][1] >= first) {
        c(
          "The threshold is the value after the k largest.",
          if (sample$ranked < sample$n) "It must be positive, or for \"gpd\" finite."
        )
      } else if (trim > 0) {
        sprintf("It counts from the very top, and so includes the %.0f trimmed values.", trim)
      }
    )
  }
  as_count(k, sample)
}

# `k` is ascending or, if `run`, the two ends of a run.
estimate_path <- function(sample, estimator, trim, k, run = FALSE) {
  path <- core(core_path(sample$handle, estimator, trim, k, run))
  if (run) k <- k[1]:k[2]
  filled <- function(column) if (length(column) == length(k)) column else rep_len(column, length(k))
  extra <- if (length(path$extra)) lapply(path$extra, filled)
  for (flag in c("converged", "boundary")) {
    if (!is.null(extra[[flag]])) extra[[flag]] <- extra[[flag]] == 1
  }
  c(list(k = k), path[1:3], extra)
}

fail_no_estimate <- function(estimator, where) {
  fail(
    "estimate", sprintf("%s has no estimate at %s:", quoted(estimator$name), where),
    "the values there are tied or all censored, or do not fall off as a tail does.",
    "Use a larger `k` or another estimator, and `trim` if the ties are saturated readings."
  )
}
