#' Fit the whole supercontinuum model
#'
#' Estimates \eqn{\gamma}, the gain, the pump noise, the noise floor and the detector noise of
#' [scg_model()] by maximum likelihood. With a bright squeezed vacuum pump this is several times as
#' accurate as any [tail_fit()]. It is only as good as the model, so read the diagnostics.
#'
#' @section Modes, offset and depletion:
#' The fit assumes one mode, no offset and no depletion, unless `fixed` sets them or `free` names
#' them. Each can move \eqn{\gamma} by much more than its error.
#'
#' * **Modes.** Fix them from the pump's own \eqn{g^{(2)}}: see [scg_model()]. No check can tell if
#'   they are wrong, so the printout gives \eqn{\gamma} for one mode more. Freeing them is honest,
#'   but makes the interval 4 to 10 times as wide. Runs at several powers do show them: see
#'   [scg_sweep()].
#' * **Offset.** Give a `dark` run. Freeing the offset costs little with a thermal pump, and more
#'   with BSV. A check names an offset that fits clearly better.
#' * **Depletion.** Free it, which costs little. A check names this too.
#'
#' **A dark run** is taken to be the offset plus the detector noise. The floor is counted as light,
#' so it must be absent there. The run's mean and standard deviation enter the likelihood as two
#' Gaussian measurements, with their errors.
#'
#' **Depletion** heaps readings below \eqn{D}, and that looks like saturation. So where it is free
#' or finite, a pile that `saturation = "auto"` finds is fitted too if depletion alone explains it:
#' if the deviance of its groups has a p-value over \eqn{10^{-4}}. Otherwise it stays censored. A
#' free \eqn{D} lies above the largest trusted reading, less six times the noise. The top group does
#' not say how large its readings are, so the estimate also asks that the model put about one
#' reading above the largest.
#'
#' @details
#' **Likelihood.** The readings are counted in 50 to 100 groups: of equal count in the body, and
#' geometrically smaller toward both ends. That loses very little information on \eqn{\gamma},
#' suits digitised data, and makes the cost hardly depend on \eqn{n}. The log-likelihood is
#' \eqn{\sum n_g \ln p_g}, with \eqn{p_g} from [pscg()]. It is free of units. The groups do not
#' depend on `pump` or on what is fixed, so `AIC()` compares such fits of the same data. It warns
#' where they differ, as when only one has a dark run or fits a pile.
#'
#' **Saturation.** Saturated readings are censored: the top group holds them. Where noise scatters
#' them about a limit, the group reaches four times the noise below it.
#'
#' **Bins and an upper limit.** A group is made of whole bins, so let them resolve the noise, or
#' set a `threshold` above it. With an upper limit, each \eqn{p_g} is divided by the chance of lying
#' below it.
#'
#' **Tail only.** With a `threshold`, the bottom group holds all readings up to it. Set it well
#' above a noise that is not Gaussian. The floor and the detector noise are then 0, unless fixed.
#'
#' **Search.** Levenberg-Marquardt runs on the deviance residuals from two to four starting points
#' taken from the data. \eqn{\gamma} lies between 0.02 and 50, the modes between 0.02 and 200, and
#' the pump noise under 5.
#'
#' **The ridge.** The tail measures only \eqn{K e^{2 \sigma_1^2 / \gamma}} well, so the likelihood
#' has a nearly flat ridge along which the gain and the pump noise trade off. Its maximum wanders
#' along it from sample to sample, and takes \eqn{\gamma} with it. So where both are free, the
#' estimate is the point of the ridge that maximises
#' \eqn{\ell + \ln \sigma_1 - 3 \ln s}, with \eqn{s} the relative error of \eqn{\gamma} at that
#' \eqn{\sigma_1}. The penalty fades as \eqn{n} grows. It lowers the error in most settings, but a
#' pump with no noise is estimated better with `fixed = list(pump_noise = 0)`. The plain maximum is
#' kept as `maximum`, and the log-likelihood and the checks of fit refer to that.
#'
#' **Intervals.** That of \eqn{\gamma} is from the profile likelihood, widened if need be to include
#' \eqn{\hat\gamma e^{\pm z s}}. Those of the modes and the depletion are profiles too. An end that
#' the data do not set is 0 or `Inf`. The others are Wald intervals on \eqn{\ln K},
#' \eqn{\sigma_1^2}, \eqn{l}, \eqn{\sigma_2} and the offset, all but the last cut off at 0.
#'
#' @inheritParams tail_fit
#' @param x A numeric vector of readings, as for [tail_fit()], in any unit. The gain, the floor,
#'   the detector noise, the offset and the depletion are in the same unit. A [tail_data()] may have
#'   counts, bins, a resolution and an upper limit.
#' @param pump A string: `"thermal"` or `"bsv"`. It has no default, because the choice moves
#'   \eqn{\gamma} by much more than its error.
#' @param fixed A named list of the parameters known from a calibration, under the names that
#'   [scg_model()] uses. A `limit` there stands for `saturation`, less the offset.
#' @param free `NULL`, or a character vector of those to estimate among `"modes"`, `"offset"` and
#'   `"depletion"`.
#' @param dark `NULL`, or a numeric vector of 10 or more readings with no light, taken as `x` was.
#' @param threshold `NULL`, or a positive number: readings up to it are censored. With an offset,
#'   this and `saturation` may have any sign.
#' @return A list of class `scg_fit`, which stays small and survives [saveRDS()]. `gamma`, `alpha`,
#'   `se`, `conf_int`, `level`, `n`, `trim`, `saturation` and `diagnostics` are as in a `tail_fit`.
#' \describe{
#'   \item{`pump`, `model`, `fixed`}{The pump, the fitted [scg_model()], and the names of the
#'     parameters that were not estimated. These and [coef()] leave out modes, an offset or a
#'     depletion that was only assumed; `model` always has them.}
#'   \item{`threshold`, `k`}{The threshold (`-Inf` for none), and the number of values above it.}
#'   \item{`maximum`, `loglik`, `deviance`}{The parameters that maximise the likelihood, and its
#'     value there.}
#'   \item{`converged`, `iterations`}{How the optimiser fared.}
#'   \item{`groups`}{A data frame of `lower`, `upper`, `count` and `expected`.}
#'   \item{`profile`}{A data frame of `gamma` and its `deviance` above the optimum.}
#'   \item{`rival`}{The other pump's `pump`, `gamma` and `loglik`.}
#'   \item{`doubts`}{What other assumptions would give. `modes` has another `value` and its `gamma`.
#'     `offset` and `depletion` have those for the fit that frees them, and its `gain` in
#'     log-likelihood. `pile` is there if depletion would explain a censored pile.}
#' }
#' @references [Rácz and others (2020)][roguetail-package], sections 4.1 and 4.2, defines the model.
#' @seealso [scg_sweep()] for runs at several powers; [tail_fit_methods], [tail_likelihood],
#'   [tail_diagnostics], [quantile.tail_fit()]
#' @examples
#' set.seed(1)
#' x <- rscg(1e4, scg_model("bsv", gamma = 2, limit = 1e6))
#' fit <- scg_fit(x, "bsv")
#' fit
#' plot(fit)
#' scg_fit(x, "bsv", fixed = list(gain = 200, pump_noise = 1))$conf_int
#'
#' bench <- scg_model("thermal", gamma = 2, modes = 2, offset = -300, depletion = 1e6)
#' dark <- rnorm(1000, -300, 1000)
#' scg_fit(rscg(1e4, bench), "thermal", list(modes = 2), free = "depletion", dark = dark)
#' @export
scg_fit <- function(x, pump, fixed = list(), ..., free = NULL, dark = NULL, threshold = NULL,
                    saturation = "auto", trim = NULL, level = 0.95,
                    na.rm = FALSE) { # nolint: object_name_linter.
  check_no_dots(...)
  settings <- scg_settings(pump, fixed, free, dark, threshold, saturation, trim, level, na.rm)
  with_call(run_scg_fit(x, settings), match.call(), "scg_fit", environment())
}

