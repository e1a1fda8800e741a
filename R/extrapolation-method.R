#' How a fit extrapolates
#'
#' The default does not extrapolate by its \eqn{\gamma}. It averages over four shapes of tail, by
#' their posterior probabilities: a power law, a tapered one, a light tail and a bounded one, each
#' above an unknown threshold. Its quantiles, probabilities, return levels and plots all come from
#' that posterior. `vignette("method", "roguetail")` states the model.
#'
#' | fit | estimate | interval |
#' |---|---|---|
#' | the default | the model's posterior median | the model's |
#' | `"gpd"` or `"moment"`, with `k = "auto"` | the fitted law | the model's |
#' | any other, and any with an `upper` limit | the fitted law | that of its estimates |
#'
#' Below a fit's threshold, the answers come from the empirical distribution.
#'
#' @section The bounds of the order statistics:
#' Whatever the law, the count above a quantile is binomial. So the sorted values bound each
#' quantile by themselves: if 10 are expected above it, it lies between the 18th and the 4th largest
#' with 95% confidence. Where fewer than 3.7 are expected, there is only a lower bound.
#'
#' With `k = "auto"`, for any estimator, no interval of a quantile, a probability or a return level
#' leaves these bounds, taken at its own confidence level. A shortfall is the mean of such
#' quantiles. The bounds allow for how the values were taken:
#'
#' * A tied value is a bound as it was recorded, and a bin by its outer edge.
#' * A trimmed value is only known to be large, so it gives no upper bound. Nor does a sample
#'   with an `upper` limit, past which any number may be missing.
#' * Weighted or censored values count by their effective sample size.
#' * Clusters divide the sample's size by \eqn{2 / \theta - 1}, with \eqn{\theta} the extremal
#'   index, or by the factor that the fit measured, if that is larger.
#'
#' The estimate is kept within the 95% bounds. Where it has to be moved, the far end of its interval
#' moves by twice as much. And where \eqn{m} values are expected above it, it passes the largest by
#' at most \eqn{d / (m / m_0 - 1)}, with \eqn{d} the distance from the median to the largest. Here
#' \eqn{m_0} is 1 for a power law that passed its checks, and 1/2 otherwise. Below \eqn{m_0}, or
#' past a trimmed value, it is free.
#'
#' A classical or profile interval is defined by its formula, so it is left as it is. The check
#' `order_bounds` fails where the data clearly refute it: see [tail_diagnostics].
#'
#' @section Limits:
#' Allowing for other shapes has a price where there is none: if you know that the tail is an exact
#' power law, `tail_fit(x, "hill")` extrapolates more precisely. That matters most in small samples,
#' and past saturation, where no observation can rule out a bend.
#'
#' No method can see a bend that starts well above the largest observation. The law goes on past a
#' pile that was taken for saturation, so if that is a real cap, read any larger result as the cap.
#'
#' @references The method is this package's own. The plain power law is that of Weissman (1978).
#' @name tail_extrapolation
#' @examples
#' set.seed(1)
#' x <- pmin(1 / runif(5000), 300 * rexp(5000) + 1) # a power law that fades near 300
#' quantile(tail_fit(x), 0.9999) # the truth is 770
#' quantile(tail_fit(x, "hill", k = 1000), 0.9999)
NULL
