// The profile likelihood along one coordinate.
#pragma once

#include "core/model/likelihood.h"

namespace roguetail {

// Follows the profile both ways from each of `optima` (the best first) that is nearly as good as
// the best. Writes the columns `value`, the coordinate's exponential, and `deviance`, and returns
// the best optimum that it met.
Optimum follow_profile(Likelihood& likelihood, const Box& box, const std::vector<Optimum>& optima,
                       Coordinate along, Record& profile);

}  // namespace roguetail