# A sweep has `weaker` runs too, with their `powers` as falling shares of that of `x`.
run_scg_fit <- function(x, settings, weaker = list(), powers = double()) {
  # Saturation is found, and the tail is kept, on a log scale, so the baseline must be near zero.
  runs <- lapply(c(list(x), weaker), as_timed)
  base <- rough_offset(without_time(runs[[length(runs)]]), settings)
  settings <- moved_settings(settings, -base)
  samples <- list()
  on.exit(lapply(samples, close_sample))
  for (data in runs) {
    sample <- open_sample(if (base == 0) data else moved_data(data, -base), settings$na_rm)
    samples <- c(samples, list(sample))
  }
  sample <- samples[[1]]
  sample$traits <- list(models_detector = TRUE)
  saturation <- resolve_saturation(sample, settings$saturation, settings$trim)
  found <- core(core_fit_model(
    sample$handle, pumps[order(pumps != settings$pump)], settings$fixed,
    settings$dark %||% rep(NA_real_, 4), settings$threshold, saturation$trim,
    if (saturation$kind %in% c("smeared", "level")) saturation$limit else Inf,
    saturation$kind %in% c("smeared", "soft"), lapply(samples[-1], `[[`, "handle"), powers
  ))
  if (found$trim < saturation$trim) {
    saturation <- replace(resolve_saturation(sample, "none", NULL), "searched", TRUE)
  }
  saturation$trim <- as_count(found$trim, sample)
  saturation$usable <- sample$positive - saturation$trim
  fit <- new_scg_fit(found, settings, saturation)
  fit$k <- as_count(fit$k, sample)

  # The checks and plots that it shares with a tail_fit look at the top twentieth.
  top <- min(sample$positive - 1L, fit$trim + max(10L, sample$n %/% 20L))
  fit[c("n", "n_positive", "n_missing")] <- sample[c("n", "positive", "n_missing")]
  evidence <- core(core_evidence(sample$handle, fit_plan("hill", top), fit$trim, top))
  shared <- c("sketch", "statistics", "cells", "frame")
  fit[shared] <- evidence[shared]
  fit$extremal_index <- fit$statistics$extremal
  fit$record <- sample$record
  fit <- settle_fit(moved_fit(with_tables(fit), base))
  fit$conf_int <- core(core_intervals(fit, normal_score(fit$level), FALSE))$gamma
  sample$refuted <- core(core_refuted(fit, order_bounds_check$limits$strict))
  fit$diagnostics <- diagnose(fit, sample)
  fit
}

