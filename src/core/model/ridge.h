// Where to stand on the ridge along which the gain and the pump noise trade off.
#pragma once

#include "core/model/likelihood.h"

namespace roguetail {

// The ridge is nearly level, so its maximum wanders, and gamma with it. This gives the point that
// maximises the log-likelihood + ln(pump noise) - 3 ln(relative error of gamma at that noise).
// A free depletion heeds the largest reading from here on.
Optimum settle_on_ridge(Likelihood& likelihood, const Box& box, Optimum maximum);

}  // namespace roguetail
