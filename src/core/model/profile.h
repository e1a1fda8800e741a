// The profile likelihood of gamma.
#pragma once

#include "core/model/likelihood.h"

namespace roguetail {

// Follows the profile both ways from each of `optima` (the best first) that is nearly as good as
// the best. Writes the columns `gamma` and `deviance`, and returns the best optimum that it met.
Optimum profile_gamma(Likelihood& likelihood, const Box& box, const std::vector<Optimum>& optima,
                      Record& profile);

}  // namespace roguetail
