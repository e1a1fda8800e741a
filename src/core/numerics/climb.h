// Newton's method for a maximum in one variable, kept within bounds and a bracket. f(x) has a
// `value`, a `slope` and a `curvature`, and may be -Inf or NaN.
#pragma once

#include <array>
#include <cmath>
#include <optional>

#include "core/base/common.h"

namespace roguetail {

struct Height {
  double value;
  double slope;
  double curvature;
};

template <typename Found>
bool usable(const Found& height) {
  return std::isfinite(height.value + height.slope + height.curvature);
}

template <typename Found>
struct Summit {
  double x;
  Found height;
  double step = 0;      // from x to the maximum, which is so near that Newton's step is exact
  bool smooth = false;  // or else it is at a bound or a kink, or was not found
  std::optional<Found> beyond;  // the other side of a kink
  bool found = true;
};

// Stops when no step can gain more than `tolerance`, or than rounding hides.
template <typename F>
auto climb(const F& f, double start, const Bounds& bounds, double tolerance) {
  start = bounds.clamp(start);
  Summit<decltype(f(start))> top{start, f(start), 0, false, {}, false};
  if (!usable(top.height)) return top;
  Bounds bracket{-kInf, kInf};
  std::array<std::optional<decltype(f(start))>, 2> ends;
  double stride = std::max(1.0, std::abs(start));
  for (int round = 0; round < 200; ++round) {
    const auto here = top.height;
    const bool rising = here.slope > 0;
    const double enough = tolerance + 1e-14 * std::abs(here.value);
    top.found = true;
    if (top.x == (rising ? bounds.high : bounds.low)) return top;
    double step = here.curvature < 0 ? -here.slope / here.curvature : rising ? kInf : -kInf;
    if (here.curvature < 0 && here.slope * step < enough &&
        bounds.clamp(top.x + step) == top.x + step) {
      top.step = step;
      top.smooth = true;
      return top;
    }
    (rising ? bracket.low : bracket.high) = top.x;
    ends[rising ? 0 : 1] = here;
    const double room = bracket.high - bracket.low;
    if (!(room * std::abs(here.slope) > enough && room > 1e-15 * std::abs(top.x))) {
      top.beyond = ends[rising ? 1 : 0];
      return top;
    }
    if (std::abs(step) > stride) step = std::copysign(std::exchange(stride, 2 * stride), step);
    double next = bounds.clamp(top.x + step);
    if (!(next > bracket.low && next < bracket.high)) next = bracket.low / 2 + bracket.high / 2;
    top.found = false;
    if (!std::isfinite(next)) break;
    const auto there = f(next);
    if (usable(there) && there.value >= here.value - 100 * enough) {
      top.x = next;
      top.height = there;
    } else {
      (rising ? bracket.high : bracket.low) = next;
      ends[rising ? 1 : 0] = usable(there) ? std::optional(there) : std::nullopt;
    }
  }
  return top;
}

}  // namespace roguetail
