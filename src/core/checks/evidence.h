// What a fit keeps of its sample: the statistics behind its checks, and enough for plots and tests.
#pragma once

#include "core/estimators/parametric.h"

namespace roguetail {

// For the tail from rank trim + 1 to k, and the body down to `last_rank`. The `statistics` judge a
// power law, unless the estimator gave a `parametric` fit. There are also the `sketch`, and a
// subsample of the `body` below. `cells` and `frame`, which R/cells.R describes, are left out for
// bare values that read as exact.
Record gather_evidence(Sample& sample, const Estimator& estimator, Index trim, Index k,
                       Index last_rank, const ParametricFit* parametric = nullptr);

// The statistic `distance` alone, or `upper_distance`.
double tail_distance(Sample& sample, const Estimator& estimator, Index trim, Index k,
                     Index last_rank, bool upper);

}  // namespace roguetail
