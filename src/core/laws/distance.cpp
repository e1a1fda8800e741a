#include "core/laws/distance.h"

#include <array>
#include <cmath>

namespace roguetail {

ParetoDistance::ParetoDistance(LogView y, Index count, double log_threshold, double gamma,
                               bool two_sided)
    : y_(y),
      count_(count),
      log_threshold_(log_threshold),
      alpha_(1 / gamma),
      step_(two_sided ? 1 : 0) {}

double ParetoDistance::expected(Index rank) const {
  return real(count_) * std::exp((log_threshold_ - y_(rank)) * alpha_);
}

double ParetoDistance::gap(Index rank, double expected) const {
  return std::max(real(rank) - expected, expected - real(rank) + step_);
}

double ParetoDistance::largest_gap(Index& witness, double enough) const {
  witness = std::clamp<Index>(witness, 1, count_);
  double largest = gap(witness);
  if (largest > enough) return largest;

  struct Point {
    Index rank;
    double expected;
  };
  const auto visit = [&](Index rank) {
    const Point point{rank, expected(rank)};
    const double here = gap(rank, point.expected);
    if (here > largest) {
      largest = here;
      witness = rank;
    }
    return point;
  };

  // Both curves rise with the rank, so a block's ends bound every gap inside it.
  std::array<Point, 64> pending;  // right ends of the blocks still to search; one per halving
  std::size_t depth = 0;
  pending[depth++] = visit(count_);
  Point left = visit(1);
  while (depth > 0 && largest <= enough) {
    const Point right = pending[depth - 1];
    const double bound = std::max(real(right.rank - 1) - left.expected,
                                  right.expected - real(left.rank + 1) + step_);
    if (right.rank - left.rank > 1 && bound > largest) {
      pending[depth++] = visit((left.rank + right.rank) / 2);
    } else {
      left = pending[--depth];
    }
  }
  return largest;
}

}  // namespace roguetail
