// The posterior's quantiles, against the cumulative hazard: among the data, and past them.
#pragma once

#include "core/automatic/posterior.h"

namespace roguetail {

// Both columns ascend. Slopes::value() gives the value at a place.
struct Curve {
  Column hazard;
  Column place;
};

// The posterior median, and the lower and the upper end of the interval whose normal quantile is
// `z`. They reach at least to the hazard `last`. The posterior must have a part.
std::array<Curve, 3> quantile_curves(const Posterior& posterior, double z, double last);

}  // namespace roguetail
