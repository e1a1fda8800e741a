#' What the checks of a fit mean
#'
#' Every fit has `diagnostics`: a data frame of `check`, `ok`, `message` and `note`. A **failed**
#' check says why the fit should not be trusted, and gives the remedy. A **note** passes, but is
#' worth knowing. Both are printed, and `summary()` prints the rest too. Passing does not prove a
#' power law: a small log-normal sample often passes, and so does a taper that looks like the end of
#' a slow trend.
#'
#' The checks read a sample as cells (see [tail_data()]). So they allow for bins, weights, censoring
#' and an upper limit, and for ties whether or not the estimator does. Those of a power law also
#' allow for clusters.
#'
#' @section The first sentence:
#' A printed fit starts with what kind of tail it is, and how far it can be extrapolated. If no
#' check failed, that is as far as the 95% interval for the chance of exceeding a level has ends
#' within a factor of 100, and at most to a chance of `1 / (100 * n)`. If one failed, the sentence
#' names the gravest finding.
#'
#' @section Checks of a `tail_fit`:
#' \describe{
#'   \item{`heavy_tail`}{The estimators are positive whatever the data, so this asks for evidence.
#'     The spacings \eqn{i (x_{(i)} - x_{(i+1)})} are level in an exponential tail, and grow toward
#'     the top in a heavy one. It fails unless their trend has a normal score over 2.4, in the tail
#'     or in the top fifth of the positive values. The paper's rule of thumb, that
#'     \eqn{\gamma < 0.3} may be a light tail, is a note.}
#'   \item{`exponential`}{Fails if an exponential tail has a log-likelihood 2 higher than the power
#'     law's, on the values used.}
#'   \item{`plateau`}{Fails if the top quarter of the tail and the rest give estimates that are
#'     more than 3 standard errors and 10% apart. With `k = "auto"` it also fails if the two rivals
#'     of [k_auto()] have mean odds over 4 (50 with `upper`), and there is a note if the trend at
#'     the very top is still 5% from \eqn{\gamma}.}
#'   \item{`offset`}{The trend of those spacings is an estimate of \eqn{\gamma} that no offset
#'     moves. It is taken on the tail, or on 220 values if that is more. The check fails if it is
#'     1.5 of its standard errors above the fit's and Hill's, and 1.35 times as large; or 1.6 times,
#'     for a tail of 90 values or more. Outliers are left out of it.}
#'   \item{`tail_size`}{Fails with fewer than 25 usable values in the tail. Censored values do
#'     not count, and weighted or clustered ones count for what they are worth.}
#'   \item{`ties`}{Fails if rounding moves the likelihood's estimate by a standard error, or if
#'     ties leave fewer than 10 distinct values. The automatic method, `zeta` and fits of bins
#'     allow for ranges, so they fail only with fewer than 4.}
#'   \item{`clustering`}{A note if extremes cluster in time and the fit allows for it. Otherwise it
#'     fails if the interval should be over 10% wider. See [tail_dependence].}
#'   \item{`drift`}{Fails if the rate of large readings changes slowly over the run. Sorted data and
#'     counts can be checked neither for this nor for clustering.}
#'   \item{`samples`}{Only for a [tail_pool()] of several samples. Fails if they disagree.}
#'   \item{`outliers`}{Fails if one of the top 20 gaps in \eqn{\ln x} is so wide, beside the 100
#'     below it, that its chance is under \eqn{e^{-8}}. It is left out with weights, censoring or
#'     `upper`, and where `offset` fails.}
#'   \item{`agreement`}{Fails if the Hill and QQ estimates are more than 15% apart, and more than 3
#'     times QQ's standard error.}
#'   \item{`saturation`}{Only where saturation was not searched for. Fails if readings pile up among
#'     the values used.}
#'   \item{`upper_end`}{Fails if the readings stop short, as when over-range shots were dropped.
#'     With no trimming, the power law must not expect more than 6 readings above the largest. Nor
#'     may the top 50 to 200 values gain more than 7 in log-likelihood from a power law that ends
#'     there. Where saturation was found, the trimmed values must lie clearly denser than those
#'     below them, and unless they are clipped they must be under a quarter of the positive ones: a
#'     larger hump may be the law's own end. With `upper`, it fails if there *is* a pile. Over-range
#'     and censored readings, or a given trim, leave nothing to check.}
#'   \item{`usable_range`}{Only with trimming. Fails if more than half of the positive values are
#'     trimmed. It also fails if the values used span less than a factor of 4, unless the tail is
#'     clearly heavy and they are enough: \eqn{k} is half of the sample or 4 times the trim, or the
#'     automatic method's standard error is under 10%.}
#'   \item{`selector`}{Only where \eqn{k} was chosen. Fails if the rule fell back or hit a bound.}
#'   \item{`convergence`}{Only for `gamma_mle`. Fails if the optimiser did not converge.}
#'   \item{`moments`}{A note of whether the mean and the variance exist. The moment of order
#'     \eqn{a} does if \eqn{a < \alpha}, and the interval is taken into account. For an `scg_fit`
#'     it adds whether the correlation \eqn{g^{(2)} = \langle x^2 \rangle / \langle x \rangle^2}
#'     means anything. [rogue_stats()] says that for any sample.}
#' }
#'
#' @section Checks of a `gamma_mle` fit:
#' Its law only nears a power law. So `plateau`, `offset`, `agreement`, `outliers` and `upper_end`
#' are run on \eqn{e^{\gamma H(x)}}, with \eqn{H} the law's cumulative hazard, which has an exact
#' power law if the fit is right. `exponential` uses the law's own likelihood.
#'
#' @section Checks of a fit with its own law:
#' `gpd`, `moment`, `truncated` and `cutoff` are judged by their law, and not as power laws.
#' `tail_size`, `ties`, `clustering`, `drift`, `samples`, `saturation`, `selector` and `moments` are
#' as above.
#' \describe{
#'   \item{`law_fit`}{Fails if the law's test of fit has a p-value under 0.002: see [tail_test()].}
#'   \item{`bounds`}{Only for a likelihood. Fails if the fit ends on a bound, and says what that
#'     means.}
#'   \item{`convergence`}{Only for a likelihood. Fails if the search did not converge.}
#' }
#'
#' @section Checks of an `scg_fit`:
#' `clustering`, `drift`, `samples` and `moments` are as above. `heavy_tail` fails only if
#' \eqn{\gamma < 0.3} too.
#' \describe{
#'   \item{`convergence`}{Fails if the optimiser did not converge.}
#'   \item{`bounds`}{Fails if a parameter is at a bound. A noise or a floor of zero is a real
#'     possibility, so it is reported without failing. Both the estimate and the likelihood's
#'     plain maximum are looked at.}
#'   \item{`identification`}{Fails if the 95% profile interval of \eqn{\gamma} is open at one end,
#'     or its ends are more than a factor of 1.5 apart. The message also says if the gain and the
#'     pump noise cannot be told apart.}
#'   \item{`model_fit`}{Fails if a deviance has a p-value under 0.005: that of the groups, of the
#'     groups merged in threes, or of the top twentieth of the sample.}
#'   \item{`pump`}{Fails if the other pump has a log-likelihood more than 2 higher. If it fits about
#'     as well, a note says so, and what \eqn{\gamma} it gives: the data often cannot tell
#'     the pumps apart, and the wrong one moves \eqn{\gamma} by about 20%. It passes if a failed
#'     `offset` or `depletion` gains more, or if the modes are free.}
#'   \item{`modes`}{A note of how many were assumed, and of \eqn{\gamma} with one more.}
#'   \item{`offset`, `depletion`}{Only where they were not free. Each fails if freeing it gains more
#'     in log-likelihood than chance does once in 100 fits (3.3 and 2.7), and more than freeing the
#'     other. An offset from a dark run is tested too. `depletion` also fails if it would explain a
#'     pile that was censored.}
#' }
#' @references The paper (see [roguetail-package]), sections 2 and 3.3.
#' @name tail_diagnostics
#' @examples
#' set.seed(1)
#' tail_fit(rexp(5000))
#' tail_fit(rparetotail(5000, gamma = 1))$diagnostics[c("check", "ok")]
NULL

