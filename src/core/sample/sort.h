// Radix sorting of positive doubles, whose bit patterns order as their values do.
#pragma once

#include "core/base/buffer.h"

namespace roguetail {

struct SortedTop {
  Buffer values;
  Index size = 0;
};

// The largest values of `data` within [low, high], descending, after `offset` unset places.
// Gives at least `wanted` places where the data allow, and never splits a run of ties.
SortedTop sort_top(const double* data, Index n, double low, double high, Index wanted, Index offset,
                   Poll poll);

}  // namespace roguetail
