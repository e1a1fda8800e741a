#' Measure the accuracy of methods by simulation
#'
#' Draws many samples from laws with a known \eqn{\gamma}, runs each method on the same samples, and
#' reports their errors. It runs on the [future::plan()] that you have set, and reports progress
#' through progressr. `set.seed()` fixes the result for every plan.
#'
#' @param generators A function of `n` that returns a sample (a vector or a [tail_data()]), or an
#'   [scg_model()], or a named list of these.
#' @param gamma A numeric vector: the true value, of any sign, for each generator or for all. It can
#'   be left out if they are all models.
#' @param methods A character vector of estimators' names, or a named list. Each element is an
#'   estimator; or a list of arguments for [tail_fit()], where `k` may be a vector of tail lengths;
#'   or a function of the sample that returns a fit, or \eqn{\gamma}, or \eqn{\gamma} and the two
#'   ends of its interval.
#' @param n A vector of whole numbers: the sample sizes.
#' @param samples A whole number up to 1,000,000: the samples for each generator and size.
#' @param k The `k` of every method that does not give its own: a selector, or a numeric vector.
#' @inheritParams tail_fit
#' @return A data frame of class `tail_study`, with a row for each `generator`, `n`, `method` and
#'   fixed `k` (`NA` for a selector):
#' \describe{
#'   \item{`gamma`, `mean_k`}{The true value, and the mean tail length.}
#'   \item{`bias`, `rmse`}{The mean, and the root mean square, of \eqn{\hat\gamma - \gamma}.}
#'   \item{`rel_bias`, `rel_rmse`}{Those over \eqn{|\gamma|}, or `NA` where it is 0.}
#'   \item{`coverage`, `half_width`}{The share of intervals that cover
#'     \eqn{\gamma}, and their median half-width.}
#'   \item{`bias_se`, `rmse_se`, `rel_bias_se`, `rel_rmse_se`, `coverage_se`}{Monte Carlo standard
#'     errors.}
#'   \item{`samples`, `failures`, `error`}{The number of samples; how many gave no estimate, and are
#'     left out of the other columns, as is one whose worker died; and the first such sample's
#'     reason.}
#' }
#' @references [Rácz and others (2020)][roguetail-package], section 3.1.
#' @examples
#' set.seed(1)
#' model <- scg_model("thermal", gamma = 2)
#' study <- tail_study(model, methods = c("hill", "qq"), k = c(30, 100, 300, 1000), samples = 30)
#' plot(study)
#'
#' rules <- list(default = list(), ks = list(k = "ks"))
#' study <- tail_study(function(n) rt(n, df = 2), gamma = 0.5, rules, n = 2000, samples = 50)
#' study[c("method", "rmse", "coverage")]
#' @export
tail_study <- function(generators, gamma = NULL, methods = "auto", n = 1e4, samples = 500, ...,
                       k = "auto", level = 0.95) {
  check_no_dots(...)
  check_given(generators, "generators")
  generators <- study_generators(generators, gamma)
  level <- check_between(level, "level")
  methods <- study_methods(methods, k, level)
  if (length(n) == 0) fail_argument("n", "one or more whole numbers", n)
  n <- unlist(lapply(n, check_count, "n", 2, max_count))
  samples <- check_count(samples, "samples", 1, 1e6)

  cases <- expand.grid(n = n, generator = seq_along(generators))
  job <- list(cases = cases, generators = generators, methods = methods)
  case <- rep(seq_len(nrow(cases)), each = samples)
  results <- split(map_tasks(case, study_sample, job, draw_seed(), lost_sample), case)

  summarise_case <- function(results, n, generator) {
    summarise <- function(name) {
      about <- list(generator = names(generators)[generator], n = n, method = name)
      errors <- summarise_errors(lapply(results, `[[`, name), generators[[generator]]$gamma)
      c(lapply(about, rep, length(errors$gamma)), list(k = methods[[name]]$k), errors)
    }
    lapply(names(methods), summarise)
  }
  rows <- Map(summarise_case, results, cases$n, cases$generator)
  bind_records(unlist(rows, recursive = FALSE), "tail_study")
}

# Elements without a name get one from `fallback`.
with_labels <- function(items, fallback, arg) {
  labels <- names(items) %||% character(length(items))
  labels[!nzchar(labels)] <- fallback[!nzchar(labels)]
  if (length(items) == 0 || anyDuplicated(labels)) {
    fail("argument", sprintf("`%s` must have one or more elements, with different names.", arg))
  }
  stats::setNames(items, labels)
}

study_generators <- function(generators, gamma) {
  if (!is.list(generators) || inherits(generators, "scg_model")) generators <- list(generators)
  generators <- with_labels(generators, paste("generator", seq_along(generators)), "generators")
  if (!length(gamma) %in% c(0, 1, length(generators))) {
    fail_argument("gamma", "one number, or one for each generator", gamma)
  }
  if (setequal(names(gamma), names(generators))) gamma <- gamma[names(generators)]
  one <- function(law, gamma) {
    if (!is.function(law) && !inherits(law, "scg_model")) {
      fail_argument("generators", "functions of n, or models from scg_model()", law)
    }
    list(law = law, gamma = check_finite(gamma %||% if (is.list(law)) law$gamma, "gamma"))
  }
  Map(one, generators, if (length(gamma)) as.list(gamma) else list(NULL))
}

study_methods <- function(methods, k, level) {
  if (is.function(methods) || inherits(methods, "tail_method")) methods <- list(methods)
  label <- function(method, place) {
    if (inherits(method, "tail_method")) method <- method$name
    if (is_string(method)) method else paste("method", place)
  }
  labels <- as.character(Map(label, methods, seq_along(methods)))
  lapply(with_labels(as.list(methods), labels, "methods"), study_method, k, level)
}

