#' How the default extrapolates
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
#' 5. **Above them** the model carries on from there. The lower end never falls below the bound that
#'    the largest readings give by themselves, unless the estimate comes close to that.
#'
#' With an `upper` limit, every share rests on \eqn{\gamma}, and the law is a plain power law from
#' the threshold. So it is for a named estimator, and for a fit saved before version 0.2.0.
#'
#' @section Limits:
#' The odds, the slope, the spread, and the factors 0.26, 3.6 and 1.2 were fitted on real
#' populations and simulated families, and tested on others. Allowing for a bend has a price where
#' there is none: if you know that the tail is an exact power law, `tail_fit(x, "hill")`
#' extrapolates more precisely. That matters most past saturation, where no reading can rule out a
#' bend, and the lower end is very cautious.
#'
#' No method can see a bend that starts well above the largest reading. A pile of readings at the
#' top is taken for saturation, and the law goes on past it; if the pile is a real cap, so that
#' nothing larger can occur, do not extrapolate.
#'
#' @references The method is this package's own. The plain power law is that of Weissman (1978).
#' @name tail_extrapolation
#' @examples
#' set.seed(1)
#' x <- pmin(1 / runif(5000), 300 * rexp(5000) + 1) # a power law that fades near 300
#' quantile(tail_fit(x), 0.9999) # the truth is 770
#' quantile(tail_fit(x, "hill", k = 1000), 0.9999)
NULL
