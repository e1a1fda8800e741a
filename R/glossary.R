#' Conventions and symbols
#'
#' One power law has three exponents in common use. Say which one you report. Most papers in optics
#' quote the density's, and a printed fit gives all three.
#'
#' | symbol | name | meaning |
#' |---|---|---|
#' | \eqn{\gamma} | extreme value index | Larger is heavier; below 0 a tail ends. Also \eqn{\xi}. |
#' | \eqn{\alpha = 1 / \gamma} | tail exponent | \eqn{P(X > x)} falls like \eqn{x^{-\alpha}}. |
#' | \eqn{\alpha + 1} | density exponent | The density falls like \eqn{x^{-(\alpha + 1)}}. |
#' | \eqn{\lambda = 2 / \gamma} | pump rate | The `rate` of [scg_model()]. |
#' | \eqn{\rho} | second-order parameter | Nearer 0 means a slower approach to the power law. |
#' | \eqn{k} | tail length | Counts from the very top, trimmed values included. |
#' | \eqn{j} | `trim` | The largest values, counted but distrusted. |
#' | \eqn{x_{(k+1)}} | `threshold` | The largest value that is not in the tail. |
#' | \eqn{n} | sample size | Includes zeros, negatives and over-range readings. |
#' | \eqn{m} | `n_positive` | The positive values, on which selectors work. |
#'
#' poweRlaw and igraph count the threshold itself in the tail, so their exponent is exactly
#' \eqn{1 + \alpha (k + 1) / k}. The `shape` of evd and mev is \eqn{\gamma}.
#' @seealso `vignette("other-packages", "roguetail")` has the calls and the names of evd, evir,
#'   extRemes, ismev, mev, ReIns, poweRlaw and tea beside ours.
#' @references [Rácz and others (2020)][roguetail-package], section 2.
#' @name tail_glossary
#' @examples
#' set.seed(1)
#' fit <- tail_fit(rparetotail(1000, gamma = 0.5), k = "ks")
#' c(gamma = fit$gamma, alpha = fit$alpha, density = 1 + fit$alpha)
#' fit$selection$details$clauset_exponent
NULL
