#' Compare laws on one tail
#'
#' Fits each law to the values that a fit used, by maximum likelihood, and ranks them. It answers
#' whether the tail is a power law, and if not, what it is more like.
#'
#' @details
#' Each law is given as \eqn{P(X > x \mid X > u)}, above the fit's threshold \eqn{u}.
#'
#' | law | survival function | is for |
#' |---|---|---|
#' | `pareto` | \eqn{(x / u)^{-1/\gamma}} | a power law |
#' | `gpd` | \eqn{(1 + \gamma (x - u) / \sigma)^{-1/\gamma}} | an offset, or any light tail |
#' | `truncated` | \eqn{((x / u)^{-1/\gamma} - R) / (1 - R)} | a power law that stops |
#' | `cutoff` | \eqn{(x / u)^{-1/\gamma} e^{-(x - u) / c}} | a power law that fades out |
#' | `weibull` | \eqn{\exp((u / s)^b - (x / s)^b)} | harmonics of order \eqn{1 / b} |
#' | `lognormal` | that of a normal \eqn{\ln x} | products of many factors |
#' | `exponential` | \eqn{e^{-(x - u) / \sigma}} | a thermal intensity |
#' | `zeta` | \eqn{P(X = x) \propto x^{-1 - 1/\gamma}} | whole numbers with ties, only |
#'
#' Above a threshold of zero or less, only `gpd` and `exponential` exist. A fit of maxima has the
#' rows `gev` and `gumbel` instead, and Gumbel's law takes the power law's place in `p_value`.
#'
#' Laws within 2 of the best AIC fit about equally well, and may still disagree far beyond the data.
#' The default fit picks a stretch that looks like a power law, so a longer, given `k` tells the
#' laws apart better. To extrapolate by one of them, give its name as the estimator to [tail_fit()].
#'
#' The likelihood is as in [tail_likelihood], on the order statistics or the cells that the fit
#' keeps.
#'
#' @param fit A `tail_fit`.
#' @param ... Must be empty.
#' @return A data frame of class `tail_laws`, with [a plot][tail_plots], and a row for each `law`
#'   from the best AIC down: its `gamma`, if it has one; `df`, `logLik` and `AIC`, as in
#'   [tail_likelihood]; and the `p_value` of the power law against it, as in [tail_test()]. A small
#'   one favours that law.
#' @references Clauset, Shalizi and Newman (2009). [Rácz and others (2020)][roguetail-package],
#'   section 3.2, shows how like a power law other tails can look.
#' @examples
#' set.seed(1)
#' x <- pmin(runif(3000)^-1, 1 + rexp(3000, 1 / 200))
#' laws <- tail_laws(tail_fit(x, k = 1000))
#' laws
#' plot(laws)
#' @export
tail_laws <- function(fit, ...) {
  check_no_dots(...)
  fit <- testable_fit(fit)
  names <- suited_laws(fit)
  simplest <- simplest_law(fit)
  refit <- function(name) core(core_refit(fit, fit$k, name, TRUE))
  fitted <- lapply(stats::setNames(nm = names), refit)
  column <- function(field) unname(vapply(fitted, function(law) as.double(law[[field]]), 0))
  loglik <- column("loglik")
  p_value <- function(name) {
    found <- if (name != simplest && simplest %in% names) compare_laws(fit, simplest, name)
    found$p_value %||% NA_real_
  }
  table <- list(
    law = names, gamma = column("gamma"),
    df = as.integer(column("df")), logLik = loglik, AIC = 2 * (column("df") - loglik),
    p_value = unname(vapply(names, p_value, 0))
  )
  table <- new_table(lapply(table, `[`, order(table$AIC)), "tail_laws")
  structure(table, about = list(fit = fit, laws = fitted))
}

suited_laws <- function(fit) core(core_laws(fit, fit$k, of_maxima(fit)))

# The law that the others are tested against.
simplest_law <- function(fit) if (of_maxima(fit)) "gumbel" else "pareto"

testable_fit <- function(fit) {
  fit <- current_fit(fit, "tail_fit")
  statistics <- fit$statistics
  estimated <- fit$kind == "parametric" || isTRUE(statistics$unrounded > 0)
  if (fit$usage$values < 5 || statistics$distinct < 3 || !estimated) {
    fail("too_short", "A test needs 5 usable values, 3 of them distinct. Fit a longer tail.")
  }
  fit
}
