// The Kolmogorov-Smirnov distance between a tail and a law, without visiting every point.
#pragma once

#include <array>
#include <cmath>

#include "core/sample/sample.h"

namespace roguetail {

// `curves` has points from 1 to size(). At each, the law's count expected(i) is compared with the
// observed counts fewest(i) and most(i). All three rise with i.
template <typename Curves>
double gap_at(const Curves& curves, Index i, double expected) {
  return std::max(curves.most(i) - expected, expected - curves.fewest(i));
}

// The largest gap. The search starts at `witness`, leaves the worst point there, and gives up with
// the first gap above `enough`.
template <typename Curves>
double largest_gap(const Curves& curves, Index& witness, double enough = kInf) {
  witness = std::clamp<Index>(witness, 1, curves.size());
  double largest = gap_at(curves, witness, curves.expected(witness));
  if (largest > enough) return largest;

  struct Point {
    Index place;
    double expected;
  };
  const auto visit = [&](Index place) {
    const Point point{place, curves.expected(place)};
    const double here = gap_at(curves, place, point.expected);
    if (here > largest) {
      largest = here;
      witness = place;
    }
    return point;
  };

  // The curves rise, so a block's ends bound every gap inside it.
  std::array<Point, 64> pending;  // right ends of the blocks still to search; one per halving
  std::size_t stacked = 0;
  pending[stacked++] = visit(curves.size());
  Point left = visit(1);
  while (stacked > 0 && largest <= enough) {
    const Point right = pending[stacked - 1];
    if (right.place - left.place > 1 &&
        std::max(curves.most(right.place - 1) - left.expected,
                 right.expected - curves.fewest(left.place + 1)) > largest) {
      pending[stacked++] = visit((left.place + right.place) / 2);
    } else {
      left = pending[--stacked];
    }
  }
  return largest;
}

// Compares rank r with the count that a Pareto law expects above y(r), for r = 1 ... count.
class ParetoDistance {
 public:
  // A two-sided distance also compares with r - 1, the other end of the step.
  ParetoDistance(LogView y, Index count, double log_threshold, double gamma, bool two_sided)
      : y_(y),
        count_(count),
        log_threshold_(log_threshold),
        alpha_(1 / gamma),
        step_(two_sided ? 1 : 0) {}

  Index size() const { return count_; }
  double most(Index rank) const { return real(rank); }
  double fewest(Index rank) const { return real(rank) - step_; }
  double expected(Index rank) const {
    return real(count_) * std::exp((log_threshold_ - y_(rank)) * alpha_);
  }

 private:
  LogView y_;
  Index count_;
  double log_threshold_;
  double alpha_;
  double step_;
};

}  // namespace roguetail