fitted_model <- function(values, pump, saturation, finite) {
  finite <- finite && all(is.finite(values[names(values) != "depletion"]))
  if (!finite || values[["gain"]] == 0 || !(values[["depletion"]] > values[["floor"]])) {
    fail(
      "estimate", "The model cannot be fitted: its parameters run past the range of numbers.",
      "The data are far from a supercontinuum's, or `fixed` is in another unit. Use tail_fit()."
    )
  }
  limit <- saturation$limit - values[["offset"]]
  do.call(scg_model, c(list(pump, limit = if (limit > values[["floor"]]) limit else Inf), values))
}

new_scg_fit <- function(found, settings, saturation) {
  estimates <- found$estimates
  maximum <- found$maximum
  terms <- settings$terms
  named <- function(values) stats::setNames(values, model_parameters)
  finite <- all(is.finite(c(estimates$deviance, found$covariance)))
  model <- fitted_model(named(estimates$parameters), settings$pump, saturation, finite)
  groups <- new_table(found$groups[[1]])
  gamma <- model$gamma
  covariance <- matrix(found$covariance, 8, dimnames = list(model_parameters, model_parameters))
  covariance <- covariance[terms, terms]
  fit <- list(
    gamma = gamma, alpha = 1 / gamma, se = gamma * sqrt(covariance[1]),
    conf_int = NA_real_, level = settings$level,
    interval = "profile", pump = settings$pump, fixed = terms[!is.na(settings$fixed[terms])],
    model = model,
    k = sum(groups$count[groups$upper > settings$threshold]), trim = saturation$trim,
    threshold = settings$threshold, saturation = saturation,
    maximum = named(maximum$parameters)[terms],
    loglik = maximum$loglik, deviance = maximum$deviance,
    converged = maximum$converged == 1 && estimates$converged == 1,
    iterations = as.integer(maximum$iterations),
    groups = groups, profile = new_table(stats::setNames(found$profile, c("gamma", "deviance"))),
    rival = list(
      pump = setdiff(pumps, settings$pump), gamma = found$other_pump$parameters[1],
      loglik = found$other_pump$loglik
    ),
    # On the working scale: see src/core/model/uncertainty.h.
    covariance = covariance, unit = found$unit,
    bounds = named(sign(estimates$bounds + maximum$bounds))[terms],
    reach = found$reach, dark = settings$dark,
    other_profiles = lapply(found$other_profiles, new_table),
    doubts = lapply(found$alternatives, name_alternative)
  )
  if (length(found$groups) > 1) fit$weaker_groups <- unname(lapply(found$groups[-1], new_table))
  structure(fit, class = "scg_fit")
}

# It has a parameter's other `value`, the `gamma` that goes with it, and perhaps the `gain` in
# log-likelihood.
name_alternative <- function(row) {
  stats::setNames(row, utils::tail(c("gain", "value", "gamma"), length(row)))
}
