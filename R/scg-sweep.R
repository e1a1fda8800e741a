#' Fit a sweep of the pump's power
#'
#' Fits one [scg_model()] to runs at several pump powers. \eqn{\gamma} is proportional to the power.
#' The gain, the pump noise, the floor, the detector noise and the limit are shared, and so are any
#' modes, offset and depletion. The runs then pin down what one alone cannot, and each run's
#' \eqn{\gamma} has a fraction of the error of its own [scg_fit()].
#'
#' @details
#' The likelihood is the product of the runs' own, and the search, the intervals and the checks are
#' those of [scg_fit()]. Saturation is looked for in the strongest run, and every run is censored
#' from the same reading up. So the runs must be in one unit, behind the same detector and
#' attenuation.
#'
#' **Proportionality.** The sweep is fitted again with \eqn{\gamma \propto P^b}, and \eqn{b = 1} is
#' tested by the likelihood ratio. A \eqn{\gamma} that levels off has \eqn{b < 1}, and fails that
#' check.
#'
#' **The number of modes** hardly shows in one run, and does in a sweep: try `free = "modes"`. It
#' rests on the proportionality, so compare it with the pump's own \eqn{g^{(2)}}.
#'
#' @param runs A list of two or more runs, each as `x` of [scg_fit()]; or a matrix or a data frame
#'   with a run in each column.
#' @param power A numeric vector of positive numbers, one for each run: the pump's mean power, in
#'   any unit. They are taken as exact, and two at least must differ.
#' @param fixed,free,dark,threshold,saturation,level,na.rm As for [scg_fit()], for all the runs. But
#'   `fixed` cannot have `gamma`.
#' @inheritParams scg_fit
#' @return A list of class `scg_sweep`, which stays small and survives [saveRDS()]:
#' \describe{
#'   \item{`gamma_per_power`, `conf_int`, `level`}{The estimate, and its interval.}
#'   \item{`runs`}{A data frame with a row for each run: `id`, `power`, `n`, and the sweep's `gamma`
#'     there, with `se`, `conf_low` and `conf_high`. `separate`, `separate_low` and `separate_high`
#'     are from the run's own [scg_fit()], or `NA` if that has no estimate. `failed` names its
#'     failed checks.}
#'   \item{`proportionality`}{A list of the `exponent` \eqn{b}, the `statistic` and its `p_value`.}
#'   \item{`pump`, `loglik`, `diagnostics`, `call`}{As in an `scg_fit`.}
#' }
#' Its other fields are for the package's own use.
#' @references [Rácz and others (2020)][roguetail-package], section 4.1, gives the proportionality.
#' @seealso [scg_sweep_methods]; [tail_regression()] for a source that follows no such model
#' @examples
#' set.seed(1)
#' power <- c(10, 20, 30) # mW
#' runs <- lapply(power, function(p) rscg(5000, scg_model("bsv", gamma = 0.1 * p, limit = 1e6)))
#' sweep <- scg_sweep(runs, power, "bsv")
#' sweep
#' plot(sweep)
#' quantile(sweep, 0.9999, power = 25)
#' @export
scg_sweep <- function(runs, power, pump, ..., fixed = list(), free = NULL, dark = NULL,
                      threshold = NULL, saturation = "auto", level = 0.95,
                      na.rm = FALSE) { # nolint: object_name_linter.
  check_no_dots(...)
  settings <- scg_settings(pump, fixed, free, dark, threshold, saturation, NULL, level, na.rm)
  if (!is.na(settings$fixed[["gamma"]])) {
    fail(
      "argument", "A sweep has a gamma for each power, so `fixed` cannot have one. Leave it out."
    )
  }
  runs <- check_runs(runs)
  power <- check_powers(power, length(runs))
  separate <- Map(separate_run, runs, names(runs), MoreArgs = list(settings))
  falling <- order(-power)
  fit <- run_scg_fit(
    runs[[falling[1]]], settings, runs[falling[-1]], power[falling[-1]] / max(power)
  )
  with_call(new_sweep(fit, power, separate), match.call(), "scg_sweep", environment())
}

sweep_format <- 1L

