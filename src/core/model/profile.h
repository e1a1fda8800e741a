// The profile likelihood of gamma, or of the modes: a coordinate that is a logarithm.
#pragma once

#include "core/model/likelihood.h"

namespace roguetail {

// Follows the profile both ways from each of `optima` (the best first) that is nearly as good as
// the best. Writes the columns `value` and `deviance`, and returns the best optimum that it met.
Optimum follow_profile(Likelihood& likelihood, const Box& box, const std::vector<Optimum>& optima,
                       Coordinate along, Record& profile);

}  // namespace roguetail
