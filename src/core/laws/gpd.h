#pragma once

#include "core/laws/fitted.h"

namespace roguetail {

// The generalised Pareto law for estimates that are no likelihood's. `covariance` is that of gamma
// and ln(scale).
FittedLaw given_gpd(double origin, double gamma, double scale, const Covariance& covariance);

}  // namespace roguetail
