#' How a fit extrapolates
#'
#' The default's \eqn{\gamma} is the slope on which the tail seems to settle. Its law, which
#' [quantile.tail_fit()], [return_level()] and the plots use, is more than that power law. Among the
#' readings it follows them. Above them it carries on at the slope that the tail has there, and
#' allows that the tail may bend, as real ones often do. Far above them its slope is \eqn{\gamma}.
#'
#' @section Method:
#' Call \eqn{t = -\ln P(X > x)} the *depth*. The local \eqn{\gamma} is the slope of \eqn{\ln x} on
#' \eqn{t}, so a level is an integral of it.
#'
#' 1. **Trend.** [k_auto()] gives the limit \eqn{\gamma}, and the trend toward it in each modelled
#'    block. Above the top block, the trend dies away as it does between the top two.
#' 2. **Bend.** Each block's residual from the trend, in logarithms, is a bend \eqn{b(t)} plus
#'    noise. The noise has the block's variance plus \eqn{(0.26 \ln(1 - e^{-t}))^2}, so the body has
#'    little say. Either the tail does not bend and \eqn{b} is constant; or, with odds of 1.9 to 1,
#'    \eqn{b} has a slope that starts as \eqn{N(-0.16, s^2)}. For each unit of depth, the slope then
#'    wanders by a variance of \eqn{s^2 / 10}, and \eqn{b} itself by \eqn{3 s^2}. The spread \eqn{s}
#'    is 0.044 times 1/2, 1, 2 or 4. A Kalman smoother gives the mean and the variance of \eqn{b}
#'    over all these cases, with the constant one taken as zero. The bend goes on for 3 units above
#'    the top block, and then fades by a factor of \eqn{e} in every 3.
#' 3. **Errors.** Each end of the local \eqn{\gamma}'s interval joins, in quadrature, that of the
#'    limit and that of the bend. Above the readings the bend's error counts 3.6 times at the lower
#'    end and 1.2 times at the upper one, because a bend may start where nothing was seen.
#' 4. **Among the readings**, from the threshold to about the ninth largest, the level and its ends
#'    are weighted means of the model's and of the order statistics'. The model's weight is
#'    \eqn{1 / (1 + (e / 3)^2 + (d / 3)^4)}, where \eqn{e} is its error and \eqn{d} its distance
#'    from the reading, both in the reading's standard errors. The model is moved if \eqn{|d|}
#'    passes 4, and its interval is kept within 1.15 times the reading's.
#' 5. **Above them** the model carries on from there. Its lower end climbs from the largest
#'    readings, wherever they put it higher than the model does.
#'
#' With an `upper` limit, every share rests on \eqn{\gamma}, and the law is a plain power law from
#' the threshold. So it is for a named estimator, and for a fit saved before version 0.2.0.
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
#' * Weighted or censored values count for what they are worth, by the variance of their share.
#' * Clusters divide the sample's size by \eqn{2 / \theta - 1}, with \eqn{\theta} the extremal
#'   index, or by the factor that the default measured, if that is larger.
#'
#' The estimate is kept within the 95% bounds. Where it has to be moved, the far end of its interval
#' gives way by twice as much. And where \eqn{m} values are expected above it, it passes the largest
#' by at most \eqn{d / (m / m_0 - 1)}, with \eqn{d} the distance from the median to the largest.
#' Here \eqn{m_0} is 1 for a power law that passed its checks, and 1/2 otherwise. Below \eqn{m_0},
#' or past a trimmed value, it is free.
#'
#' A classical or profile interval is defined by its formula, so it is left as it is. The check
#' `order_bounds` fails where the data clearly refute it: see [tail_diagnostics].
#'
#' @section Limits:
#' The odds, the slope, the spread, and the factors 0.26, 3.6 and 1.2 were fitted on real
#' populations and simulated families, and tested on others. Allowing for a bend has a price where
#' there is none: if you know that the tail is an exact power law, `tail_fit(x, "hill")`
#' extrapolates more precisely. That matters most past saturation, where no reading can rule out a
#' bend, and the lower end is very cautious.
#'
#' No method can see a bend that starts well above the largest reading. The law goes on past a pile
#' that was taken for saturation, so if that is a real cap, read any larger result as the cap.
#'
#' @references The method is this package's own. The plain power law is that of Weissman (1978).
#' @name tail_extrapolation
#' @examples
#' set.seed(1)
#' x <- pmin(1 / runif(5000), 300 * rexp(5000) + 1) # a power law that fades near 300
#' quantile(tail_fit(x), 0.9999) # the truth is 770
#' quantile(tail_fit(x, "hill", k = 1000), 0.9999)
NULL