study_method <- function(method, k, level) {
  if (is.function(method)) {
    return(list(fun = method, k = NA_integer_))
  }
  if (inherits(method, "tail_selector")) method <- list(k = method)
  if (!is.list(method) || inherits(method, "tail_method")) method <- list(estimator = method)
  args <- list(estimator = "auto", k = k, level = level)
  check_argument_names(method, tail_fit)
  args[names(method)] <- method
  fixed <- is.numeric(args$k) && length(args$k) > 0
  lengths <- NA_integer_
  if (fixed) {
    lengths <- sort(unique(unlist(lapply(args$k, check_count, "k", 1, max_count))))
    args$k <- lengths[1]
  }
  list(settings = do.call(tail_settings, args), k = lengths)
}

check_argument_names <- function(args, fun) {
  known <- setdiff(names(formals(fun)), c("x", "..."))
  if (length(args) && !rlang::is_named(args)) {
    fail("argument", "Name each argument for the fit:", paste0(or_list(ticked(known)), "."))
  }
  for (name in setdiff(names(args), known)) fail_unknown_argument(name, known)
}

study_sample <- function(case, job, stream) {
  law <- job$generators[[job$cases$generator[case]]]$law
  n <- job$cases$n[case]
  x <- tryCatch(if (is.function(law)) law(n) else rscg(n, law), error = function(error) {
    fail("method", "A generator failed:", conditionMessage(error))
  })
  if (!is_numbers(x) && !is_described(x)) {
    fail("method", "A generator must return numbers or a tail_data, not", describe(x))
  }
  lapply(job$methods, function(method) {
    tryCatch(study_estimates(x, method), error = function(error) {
      no_estimates(method, conditionMessage(error))
    })
  })
}

no_estimates <- function(method, reason) {
  structure(matrix(NA_real_, length(method$k), 4), error = reason)
}

lost_sample <- function(job, reason) lapply(job$methods, no_estimates, reason)

# A matrix with a row for each k, of gamma, the two ends of its interval, and the k used.
study_estimates <- function(x, method) {
  if (!is.null(method$fun)) {
    return(matrix(as_study_row(method$fun(x)), 1))
  }
  settings <- method$settings
  if (anyNA(method$k)) {
    return(matrix(as_study_row(run_tail_fit(x, settings)), 1))
  }
  sample <- open_sample(x, settings$na_rm, settings$plan)
  on.exit(close_sample(sample))
  trim <- resolve_saturation(sample, settings$saturation, settings$trim)$trim
  ends <- usable_lengths(sample, settings$plan, trim)
  usable <- method$k >= ends[1] & method$k <= ends[2]
  rows <- matrix(NA_real_, length(usable), 4)
  if (has_trait(settings$plan, "parametric") || isTRUE(settings$plan[["clusters"]])) {
    for (i in which(usable)) rows[i, ] <- fitted_row(sample, settings, method$k[i], trim)
  } else if (any(usable)) {
    path <- estimate_path(sample, settings$plan, trim, method$k[usable])
    rows[usable, ] <- c(path$gamma, power_interval(path, settings$level), path$k)
  }
  rows
}

# With the interval that a fit would have.
fitted_row <- function(sample, settings, k, trim) {
  found <- tryCatch(
    estimate_tail(sample, replace(settings$plan, "k", k), trim, settings$level),
    roguetail_error_estimate = function(error) NULL, roguetail_error_k = function(error) NULL
  )
  if (is.null(found)) rep(NA_real_, 4) else c(found$gamma, found$conf_int, k)
}

as_study_row <- function(value) {
  if (inherits(value, c("tail_fit", "scg_fit"))) {
    c(value$gamma, value$conf_int, value$k)
  } else if (is.numeric(value) && length(value) %in% c(1, 3)) {
    as.double(value)[1:4]
  } else {
    fail("method", "A method must return a fit, or one or three numbers, not", describe(value))
  }
}

summarise_errors <- function(results, gamma) {
  column <- function(i) {
    matrix(vapply(results, function(rows) rows[, i], results[[1]][, 1]), ncol = length(results))
  }
  error <- column(1) - gamma
  failed <- !is.finite(error)
  error[failed] <- NA
  mean_of <- function(values) {
    means <- rowMeans(replace(values, failed, NA), na.rm = TRUE)
    replace(means, is.nan(means), NA)
  }
  se_of <- function(values) {
    values[failed] <- NA
    apply(values, 1, stats::sd, na.rm = TRUE) / sqrt(rowSums(!is.na(values)))
  }
  covered <- column(2) <= gamma & gamma <= column(3)
  bias <- mean_of(error)
  rmse <- sqrt(mean_of(error^2))
  bias_se <- se_of(error)
  rmse_se <- se_of(error^2) / pmax(2 * rmse, .Machine$double.xmin)
  size <- if (gamma == 0) NA_real_ else abs(gamma)
  reason <- function(first) {
    if (is.na(first)) NA_character_ else attr(results[[first]], "error") %||% "No estimate exists."
  }
  list(
    gamma = rep(gamma, nrow(error)), mean_k = mean_of(column(4)),
    bias = bias, rmse = rmse, rel_bias = bias / size, rel_rmse = rmse / size,
    coverage = mean_of(covered),
    half_width = apply((column(3) - column(2)) / 2, 1, stats::median, na.rm = TRUE),
    bias_se = bias_se, rmse_se = rmse_se, rel_bias_se = bias_se / size,
    rel_rmse_se = rmse_se / size, coverage_se = se_of(covered),
    samples = rep(length(results), nrow(error)), failures = as.integer(rowSums(failed)),
    error = vapply(apply(failed, 1, match, x = TRUE), reason, "")
  )
}