# A message is only built if it is used. A statistic that does not exist fails nothing.
verdict <- function(failed, if_failed, if_passed) {
  if (isTRUE(failed)) {
    list(FALSE, paste(if_failed, collapse = " "), FALSE)
  } else if (is.list(if_passed)) {
    if_passed
  } else {
    passed(if_passed)
  }
}

passed <- function(message) list(TRUE, message, FALSE)

# A pass that is printed.
note <- function(...) list(TRUE, paste(...), TRUE)

new_diagnostics <- function(...) {
  verdicts <- list(...)
  verdicts <- verdicts[lengths(verdicts) > 0]
  cells <- unlist(verdicts, recursive = FALSE, use.names = FALSE)
  new_table(list(
    check = names(verdicts), ok = unlist(cells[c(TRUE, FALSE, FALSE)]),
    message = unlist(cells[c(FALSE, TRUE, FALSE)]), note = unlist(cells[c(FALSE, FALSE, TRUE)])
  ))
}

diagnose_tail <- function(fit, sample) {
  ties <- judge_ties(fit, fit$statistics)
  fit <- straightened(fit, sample)
  statistics <- fit$statistics
  untrimmed <- if (!fit$saturation$searched) judge_saturation(sample, fit$trim)
  # An offset widens the top gaps too, but shows below them as well.
  outliers <- judge_outliers(statistics)
  wild <- isFALSE(outliers[[1]])
  offset <- judge_offset(fit, if (wild) statistics$below_outliers else statistics$shift_free)
  diagnostics <- new_diagnostics(
    heavy_tail = judge_heaviness(fit$gamma, is_heavy(statistics), sample),
    exponential = judge_exponential(statistics),
    plateau = judge_plateau(fit, statistics),
    offset = offset,
    tail_size = judge_size(fit),
    ties = ties,
    clustering = judge_clustering(fit),
    drift = judge_drift(fit),
    samples = judge_samples(sample$pool),
    agreement = judge_agreement(statistics),
    outliers = if (offset[[1]]) outliers,
    saturation = untrimmed,
    upper_end = if (is.null(untrimmed) || untrimmed[[1]]) judge_ending(fit, statistics),
    usable_range = if (fit$trim > 0) judge_range(fit),
    selector = if (!is.null(fit$selection)) judge_selector(fit$selection),
    convergence = if (!is.null(fit$details$converged)) judge_optimiser(fit$details),
    moments = note(describe_moments(fit$gamma, fit$conf_int))
  )
  if (is_bent(fit$methods)) on_own_scale(diagnostics) else diagnostics
}

