// Radix sorting of doubles, by their bit patterns.
#pragma once

#include "core/base/buffer.h"

namespace roguetail {

struct SortedTop {
  Buffer values;
  Index size = 0;
};

// The largest values of `data` within the positive [low, high], descending, after `offset` unset
// places. Gives at least `wanted` places where the data allow, and never splits a run of ties.
SortedTop sort_top(const double* data, Index n, double low, double high, Index wanted, Index offset,
                   Poll poll);

// A value, and its place among the observations.
using Placed = std::pair<double, Index>;

// Sorts values of any sign, descending. Ties keep the order that they had.
void sort_placed(std::vector<Placed>& items, Poll poll);

}  // namespace roguetail
