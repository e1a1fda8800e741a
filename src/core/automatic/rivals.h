// The evidence that a tail does not settle on a power law.
#pragma once

#include "core/automatic/blocks.h"

namespace roguetail {

// ln of the best weight that a candidate gets with each rival, over the best without.
struct Rivals {
  double fading;   // the local gamma falls without end, as in a log-normal or a Weibull tail
  double tapered;  // a power law that is cut off toward the top
};

Rivals weigh_rivals(const Blocks& blocks);

}  // namespace roguetail
