// Newton's method in one variable, kept within bounds and a bracket: up to a maximum, and down from
// it to a given height. f(x) has a `value`, a `slope` and a `curvature`, and may be -Inf or NaN.
#pragma once

#include <array>
#include <cmath>
#include <optional>

#include "core/base/common.h"

namespace roguetail {

struct Bounds {
  double low = 0;
  double high = 0;

  double clamp(double x) const { return std::clamp(x, low, high); }
};

template <typename Height>
bool usable(const Height& height) {
  return std::isfinite(height.value + height.slope + height.curvature);
}

template <typename Height>
struct Summit {
  double x;
  Height height;
  double step = 0;      // from x to the maximum, which is so near that Newton's step is exact
  bool smooth = false;  // or else it is at a bound or a kink, or was not found
  std::optional<Height> beyond;  // the other side of a kink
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

// Where f has fallen from `peak` at `from` by `drop`, on the way to `limit`; or else the limit. The
// root of the fall is nearly linear in x, so that is what is solved for.
template <typename F>
double descend(const F& f, double from, double peak, double drop, double first_step, double limit) {
  const double sign = limit > from ? 1 : -1;
  const double reach = std::abs(limit - from);
  const double wanted = std::sqrt(drop);
  double inside = 0;
  double outside = kInf;
  double distance = std::min(reach, first_step);
  for (int round = 0; round < 80 && distance > 0; ++round) {
    const auto here = f(distance == reach ? limit : from + sign * distance);
    const double root = usable(here) ? std::sqrt(std::max(0.0, peak - here.value)) : kInf;
    if (root < wanted && distance == reach) return limit;
    (root < wanted ? inside : outside) = distance;
    double next = distance - 2 * root * (wanted - root) / (sign * here.slope);
    if (std::abs(root - wanted) < 1e-3 * wanted && std::abs(next - distance) < 0.01 * distance) {
      return from + sign * std::min(reach, next);
    }
    if (outside - inside < 1e-9 * inside) break;
    if (!(next > inside && next < std::min(outside, 8 * distance))) {
      next = outside < kInf ? inside / 2 + outside / 2 : 8 * distance;
    }
    distance = std::min(reach, next);
  }
  return outside < kInf ? from + sign * inside : limit;
}

}  // namespace roguetail
