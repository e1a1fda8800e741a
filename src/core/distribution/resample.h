// Samples from a fit's power law, with the body of its own data, and taken as those data were.
#pragma once

#include "core/base/random.h"
#include "core/distribution/kept.h"

namespace roguetail {

// The fields of a tail_data that differ from the fit's own, and the number of values to `trim`.
// Bare values have `x` alone. The cost follows the number of cells.
Record resample(const KeptFit& fit, const Random& random);

}  // namespace roguetail
