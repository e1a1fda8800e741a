#' Observations that cluster or drift
#'
#' In returns, rainfall and the output of a fast detector, large values come in clusters. A cluster
#' says less than as many separate observations would. Every fit looks for that in the order that
#' the observations were given in, and for a drift over the run. If they have [times][tail_time], it
#' uses those, and allows for a season.
#'
#' A fit's `extremal_index` \eqn{\theta} is 1 over the mean size of a cluster of very large
#' observations. It is exactly 1 unless clustering is clear, so independent observations give the
#' same result in any order, but for about one order in a thousand.
#'
#' | fit | the interval allows for clusters | `pulses` and return levels use \eqn{\theta} |
#' |---|---|---|
#' | `k = "auto"`, or `clusters = TRUE` | yes | yes |
#' | otherwise `gpd`, or another parametric law | no, and a check may fail | yes |
#' | any other, and [scg_fit()] | no, and a check may fail | no |
#'
#' \eqn{N} observations in a row count as \eqn{1 + (N - 1) \theta} independent ones. Each end of an
#' interval takes the end of \eqn{\theta}'s that moves it outward. [tail_test()], [tail_laws()] and
#' [simulate.tail_fit()] take observations as independent, and so does [return_level()] with
#' `clusters = FALSE`. [tail_peaks()] keeps one observation of each cluster instead.
#'
#' @section Method:
#' The *large* observations are the top tenth, but at most a quarter of the positive ones and at
#' most 10,000. The first two steps pass over observations of zero or less, unless the estimator
#' uses them.
#'
#' 1. **Drift.** The rate of large observations in 64 parts of the run is split into cosine waves.
#'    Clusters raise all of them, and a drift only the slow ones. So the run drifts if one of the
#'    slowest 8 is over 10% of the mean rate, and stands out from the next 32 and from the next 8
#'    with a p-value under 0.001. It also drifts if nine in ten large observations lie in one
#'    quarter of it, which is then not taken for a cluster.
#' 2. **Clustering.** Pairs of large observations are counted within 1, 4 and 16 places of each
#'    other, and pairs of the top sixth of them within 1, 7 and 31. They cluster if a count has a
#'    p-value under 0.001 / 6, given any drift, and its excess is over 15% of what was expected and
#'    5% of those observations.
#' 3. **Sorted data** show neither. Values are taken as sorted, or sorted in groups, if under 1.5%
#'    of their steps go against the rest; or if under 30% do, and nearly all of those start or end
#'    below the median.
#' 4. **The extremal index** comes from the top \eqn{2 \sqrt n} observations, or all that are
#'    clipped: a share \eqn{p}. The share of windows of \eqn{w = 1 / p} places that hold none of
#'    them is \eqn{(1 - p)^{1 + (w - 1) \theta}}. If clusters thin out at higher thresholds, as they
#'    do in many series, this is too low for periods far longer than the data.
#' 5. **Variances.** Each observation scores the number of halvings of rank that it lies above a
#'    threshold, which stands for its part in Hill's estimate. The factor \eqn{c} at that threshold
#'    is the variance of the scores' sums over \eqn{\sqrt n} stretches, over what independent
#'    observations give. It is taken from differences of neighbouring stretches, and smoothed over
#'    thresholds. Shares have a factor of their own.
#' 6. **In [k_auto()]**, each block's variance \eqn{v} is multiplied by \eqn{c}, and its \eqn{z} is
#'    raised by \eqn{\ln(1 + (c - 1) v) / 2}. Noisier blocks hide a trend, so step 6 there is also
#'    taken with the blocks' own variances and \eqn{c V} for \eqn{V}. That \eqn{s^2} is added, up to
#'    4 times the first. The model of shapes has each block's count divided by the shares' factor.
#' 7. **In any other fit** that allows for clusters, the log-likelihood is divided by \eqn{c} at the
#'    threshold, or the variance multiplied by it. The estimate does not move.
#'
#' @references Coles (2001), *An Introduction to Statistical Modeling of Extreme Values*, chapter 5,
#'   explains the extremal index.
#' @name tail_dependence
#' @examples
#' set.seed(1)
#' echoes <- stats::filter(rcauchy(1e4), 0.6, "recursive") # gamma = 1, extremal index 0.4
#' fit <- tail_fit(echoes)
#' fit
#' fit$extremal_index
NULL

# In the order of the core's `Order`.
time_orders <- c("none", "sorted", "independent", "clustered")

time_order <- function(fit) time_orders[1 + fit$statistics$order]

is_seasonal <- function(fit) !is.null(fit$statistics[["seasonal"]])
