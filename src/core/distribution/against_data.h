// A fit's distribution beside the data that the fit keeps: for plots, residuals and checks.
#pragma once

#include "core/distribution/distribution.h"
#include "core/estimators/estimator.h"

namespace roguetail {

// The finite values that the fit keeps, from the top: each one's `rank`, `x`, the `share` at or
// above it, and the count that this share is as precise as, its `worth`.
Record kept_points(const Distribution& law);

// The share of the data above each of the ascending `edges` of bins that span the values used.
Column shares_at_edges(const Distribution& law, const Column& edges);

// The `low` and `high` between which each such point of the tail lies with probability `level`, if
// the law is right. Given the threshold, its share has a beta law.
Record qq_envelope(const Distribution& law, const Record& points, double level);

// The furthest `quantile` whose exceedance probability is known to a factor of 100 at the law's
// confidence level, and `log_p`, ln of that probability. Both are NaN if there is none. A value
// that the data exceed is not said to be rarer than one in all of them.
Record known_range(const Distribution& law, Poll poll);
// The same from the order statistics alone, for a fit that is not trusted.
Record seen_range(const Distribution& law);

// The rarest quantile of the tail whose interval has an `end` past a `bound` of the order
// statistics, with its `log_p`. Their normal quantile is `strict`. It is empty if there is none.
Record refuted_quantile(const KeptFit& fit, double z, double strict, Poll poll);

// The survival function above the threshold of another law, from bare_law() and its `theta`, on
// the scale of kept_points().
Column compared_survival(const Distribution& law, const Record& other, const Column& x);

// A row for each value used, from the top: its `x`, the `fitted` quantile at its rank, and its
// `residual` on the exponential scale. With weights or censoring, also `weights` and `censored`.
Record kept_residuals(const Distribution& law);
// The `fitted` and `residual` of any observations. They are NaN outside the range used.
Record residuals_of(const Distribution& law, const Column& x);

// If a law that only nears a power law is right, exp(gamma times its cumulative hazard) has an
// exact one. These are the statistics of that, with its `log_span` and the law's `gain` in
// log-likelihood over a power law.
Record hazard_scale_statistics(Sample& sample, const Estimator& estimator, const KeptFit& fit);

}  // namespace roguetail
