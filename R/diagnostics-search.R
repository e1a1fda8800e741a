# The checks of a parametric law, and of the searches for k and for a maximum.

law_fit_check <- new_check(
  name = "law_fit", kinds = "parametric", rank = 14, of_gamma = TRUE,
  finding = "This tail does not follow the fitted law",
  statistic = "Fails if the deviance test of [tail_test()] has a p-value under *p*. The parametric
    laws are `gpd` and those after it in [tail_estimators], and the laws of maxima.",
  limits = list(p = list(0.002, "a right law should seldom fail, among a dozen checks")),
  judge = function(fit, sample, limit) {
    p_value <- fit$statistics$p_value
    verdict(p_value < limit$p, c(
      sprintf("These values do not follow %s (p = %.1g).", fit$law$label, max(p_value, 1e-300)),
      if (of_maxima(fit)) {
        "Look at plot(fit), and try longer blocks, or \"gpd\" on the largest values."
      } else {
        "Look at plot(fit), and try a smaller k or another of tail_laws()."
      }
    ), "The law fits the tail.", "The tail is too short to test its law.")
  }
)

law_bounds_check <- new_check(
  name = "bounds", kinds = "parametric", of_gamma = TRUE,
  statistic = "Only for a likelihood. Fails if the fit ends on a bound, and says what that means.",
  judge = function(fit, sample, limit) {
    if (!is.null(fit$loglik)) {
      verdict(fit$details$boundary, c(
        sprintf("The fit is on a boundary: %s.", fit$law$bound),
        "Report the interval, and compare the laws with tail_laws()."
      ), "The fit is not on a boundary.")
    }
  }
)

selector_check <- new_check(
  name = "selector", kinds = tail_kinds, of_gamma = TRUE,
  statistic = "Only where \\eqn{k} was chosen. Fails if the rule fell back or hit a bound.",
  judge = function(fit, sample, limit) {
    if (!is.null(fit$selection)) {
      verdict(
        had_trouble(fit$selection),
        c(describe_trouble(fit$selection), "Check k in plot(fit), or try another rule."),
        "The rule for k needed no fallback and hit no bound."
      )
    }
  }
)

had_trouble <- function(selection) nzchar(selection$fallback) | selection$bound != 0

describe_trouble <- function(selection) {
  paste(collapse = " ", c(
    if (nzchar(selection$fallback)) paste0(selection$fallback, "."),
    if (selection$bound < 0) "The rule's k left under 10 values, and was moved up to that bound.",
    if (selection$bound > 0) "The rule's k was past the data, and was moved down to that bound."
  ))
}

convergence_check <- new_check(
  name = "convergence", kinds = c("loggamma", "parametric"), of_gamma = TRUE,
  statistic = "Only for a likelihood. Fails if the search for its maximum did not converge.",
  judge = function(fit, sample, limit) {
    details <- fit$details
    if (!is.null(details$converged)) {
      verdict(!details$converged, if (fit$kind == "loggamma") {
        c(
          sprintf("The search did not converge, or the shape (%s) is", figure(details$shape)),
          "at a bound. Fix `shape`, or use a larger k."
        )
      } else {
        "The search did not converge. Use another k, or another law."
      }, "The search converged.")
    }
  }
)
