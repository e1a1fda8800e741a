// Finds readings that pile up at the top of a detector's range.
#pragma once

#include "core/sample/sample.h"

namespace roguetail {

enum class Pile { kNone, kHard, kSmeared, kSoft };

struct Saturation {
  Pile pile;
  Index trim;  // counts from the very top, so it includes what was already trimmed
};

// Looks below the `trimmed` largest values, which must include the over-range ones. If the
// law `may_end`, readings that crowd toward an end are no pile unless they heap up there.
Saturation detect_saturation(Sample& sample, Index trimmed, bool may_end = false);

}  // namespace roguetail
