// The sample as a few dozen local estimates of gamma, from the top down.
#pragma once

#include "core/sample/cells.h"
#include "core/sample/inflation.h"

namespace roguetail {

// The logarithm of the mean spacing over some ranks: nearly normal about ln(gamma) + departure.
struct Block {
  Index last;
  double log_slope;
  double variance;
  double log_share;          // ln of the share of the positive values above its middle
  double by_unrecorded = 0;  // the derivative of `log_slope` in ln(weight above `upper`)
  double inflation = 1;      // on the variance of a fit down to here, for the interval alone
};

struct Blocks {
  std::vector<Block> list;
  std::size_t whole;        // a law that fits this many of them applies throughout
  double log_positive = 0;  // ln of the share of the law that those values are
};

// For values that may be read as exact, with no weight, flag or upper limit.
Blocks exact_blocks(Sample& sample, Index trim);

// `unrecorded` is the weight above the cells' upper limit.
Blocks cell_blocks(const Sample& sample, const Cells& cells, double unrecorded);

// A cluster is worth fewer readings than it holds. That raises the variance of `each` block, or
// else only that of the fits through them.
void allow_for_clusters(Blocks& blocks, const Inflation& inflation, bool each);

}  // namespace roguetail
