// What a fit keeps of its sample: the statistics behind its checks, and enough for plots and tests.
#pragma once

#include "core/estimators/estimator.h"
#include "core/laws/fitted.h"

namespace roguetail {

// The last two are empty for bare values that read as exact. R/cells.R describes them.
struct Evidence {
  Record statistics;
  Record sketch;
  Record cells;
  Record frame;
};

// For the tail from rank trim + 1 to k, and the body down to `depth`. The statistics judge a power
// law, unless the estimator has fitted its `own`.
Evidence gather_evidence(Sample& sample, const Estimator& estimator, Index trim, Index k,
                         Index depth, const FittedLaw* own = nullptr);

// The statistic `distance` alone, or `upper_distance`.
double tail_distance(Sample& sample, const Estimator& estimator, Index trim, Index k, Index depth,
                     bool upper);

}  // namespace roguetail
