// What a fit keeps of its sample: the statistics behind its checks, and a sketch for plots.
#pragma once

#include "core/sample/sample.h"

namespace roguetail {

// The statistics that ?tail_diagnostics describes, for the values from rank trim + 1 to k.
Record check_statistics(Sample& sample, Index trim, Index k);

// The two-sided KS distance of those values from Hill's fit, times the root of their number.
double scaled_distance(Sample& sample, Index trim, Index k);

// Columns `rank`, `x` and `hill` at a few hundred ranks down to `depth`, with k + 1 among them.
Record sketch(Sample& sample, Index trim, Index k, Index depth);

}  // namespace roguetail
