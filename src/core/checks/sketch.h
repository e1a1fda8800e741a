// The few observations that stand for a whole sample in a fit.
#pragma once

#include "core/sample/sample.h"

namespace roguetail {

// A few hundred ranks down to `last_rank`, with k + 1 among them: `rank` and `x`; and, `with_hill`,
// the estimate `hill` there and the geometric mean of the tail's values `between` each and the
// last.
Record sketch(Sample& sample, Index trim, Index k, Index last_rank, bool with_hill);

// The top few hundred of the values used, as they are, for their residuals.
Column largest_used(Sample& sample, Index trim, Index k);

// Up to a thousand of the observations below rank `last_rank`, picked evenly.
std::vector<double> body_below(Sample& sample, Index last_rank);

}  // namespace roguetail
