// The one routine behind every profile likelihood interval.
#pragma once

#include "core/numerics/climb.h"

namespace roguetail {

// Where the log-likelihood f has fallen from `peak` by `drop`, on the way from `from` to `limit`;
// or else the limit. The square root of the fall is nearly linear in x, so that is what is solved
// for.
template <typename F>
double profile_end(const F& f, double from, double peak, double drop, double first_step,
                   double limit) {
  const double sign = limit > from ? 1 : -1;
  const double room = std::abs(limit - from);
  const double wanted = std::sqrt(drop);
  double inside = 0;
  double outside = kInf;
  double distance = std::min(room, first_step);
  for (int round = 0; round < 80 && distance > 0; ++round) {
    const auto here = f(distance == room ? limit : from + sign * distance);
    const double root = usable(here) ? std::sqrt(std::max(0.0, peak - here.value)) : kInf;
    if (root < wanted && distance == room) return limit;
    (root < wanted ? inside : outside) = distance;
    double next = distance - 2 * root * (wanted - root) / (sign * here.slope);
    if (std::abs(root - wanted) < 1e-3 * wanted && std::abs(next - distance) < 0.01 * distance) {
      return from + sign * std::min(room, next);
    }
    if (outside - inside < 1e-9 * inside) break;
    if (!(next > inside && next < std::min(outside, 8 * distance))) {
      next = outside < kInf ? inside / 2 + outside / 2 : 8 * distance;
    }
    distance = std::min(room, next);
  }
  return outside < kInf ? from + sign * inside : limit;
}

}  // namespace roguetail
