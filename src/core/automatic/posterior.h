// The shape model's posterior: how likely each component of the prior is, and what it then says.
#pragma once

#include "core/automatic/filter.h"

namespace roguetail {

using ShapeShares = std::array<double, kShapeNames.size()>;

struct Moments {
  double mean = 0;
  double variance = 0;
};

// A component that the data leave in play.
struct Explanation {
  Component component;
  double weight;
  ShapeShares shapes;            // how its weight divides
  State top;                     // in the top block
  std::vector<Moments> hazards;  // at each block's foot
};

struct Posterior {
  Posterior(Slopes data, const Record& constants, bool named);

  // NaN if the data have no slope.
  ShapeShares shapes() const;
  // The same, given that the tail has this shape.
  Posterior given(std::size_t shape) const;
  Moments hazard(std::size_t block) const;

  Slopes slopes;
  double skew;
  double scatter;                  // the variance of a rough law's log slope about its curve
  std::vector<Explanation> parts;  // their weights sum to 1
};

}  // namespace roguetail
