#' What the checks of a fit mean
#'
#' Every fit has `diagnostics`: a data frame of `check`, `ok` and `message`. A failed check's
#' message gives the remedy, and is printed. `summary()` prints them all. Passing them does not
#' prove a power law: a small log-normal sample often passes, so see [tail_test()] too.
#'
#' The checks read a sample as cells (see [tail_data()]). So they allow for bins, weights, censoring
#' and an upper limit, and for ties whether or not the estimator does.
#'
#' @section Checks of a `tail_fit`:
#' \describe{
#'   \item{`heavy_tail`}{Fails if \eqn{\gamma < 0.3}. The estimators are positive whatever the
#'     data, and light tails give such values. This is the paper's rule of thumb.}
#'   \item{`exponential`}{Fails if an exponential tail has a higher likelihood than the power
#'     law, on the values used. With trimming or an upper limit,
#'     its log-likelihood must be 2 higher.}
#'   \item{`plateau`}{Fails if the top quarter of the tail and the rest give estimates that are
#'     more than 3 standard errors and 10% apart. With `k = "auto"` it also fails if the fitted
#'     trend at the very top is still more than 5% from \eqn{\gamma}, or 10% with trimming.}
#'   \item{`tail_size`}{Fails with fewer than 25 usable values in the tail. Censored values do
#'     not count, and weighted ones count for what they are worth.}
#'   \item{`ties`}{Fails if rounding moves the likelihood's estimate by a standard error, or if
#'     ties leave fewer than 10 distinct values. The automatic method, `zeta` and fits of bins
#'     allow for ranges, so they fail only with fewer than 4.}
#'   \item{`clustering`}{Takes the largest \eqn{\min(k, n / 10)} values, and counts neighbours among
#'     them in the order given. Fails if chance would give so many less than once in 1,000 times,
#'     and the excess is over 5% of those values. Sorted data and counts cannot be checked.}
#'   \item{`agreement`}{Fails if the Hill and QQ estimates are more than 15% apart, and more than 3
#'     times QQ's standard error.}
#'   \item{`saturation`}{Only where saturation was not searched for. Fails if readings pile up among
#'     the values used.}
#'   \item{`upper_end`}{Fails if the readings stop with no pile, as when over-range shots were
#'     dropped. With no trimming, the top 50 to 200 values must not gain more than 7 in
#'     log-likelihood from a power law that ends at the largest; chance gives that once in 1,000
#'     times. Where saturation was found, the trimmed values must lie clearly denser than those
#'     below them. With `upper`, it fails if there *is* a pile. Over-range and censored readings,
#'     or a given trim, leave nothing to check.}
#'   \item{`usable_range`}{Only with trimming. Fails if more than half of the positive values are
#'     trimmed. It also fails if the values used span less than a factor of 4, unless
#'     \eqn{\gamma \ge 0.3} and they are enough: \eqn{k} is half of the sample or 4 times the trim,
#'     or the automatic method's standard error is under 10%.}
#'   \item{`selector`}{Only where \eqn{k} was chosen. Fails if the rule fell back or hit a bound.}
#'   \item{`convergence`}{Only for `gamma_mle`. Fails if the optimiser did not converge.}
#'   \item{`moments`}{Never fails. It says which moments exist, and so whether the correlation
#'     \eqn{g^{(2)} = \langle x^2 \rangle / \langle x \rangle^2} means anything. The moment of order
#'     \eqn{a} exists if \eqn{a < \alpha}. The interval is taken into account.}
#' }
#'
#' @section Checks of a fit with its own law:
#' `gpd`, `moment`, `truncated` and `cutoff` are judged by their law, and not as power laws.
#' `tail_size`, `ties`, `clustering`, `saturation`, `selector` and `moments` are as above.
#' \describe{
#'   \item{`law_fit`}{Fails if the law's test of fit has a p-value under 0.002: see [tail_test()].}
#'   \item{`bounds`}{Only for a likelihood. Fails if the fit ends on a bound, and says what that
#'     means.}
#'   \item{`convergence`}{Only for a likelihood. Fails if the search did not converge.}
#' }
#'
#' @section Checks of an `scg_fit`:
#' `heavy_tail`, `clustering` and `moments` are as above.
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
#'     as well, the printed fit says so, and what \eqn{\gamma} it gives: the data often cannot tell
#'     the pumps apart, and the wrong one moves \eqn{\gamma} by about 20%.}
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
    list(TRUE, if_passed, FALSE)
  }
}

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
  statistics <- fit$statistics
  untrimmed <- if (!fit$saturation$searched) judge_saturation(sample, fit$trim)
  outliers <- judge_outliers(fit, statistics)
  new_diagnostics(
    heavy_tail = judge_heaviness(fit$gamma, is_heavy(statistics), sample),
    exponential = judge_exponential(statistics),
    plateau = judge_plateau(fit, statistics),
    offset = if (is.null(outliers) || outliers[[1]]) judge_offset(fit, statistics),
    tail_size = judge_size(fit),
    ties = judge_ties(fit, statistics),
    clustering = judge_clustering(fit),
    drift = judge_drift(fit),
    agreement = judge_agreement(statistics),
    outliers = outliers,
    saturation = untrimmed,
    upper_end = if (is.null(untrimmed) || untrimmed[[1]]) judge_ending(fit, statistics),
    usable_range = if (fit$trim > 0) judge_range(fit),
    selector = if (!is.null(fit$selection)) judge_selector(fit$selection),
    convergence = if (!is.null(fit$details$converged)) judge_optimiser(fit$details),
    moments = note(describe_moments(fit$gamma, fit$conf_int))
  )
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

# Each end of the interval allows none, one or both of the mean and the variance.
describe_moments <- function(gamma, conf_int) {
  if (anyNA(conf_int)) conf_int <- c(gamma, gamma)
  moments <- (conf_int < 1) + (conf_int < 0.5)
  switch(paste0(moments[2], moments[1]),
    "00" = "alpha < 1: the mean and the variance do not exist, so g(2) is meaningless.",
    "01" = "alpha may be < 1: the mean may not exist. The variance does not; g(2) is meaningless.",
    "11" = "1 < alpha < 2: the mean exists but the variance does not, so g(2) is meaningless.",
    "02" = "alpha is too uncertain to say if the mean and the variance exist: do not rely on g(2).",
    "12" = "alpha may be < 2: the mean exists but the variance may not, so do not rely on g(2).",
    paste(
      "alpha > 2: the mean and the variance exist, and so does g(2).",
      if (conf_int[2] >= 0.25) "Its estimate has a finite variance only if alpha > 4." else
        "So does its standard error."
    )
  )
}