check_runs <- function(runs) {
  check_given(runs, "runs")
  if (is.matrix(runs)) runs <- as.data.frame(runs)
  if (!is.list(runs) || is_described(runs) || length(runs) < 2) {
    fail_argument(
      "runs", "a list of two or more runs", runs,
      "Split one column with `split(x, power)`, or fit one run with scg_fit()."
    )
  }
  ids <- rlang::names2(runs)
  stats::setNames(as.list(runs), ifelse(nzchar(ids), ids, seq_along(runs)))
}

check_powers <- function(power, count = length(power)) {
  power <- as.vector(check_numbers(power, "power"))
  check_length(power, "power", count, "run")
  refuse_first(
    !is.finite(power) | power <= 0, power, "power", "positive and finite",
    if (any(power %in% 0)) "Give a run with no light as `dark`."
  )
  if (!missing(count) && all(power == power[1])) {
    fail_data("Every run has the same `power`. Join them with c(), and use scg_fit().")
  }
  power
}

# A weak run may have no estimate of its own, and still help the sweep. Bad data are an error.
separate_run <- function(x, id, settings) {
  sample <- reworded(
    open_sample(x, settings$na_rm), function(text) sprintf("In run %s: %s", id, text)
  )
  close_sample(sample)
  fit <- tryCatch(run_scg_fit(x, settings), roguetail_error = function(error) NULL)
  list(n = sample$n, n_missing = sample$n_missing, fit = fit)
}

# `fit` is the strongest run's, with the whole sweep's likelihood.
new_sweep <- function(fit, power, separate) {
  share <- power / max(power)
  own <- function(get, absent = NA_real_) {
    unname(vapply(separate, function(run) if (is.null(run$fit)) absent else get(run$fit), absent))
  }
  count <- function(name) unname(unlist(lapply(separate, `[[`, name)))
  runs <- new_table(list(
    id = names(separate), power = power, n = count("n"), gamma = fit$gamma * share,
    se = fit$se * share,
    conf_low = fit$conf_int[1] * share, conf_high = fit$conf_int[2] * share,
    separate = own(function(x) x$gamma), separate_low = own(function(x) x$conf_int[1]),
    separate_high = own(function(x) x$conf_int[2]),
    failed = own(function(x) verdict_fields(x)$failed, NA_character_)
  ))
  structure(list(
    gamma_per_power = fit$gamma / max(power), conf_int = fit$conf_int / max(power),
    level = fit$level,
    runs = runs, proportionality = proportionality_test(fit), pump = fit$pump, loglik = fit$loglik,
    diagnostics = sweep_diagnostics(fit, separate, power), n = sum(as.double(runs$n)),
    n_missing = sum(count("n_missing")), saturation = fit$saturation, strongest = fit,
    kind = "model", format = sweep_format
  ), class = "scg_sweep")
}

# The checks of a run's order are its own, so a failure in any run is the sweep's.
sweep_diagnostics <- function(fit, separate, power) {
  checks <- fit$diagnostics[fit$diagnostics$check != "moments", ]
  for (name in c("clustering", "drift")) {
    worst <- Position(function(run) name %in% failed_checks(run$fit), separate)
    if (!is.na(worst)) {
      row <- separate[[worst]]$fit$diagnostics
      row <- row[row$check == name, ]
      row$message <- sprintf("In the run at a power of %g: %s", power[worst], row$message)
      checks <- rbind(checks[checks$check != name, ], row)
    }
  }
  new_table(as.list(checks))
}

# Every function that is given a sweep starts here.
current_sweep <- function(sweep) {
  check_class(sweep, "fit", "scg_sweep")
  check_format(sweep, sweep_format)
  sweep$strongest <- current_fit(sweep$strongest)
  sweep
}

# The scg_fit that a sweep implies at a power. Its covariance is that of ln(gamma), and stays.
at_power <- function(sweep, power) {
  fit <- sweep$strongest
  share <- power / max(sweep$runs$power)
  fit$model <- do.call(
    scg_model, replace(unclass(fit$model), c("gamma", "rate"), list(fit$gamma * share, NULL))
  )
  fit[c("gamma", "se", "conf_int")] <- lapply(fit[c("gamma", "se", "conf_int")], `*`, share)
  fit$profile$gamma <- fit$profile$gamma * share
  fit
}
