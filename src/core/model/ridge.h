// Which point to report on the ridge along which the gain and the pump noise trade off.
#pragma once

#include "core/model/likelihood.h"

namespace roguetail {

// The ridge is nearly flat, so its maximum wanders, and gamma with it. This gives the point that
// maximises the log-likelihood + ln(pump noise) - 3 ln(relative error of gamma at that noise).
// With a free depletion, the loss then includes a term for the largest reading.
Optimum settle_on_ridge(Likelihood& likelihood, const Box& box, Optimum maximum);

}  // namespace roguetail
