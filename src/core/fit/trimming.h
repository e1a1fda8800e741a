// How many of the largest values a fit distrusts. Both functions give the fields that
// ?detect_saturation describes.
#pragma once

#include "core/sample/saturation.h"

namespace roguetail {

// The method's `traits` may say that its law `may_end`, or that it `models_detector`.

// From a search below the `trimmed` largest values.
Record find_saturation(Sample& sample, Index trimmed, const Record& traits);

// From the `saturation` and any `trim` among a fit's settings, with whether it `searched`. It
// throws if that leaves nothing to fit.
Record resolve_saturation(Sample& sample, const Record& settings, const Record& traits);

}  // namespace roguetail
