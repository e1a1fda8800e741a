#' The automatic method
#'
#' How `tail_fit(x)` finds \eqn{k} and \eqn{\gamma} by default. It is deterministic and free of
#' units, and it takes every kind of [tail_data()]. For its quantiles and `shapes`, see
#' [tail_extrapolation]. **It may get better in later releases, so its results may change.**
#'
#' @section The idea:
#' A short tail gives an estimate with a large variance. A long one gives a biased estimate, because
#' real data leave their power law gradually. Other rules look for the one length at which the two
#' errors balance, and then ignore both the bias and the choice.
#'
#' This method estimates the bias instead, by an exponential regression model. It cuts the ranks
#' into blocks, and estimates \eqn{\gamma} from each block alone. The top blocks are noisy, and the
#' lower ones are precise but biased. A second-order trend is fitted to them all, and its limit at
#' the top is the estimate. `autoplot(fit, "selection")` shows this.
#'
#' Neither the form of the trend nor the threshold above which it applies is known. So many
#' candidate models are fitted, and averaged by their marginal likelihoods. There are two sets of
#' weights. The *estimate's weights* favour candidates that use much of the data. The *interval's
#' weights* give more to those that use less, so the interval is narrow only where both kinds agree.
#' The reported \eqn{k} is the longest tail whose bias is too small to matter.
#' `vignette("tail-length", "roguetail")` has an example.
#'
#' @section Method:
#' The notation is that of [tail_estimators].
#'
#' 1. **Blocks.** The \eqn{u = m - j - 1} untrimmed spacings are cut into blocks from the bottom up.
#'    Each takes \eqn{\lceil u / 5 \rceil} of those left, and at least 5. A block of \eqn{w}
#'    spacings with sum \eqn{S} gives \eqn{z = \ln S - \psi(w)}, which is nearly normal with
#'    variance \eqn{v = \psi'(w)}. In a power law its mean is \eqn{\ln \gamma}.
#' 2. **Cells.** Where observations are not exact, cells take the place of spacings, as set out
#'    below.
#' 3. **Candidates.** Each says that the first \eqn{B \ge 2} blocks have mean
#'    \eqn{\ln \gamma + b h + c h q}, and says nothing of the rest. Here \eqn{q = p^r}, with \eqn{p}
#'    the block's middle rank over \eqn{m}, and \eqn{h = -\ln(1 - q)}. The rate \eqn{r}, which is
#'    \eqn{-\rho}, runs from 1/4 to 4 in steps of \eqn{2^{1/4}}. There are three forms of trend:
#'    *flat*, with \eqn{b = c = 0}; *steady*, with \eqn{b \sim N(0.4, 0.55^2)} and \eqn{c = 0}; and
#'    *curved*, with \eqn{b \sim N(-1.2, 0.55^2)} and \eqn{c \sim N(0, 3.3^2)}. No trend is exact,
#'    so the last two add \eqn{(0.02 h)^2} to each block's variance. With
#'    \eqn{\ln \gamma \sim N(z_1, 10^2)}, each is a normal linear model, which gives a mean
#'    \eqn{\theta} and a variance \eqn{V} for \eqn{\ln \gamma}, and a marginal likelihood.
#' 4. **Weights.** A candidate's score is its log marginal likelihood, plus, for each of its blocks,
#'    \eqn{\ln(2 \pi v) / 2 + \lambda + \mu \ln(1 + 1 / (9 v))}, plus its form's log prior. The
#'    steady and curved forms lose \eqn{\ln^2(r / 0.4)}. The flat form has a log prior of 0, unless
#'    it covers all blocks. The weight is proportional to \eqn{\exp(\mathrm{score} / T) / V^e}, in
#'    two ways:
#'
#'    | weights | \eqn{\lambda} | \eqn{\mu} | all flat | steady | curved | \eqn{T} | \eqn{e} |
#'    |---|---|---|---|---|---|---|---|
#'    | the estimate's | 0.83 | 0.25 | 5 | 4.5 | 3 | 1.15 | 3 |
#'    | the interval's | 0.8 | 0.125 | 1.4 | 1.1 | 1.1 | 0.9 | 1.6 |
#'
#' 5. **Estimate.** \eqn{\ln \hat\gamma} is the mean of the candidates' \eqn{\theta} under the
#'    estimate's weights.
#' 6. **Interval.** Let \eqn{d = \theta - \ln \hat\gamma}, and take means under the interval's
#'    weights. The relative error \eqn{s} is 0.9 times the square root of the mean of \eqn{V + d^2},
#'    so it includes the bias that the estimate may have. The skew \eqn{a}, which a fit calls
#'    `lean`, is 0.8 times the mean of \eqn{d / s}, kept within \eqn{\pm 0.75}. The interval is
#'    \eqn{\hat\gamma e^{z s (a \pm 1)}}, for the normal quantile \eqn{z}, and `se` is
#'    \eqn{\hat\gamma s}.
#' 7. **Tail length.** `modelled_to` is the last rank that candidates with half of the estimate's
#'    weight explain. Of the blocks up to there, \eqn{k} ends the one that minimises the mean
#'    squared error \eqn{(1 + \sum t^2 / v) / \sum 1 / v}, where \eqn{t} is the mean trend
#'    \eqn{b h + c h q}. A plain power law serves above that threshold, and the fitted law starts
#'    there. The estimate also draws on values below it.
#'
#' Observations that cluster in time change steps 1 and 6: see [tail_dependence].
#'
#' A named power-law estimator with `k = "auto"` is computed at that \eqn{k}. Its interval is as in
#' step 6, with the squared log-ratio of the two estimates added to \eqn{s^2}, and no skew. On a
#' grid, its \eqn{k} is chosen under one rounding: the zeta law's for `zeta`, and else the nearest.
#'
#' @section Parametric fits:
#' `gpd` and the other parametric laws fit over other ranges than a power law does. They are fitted
#' at many tail lengths, and the differences between successive estimates show where the law starts
#' to apply, and how biased it is there. `vignette("method", "roguetail")` states the rule. To allow
#' for that bias, the variance of \eqn{\gamma} is multiplied by a factor, which
#' `fit$selection$details` calls `doubt`. In a light law, the `scale`, the `shape` or the `sdlog`
#' takes the place of \eqn{\gamma}.
#'
#' The shortest tail has about 30 values, and 5 distinct ones. The longest stops above any *atom*,
#' such as zero among rainfalls: a value that has a fifth of the observations down to it, and 8
#' times as many as the density above it would give.
#'
#' @section Observations that are not exact:
#' * **Ranges.** A cell of width \eqn{w} in \eqn{\ln x} gives the local estimate \eqn{w / H}, with
#'   \eqn{H = \sum 1 / (i - 1/2)} over its ranks. It counts as \eqn{H^2 / \sum (i - 1/2)^{-2}}
#'   spacings. The empty gap below it adds its width times the last rank to \eqn{S}. No block ends
#'   within a cell. The lowest may be only partly filled, so "all blocks" need not include it.
#'   Observations in a code or bin at zero count in \eqn{p}, as far as the lowest cell's density
#'   suggests that they are positive.
#' * **Ties** matter if a run at rank \eqn{r} is longer than about \eqn{2 + \sqrt r / 5}. If the
#'   values then lie on a grid, each stands for one step. Otherwise, and where 12 or more ties have
#'   an empty code beside them, a tied value stands for the range halfway to its neighbour.
#' * **Rounding.** A grid does not say how values were put on it. So there are also flat candidates
#'   for rounding down, for rounding up, and for the edges that make a power law the zeta law, with
#'   log priors of -1, -2 and -0.5. Counts that start at 1 get two more, at -2.5: edges 3/4 and 1
#'   step later than halfway, as in Yule and Simon's law. There, each late edge stands for those
#'   around it, and the interval takes its \eqn{V} four times over. The estimate's weights multiply
#'   these log priors by 1.5, and the interval's by 0.4. Checks, tests and extrapolation use the
#'   rounding that is likeliest on the fitted tail.
#' * **Censored observations** count in the ranks but give no spacing, and \eqn{p} is Kaplan and
#'   Meier's.
#' * **Weights.** Ranks become sums of weights, and a block's variance grows by the factor
#'   \eqn{\overline{w^2} / \bar w^2} near it. Weights that follow the value tie the blocks together,
#'   so \eqn{V} is raised to the sandwich variance where that is larger. Where it is smaller, as
#'   when large values are oversampled, the interval is wider than it need be.
#' * **An upper limit.** The unknown number of observations above it is added to every rank. Its
#'   logarithm is a fourth term of each candidate, with variance 1 about a value that is moved until
#'   its mean under the estimate's weights is that value.
#'
#' @section Long vectors:
#' Blocks need only sums, so a vector of over a million values is not sorted. One pass reduces it to
#' the summary that [tail_pool()] describes, and that page says how little the fit moves. The
#' threshold and the sketch are still exact order statistics. Named estimators and rules always use
#' the values themselves.
#'
#' @section Limits:
#' The constants were tuned on simulated samples and tested on other families. Where the correction
#' to the power law is logarithmic (log-gamma, or a bright squeezed vacuum pump), no general method
#' can remove the bias, and the interval often misses. Use [est_gamma_mle()] or [scg_fit()] there.
#' It also misses where the sample has barely reached the power law, as when under 25 or so values
#' clear the noise. The normal and log-normal laws approach \eqn{\gamma = 0} logarithmically too.
#'
#' @return A list of class `tail_selector`. A fit's `selection$curve` has a row for each block: its
#'   last rank `k`, its own estimate `local` with `relative_se`, the `fitted` value, and `depth`,
#'   which is \eqn{-\ln} of its exceedance probability. For a parametric fit it has one for each
#'   trial: `k`, `gamma`, `se`, the `probability` that the law applies down to it, and whether it
#'   `passes` as a candidate. The details `fading` and `tapered` are the log odds on a light and on
#'   a tapered tail, against a power law, from `fit$shapes`.
#' @references The method is this package's own. It builds on the scaled spacings in [Rácz and
#'   others (2020)][roguetail-package], section 4.3.
#' @examples
#' set.seed(1)
#' fit <- tail_fit(rt(1e4, df = 2))
#' fit
#' autoplot(fit, "selection")
#' @export
k_auto <- function() new_selector("auto", "automatic")
