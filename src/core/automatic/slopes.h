// The data of the shape model: the slope of the empirical quantile function against the cumulative
// hazard t = -ln P(X > x), in a few dozen blocks of ranks.
#pragma once

#include "core/base/common.h"

namespace roguetail {

// An observation at which the hazard is known. The sums are of weights.
struct Knot {
  double x;
  double rank;
  double hazard;
  double variance;  // of the hazard
  double at_risk;   // of this observation and those above it
  double events;    // of the uncensored ones above it,
  double squares;   // and of their squared weights
};

// From the largest untrimmed value down. `rows` is a fit's sketch.
std::vector<Knot> sketch_knots(const Record& rows, double n, double trim);
// The same from a fit's cells. A share `lost` of the law lies above the recorded observations.
std::vector<Knot> cell_knots(const Record& rows, const Record& frame, double lost);

// Values are measured from the foot of the top block, so that no unit is left in them.
struct Slope {
  std::size_t foot;  // the knot at its lower end
  double count;      // the independent, exact spacings that it is worth
  double variance;   // of the logarithm of a slope
  double hazard;     // the mean over its observations
  double linear;     // the slope of x, times a factor that leaves its logarithm unbiased
  double placed;     // the same for its place
  double span;       // of its hazard, over that factor
};

struct Slopes {
  std::vector<Knot> knots;
  std::vector<Slope> blocks;  // from the top down; there are none if the knots are all equal
  double zero = 0;
  double origin = kNaN;

  // ln((x - zero) / (origin - zero)), to the last digit even where x has a large offset.
  double place(double x) const;
  double value(double place) const;  // its inverse
  const Knot& foot(std::size_t block) const { return knots[blocks[block].foot]; }
};

// `inflation` has the factor by which clusters raise the variance at each knot. The knots at or
// below `zero` are left out.
Slopes slopes_of(std::vector<Knot> knots, const Column& inflation, double zero);

}  // namespace roguetail
