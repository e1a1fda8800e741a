// A rough period, from the gaps between pulses of which many may be missing.
#pragma once

#include "core/base/common.h"

namespace roguetail {

// A pulse and its baseline need this many samples. An estimate of such a period may be 1% short.
inline constexpr double kLeastPeriod = 3;
inline constexpr double kLeastEstimate = 0.99 * kLeastPeriod;

// For 3 or more ascending times. `given` is NaN, or near the answer. NaN if none is long enough.
double rough_period(const std::vector<double>& times, double given);

}  // namespace roguetail