judge_size <- function(fit) {
  usable <- if (is.null(fit[["frame"]])) fit$k - fit$trim else effective_values(fit)
  # The default draws on all the values that its trend explains.
  drawn <- if (fit$methods$averaged) fit$selection$details$modelled_to - fit$trim else usable
  worth <- floor(drawn / fit$statistics$inflation)
  verdict(min(usable, worth) < 25, c(
    if (worth < usable) {
      sprintf("The tail's clusters are worth only %s, too few to trust.", counted(worth, "value"))
    } else {
      sprintf("The tail has only %s, too few to trust.", counted(usable, "usable value"))
    },
    "Collect more data; plan_measurement() says how many."
  ), "The tail has enough values.")
}

# How far a likelihood's estimate moves when ties are read as ranges, in standard errors.
rounding_shift <- function(fit, statistics, usable) {
  if (!owns_law(fit)) {
    abs(statistics$hill / statistics$unrounded - 1) * sqrt(usable)
  } else if (tail_is_exact(fit) || is.null(fit$loglik)) {
    0
  } else {
    abs(fit$gamma - statistics$unrounded) / fit$se
  }
}

judge_ties <- function(fit, statistics) {
  usable <- fit$k - fit$trim
  on_ranges <- fit$methods$averaged || isTRUE(fit[["frame"]]$ranges)
  coarse <- statistics$distinct < min(if (on_ranges) 4 else 10, usable / 2)
  shift <- rounding_shift(fit, statistics, usable)
  verdict(coarse || (!on_ranges && shift > 1), c(
    sprintf("Ties distort the tail, which has %s.", counted(statistics$distinct, "distinct value")),
    if (coarse) {
      "Measure with a finer resolution."
    } else {
      sprintf(
        "Use %s, which allows for rounding, or a higher threshold.",
        if (owns_law(fit)) "a likelihood with k = \"auto\"" else "the default method"
      )
    }
  ), "Ties do not distort the tail.")
}

selection_trouble <- function(selection) {
  trouble <- c(
    if (nzchar(selection$fallback)) paste0(selection$fallback, "."),
    if (selection$bound < 0) "The rule's k left under 10 values, and was moved up to that bound.",
    if (selection$bound > 0) "The rule's k was past the data, and was moved down to that bound."
  )
  if (length(trouble)) paste(trouble, collapse = " ")
}

judge_selector <- function(selection) {
  trouble <- selection_trouble(selection)
  verdict(
    !is.null(trouble), c(trouble, "Check k in plot(fit), or try another rule."),
    "The rule for k needed no fallback and hit no bound."
  )
}

judge_optimiser <- function(details) {
  verdict(!details$converged, c(
    sprintf(
      "The optimiser did not converge, or the shape (%s) is at a bound.", figure(details$shape)
    ),
    "Fix `shape`, or use a larger k."
  ), sprintf("The optimiser converged in %s.", counted(details$iterations, "iteration")))
}

# Each end of the interval allows none, one or both of the mean and the variance. Only for `light`
# is g(2) of use.
describe_moments <- function(gamma, conf_int, light = FALSE) {
  if (anyNA(conf_int)) conf_int <- c(gamma, gamma)
  moments <- (conf_int < 1) + (conf_int < 0.5)
  sentence <- switch(paste0(moments[2], moments[1]),
    "00" = "alpha < 1: the mean and the variance do not exist",
    "01" = "alpha may be < 1: the mean may not exist, and the variance does not",
    "11" = "1 < alpha < 2: the mean exists but the variance does not",
    "02" = "alpha is too uncertain to say if the mean and the variance exist",
    "12" = "alpha may be < 2: the mean exists but the variance may not",
    paste(
      if (conf_int[2] < 0.25) "gamma is under 0.25:" else "alpha > 2:",
      "the mean and the variance exist"
    )
  )
  of_light <- c(", so g(2) is meaningless", ", so do not rely on g(2)", ", and so does g(2)")
  paste0(sentence, if (light) of_light[1 + sum(moments == 2)], ".")
}
