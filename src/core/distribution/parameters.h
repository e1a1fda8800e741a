// The intervals and the covariance of any fit's parameters. `z` is the normal quantile of the
// confidence level.
#pragma once

#include "core/distribution/kept.h"

namespace roguetail {

// For a power law's gamma: step 6 of ?k_auto. With a `skew` of NaN, it is the classical interval.
Bounds power_interval(double gamma, double se, double skew, double z);

Bounds gamma_interval(const KeptFit& fit, double z);
// The two ends for gamma and, if `all`, for each of the others.
Record parameter_intervals(const KeptFit& fit, double z, bool all);
// Of those that coef() gives, by column. NaN marks a parameter on a bound.
Column parameter_covariance(const KeptFit& fit);

}  // namespace roguetail
