#' The automatic method
#'
#' How `tail_fit(x)` finds \eqn{k} and \eqn{\gamma} by default. It is deterministic and free of
#' units, and it takes every kind of [tail_data()]. For its quantiles and `shapes`, see
#' [tail_extrapolation]. **It may get better in later releases, so its results may change.**
#'
#' @section The idea:
#' A short tail gives a noisy estimate. A long one gives a biased estimate, because real data leave
#' their power law gradually. Other rules look for the one length at which the two errors balance,
#' and then ignore both the bias and the choice.
#'
#' This method measures the bias instead. It cuts the ranks into blocks, and estimates
#' \eqn{\gamma} from each block alone. The top blocks are noisy, and the lower ones are precise but
#' drift away from the truth. A smooth trend through them all, followed back to the top, uses the
#' precise blocks without being misled by them. `autoplot(fit, "selection")` shows this.
#'
#' Nobody knows the trend's shape, or how far down it holds. So many shapes and depths are tried,
#' and averaged by how well they fit. The estimate favours those that use the most data. The
#' interval gives more say to cautious ones, so it is narrow only where the two agree. The reported
#' \eqn{k} is as far as the bias is too small to matter. `vignette("tail-length", "roguetail")` has
#' an example.
#'
#' @section Method:
#' The notation is that of [tail_estimators].
#'
#' 1. **Blocks.** The \eqn{u = m - j - 1} untrimmed spacings are cut into blocks from the bottom up.
#'    Each takes \eqn{\lceil u / 5 \rceil} of those left, and at least 5. A block of \eqn{w}
#'    spacings with sum \eqn{S} gives \eqn{z = \ln S - \psi(w)}, which is nearly normal with
#'    variance \eqn{v = \psi'(w)}. In a power law its mean is \eqn{\ln \gamma}.
#' 2. **Cells.** Where readings are not exact, cells take the place of spacings, as set out below.
#' 3. **Candidates.** Each says that the first \eqn{B \ge 2} blocks have mean
#'    \eqn{\ln \gamma + b h + c h q}, and says nothing of the rest. Here \eqn{q = p^r}, with \eqn{p}
#'    the block's middle rank over \eqn{m}, and \eqn{h = -\ln(1 - q)}. The rate \eqn{r}, which is
#'    \eqn{-\rho}, runs from 1/4 to 4 in steps of \eqn{2^{1/4}}. There are three shapes: *flat*,
#'    with \eqn{b = c = 0}; *steady*, with \eqn{b \sim N(0.4, 0.55^2)} and \eqn{c = 0}; and
#'    *curved*, with \eqn{b \sim N(-1.2, 0.55^2)} and \eqn{c \sim N(0, 3.3^2)}. No trend is exact,
#'    so the last two add \eqn{(0.02 h)^2} to each block's variance. With
#'    \eqn{\ln \gamma \sim N(z_1, 10^2)}, each is a normal linear model, which gives a mean
#'    \eqn{\theta} and a variance \eqn{V} for \eqn{\ln \gamma}, and a marginal likelihood.
#' 4. **Weights.** A candidate's score is its log marginal likelihood, plus, for each of its blocks,
#'    \eqn{\ln(2 \pi v) / 2 + \lambda + \mu \ln(1 + 1 / (9 v))}, plus its shape's prior. The steady
#'    and curved shapes lose \eqn{\ln^2(r / 0.4)}. The flat shape has a prior of 0, unless it covers
#'    all blocks. The weight is proportional to \eqn{\exp(\mathrm{score} / T) / V^e}, in two ways:
#'
#'    | weights | \eqn{\lambda} | \eqn{\mu} | all flat | steady | curved | \eqn{T} | \eqn{e} |
#'    |---|---|---|---|---|---|---|---|
#'    | bold | 0.83 | 0.25 | 5 | 4.5 | 3 | 1.15 | 3 |
#'    | cautious | 0.8 | 0.125 | 1.4 | 1.1 | 1.1 | 0.9 | 1.6 |
#'
#' 5. **Estimate.** \eqn{\ln \hat\gamma} is the bold mean of \eqn{\theta}.
#' 6. **Interval.** The cautious weights doubt long fits, so they measure the bias that the estimate
#'    may have. With \eqn{d = \theta - \ln \hat\gamma}, \eqn{s} is 0.9 times the root of the
#'    cautious mean of \eqn{V + d^2}. The `lean` \eqn{a} is 0.8 times the cautious mean of
#'    \eqn{d / s}, kept within \eqn{\pm 0.75}. The interval is \eqn{\hat\gamma e^{z s (a \pm 1)}},
#'    which reaches further on the side where the truth is likelier. `se` is \eqn{\hat\gamma s}.
#' 7. **Tail length.** Among the blocks that half the bold weight reaches (`modelled_to`), \eqn{k}
#'    ends the one that minimises \eqn{(1 + \sum t^2 / v) / \sum 1 / v}, with \eqn{t} the bold mean
#'    of \eqn{b h + c h q}. Down to there a plain power law serves, and the fit's law starts
#'    there. The estimate also draws on values below it.
#'
#' Readings that cluster in time change steps 1 and 6: see [tail_dependence].
#'
#' A named power-law estimator with `k = "auto"` is computed at that \eqn{k}. Its interval is as in
#' step 6, with the squared log-ratio of the two estimates added to \eqn{s^2}, and no lean. On a
#' grid, its \eqn{k} is chosen under one rounding: the zeta law's for `zeta`, and else the nearest.
#'
#' @section A law of its own:
#' `gpd` and the other parametric laws hold over other ranges than a power law does. They are
#' fitted at many tail lengths, and the steps between their estimates show where the law starts to
#' hold, and how biased it is there. `vignette("method", "roguetail")` states the rule. The variance
#' of \eqn{\gamma} is multiplied by the detail `doubt`, to allow for that bias. In a light law, the
#' `scale`, the `shape` or the `sdlog` takes the place of \eqn{\gamma}.
#'
#' The shortest tail has about 30 values, and 5 distinct ones. The longest stops above any *atom*,
#' such as zero among rainfalls: a value that holds a fifth of those down to it, and 8 times as many
#' as the density above it would give.
#'
#' @section Readings that are not exact:
#' * **Ranges.** A cell of width \eqn{w} in \eqn{\ln x} gives the local estimate \eqn{w / H}, with
#'   \eqn{H = \sum 1 / (i - 1/2)} over its ranks. It counts as \eqn{H^2 / \sum (i - 1/2)^{-2}}
#'   spacings. The empty gap below it adds its width times the last rank to \eqn{S}. No block ends
#'   within a cell. The lowest may be only partly filled, so "all blocks" need not include it.
#'   Readings in a code or bin at zero count in \eqn{p}, as far as the lowest cell's density
#'   suggests that they are positive.
#' * **Ties** matter if a run at rank \eqn{r} is longer than about \eqn{2 + \sqrt r / 5}. If the
#'   values then lie on a grid, each stands for one step. Otherwise, and where 12 or more ties have
#'   an empty code beside them, a tied value reaches halfway to its neighbour.
#' * **Rounding.** A grid does not say how values were put on it. So there are also flat candidates
#'   for rounding down, for rounding up, and for the edges that make a power law the zeta law, with
#'   log priors of -1, -2 and -0.5. Counts that start at 1 get two more, at -2.5: edges 3/4 and 1
#'   step later than halfway, as in Yule and Simon's law. There, each late edge stands for those
#'   around it, and the interval takes its \eqn{V} four times over. The bold weights take these
#'   priors 1.5 times, and the cautious ones 0.4 times. Checks, tests and extrapolation use the
#'   rounding that is likeliest on the fitted tail.
#' * **Censored readings** count in the ranks but give no spacing, and \eqn{p} is Kaplan and
#'   Meier's.
#' * **Weights.** Ranks become sums of weights, and a block's variance grows by the factor
#'   \eqn{\overline{w^2} / \bar w^2} near it. Weights that follow the value tie the blocks together,
#'   so \eqn{V} is raised to the sandwich variance where that is larger. Where it is smaller, as
#'   when large values are oversampled, the interval is wider than it need be.
#' * **An upper limit.** The unknown number of readings above it is added to every rank. Its
#'   logarithm is a fourth term of each candidate, with variance 1 about a value that is moved until
#'   the bold weights ask for no change.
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
#'   last rank `k`, its own estimate `local` with `relative_se`, the `fitted` value, and its
#'   `depth`. For a law of its own it has one for each trial: `k`, `gamma`, `se`, the
#'   `probability` that the law holds down to it, and whether it `passes` as a candidate. The
#'   details `fading` and `tapered` are the log odds on a light and on a tapered tail, against a
#'   power law, from `fit$shapes`.
#' @references The method is this package's own. It builds on the scaled spacings in the paper (see
#'   [roguetail-package]), section 4.3.
#' @examples
#' set.seed(1)
#' fit <- tail_fit(rt(1e4, df = 2))
#' fit
#' autoplot(fit, "selection")
#' @export
k_auto <- function() new_selector("auto", "automatic")
