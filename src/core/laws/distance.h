// The Kolmogorov-Smirnov distance between a tail and a Pareto law, without visiting every point.
#pragma once

#include "core/sample/sample.h"

namespace roguetail {

// Compares rank r with the count that the law expects above y(r), for r = 1 ... count.
class ParetoDistance {
 public:
  // A two-sided distance also compares with r - 1, the other end of the step.
  ParetoDistance(LogView y, Index count, double log_threshold, double gamma, bool two_sided);

  double expected(Index rank) const;
  double gap(Index rank) const { return gap(rank, expected(rank)); }  // in counts
  double gap(Index rank, double expected) const;

  // The largest gap. The search starts at `witness`, leaves the worst rank there, and gives up
  // with the first gap above `enough`.
  double largest_gap(Index& witness, double enough = kInf) const;

 private:
  LogView y_;
  Index count_;
  double log_threshold_;
  double alpha_;
  double step_;
};

}  // namespace roguetail
