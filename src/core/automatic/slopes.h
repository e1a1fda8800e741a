// The data of the shape model: the slope of the empirical quantile function against the cumulative
// hazard t = -ln P(X > x), in a few dozen blocks of ranks.
#pragma once

#include "core/base/record.h"

namespace roguetail {

// An observation at which the hazard is known. The sums are of weights.
struct Knot {
  double x;
  double rank;
  double hazard;
  double variance;  // of the hazard
  double events;    // of the uncensored observations above it,
  double squares;   // and of their squared weights
};

// From the largest untrimmed value down. `rows` is a fit's sketch.
std::vector<Knot> sketch_knots(const Record& rows, double n, double trim);
// The same from a fit's cells. A share `lost` of the law lies above the recorded observations.
std::vector<Knot> cell_knots(const Record& rows, const Record& frame, double lost);

// The knots are cut into blocks. Block b runs from end b down to end b + 1.
struct End {
  std::size_t knot;
  double place;
};

struct Slope {
  double count;     // the independent, exact spacings that it is worth
  double variance;  // of the logarithm of a slope
  double log_span;  // of its hazard, less the bias of that logarithm
  double hazard;    // at its middle, counted from the lowest knot
  double log_drop;  // of the place across it
};

// Values are measured from the largest, so that no unit is left in them.
struct Slopes {
  std::vector<Knot> knots;
  std::vector<End> ends;      // from the top down
  std::vector<Slope> blocks;  // there are none if the knots are all equal
  double zero = 0;

  // ln((x - zero) / (largest - zero)), to the last digit even where x has a large offset.
  double place(double x) const;
  double value(double place) const;  // its inverse
  const Knot& knot(std::size_t end) const { return knots[ends[end].knot]; }
  // The slope of the place between two ends.
  double chord(std::size_t upper, std::size_t lower) const {
    return (ends[upper].place - ends[lower].place) / (knot(upper).hazard - knot(lower).hazard);
  }
};

// `inflation` has the factor by which clusters raise the variance at each knot. The knots at or
// below `zero` are left out.
Slopes slopes_of(std::vector<Knot> knots, const Column& inflation, double zero);

}  // namespace roguetail
