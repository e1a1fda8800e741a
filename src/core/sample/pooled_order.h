// What a pool's samples showed of their order in time.
#pragma once

#include "core/sample/sample.h"

namespace roguetail {

// Sums over the observations of one sample, so that they add up in any order. Pools and checkpoints
// store them: R/pool.R names them. `sample` is null for counts, which have no order.
// The record has these `totals`, and the greatest `inflation` of a share's variance.
Record order_totals(Sample* sample, double n);

// From the totals of all the samples, in the form of Observations::order.
Record pooled_order(const Column& totals);

}  // namespace roguetail
