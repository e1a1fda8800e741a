// The one linear interpolator.
#pragma once

#include "core/base/common.h"

namespace roguetail {

// `from` ascends, and where it has ties, the last of them counts. Below and above the points, the
// line goes on at these `slopes`: 0 holds the end's value, and NaN gives NaN.
inline double interpolate(const Column& from, const Column& to, double at,
                          const Bounds& slopes = {kNaN, kNaN}) {
  if (from.empty() || std::isnan(at)) return kNaN;
  const auto beyond = [at](double x, double y, double slope) {
    return slope == 0 ? y : y + slope * (at - x);
  };
  if (at < from.front()) return beyond(from.front(), to.front(), slopes.low);
  if (at > from.back()) return beyond(from.back(), to.back(), slopes.high);
  const auto i = std::upper_bound(from.begin(), from.end(), at) - from.begin() - 1;
  if (at == from[i]) return to[i];
  return to[i] + (to[i + 1] - to[i]) * ((at - from[i]) / (from[i + 1] - from[i]));
}

// How many of the ascending `values` are at most x.
inline Index count_up_to(const Column& values, double x) {
  return std::upper_bound(values.begin(), values.end(), x) - values.begin();
}

}  // namespace roguetail
