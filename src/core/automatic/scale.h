// A scale y(x) in which the tail of one law is exponential, so that y is linear in the hazard. It
// is a function of the place p = ln u, where u is x over the largest value, and is zero there.
#pragma once

#include <variant>

#include "core/numerics/special.h"

namespace roguetail {

struct ScalePoint {
  double y;  // it is infinite outside the law's range
  double derivative;
};

// With v = (u^power - 1) / power + taper (u - 1), it is y = ln(1 + bend v) / bend. Both quotients
// take their limits at zero, so the default is ln u.
struct PowerScale {
  double power = 0;
  double taper = 0;
  double bend = 0;

  ScalePoint at(double place) const {
    const double powered = power != 0 ? std::expm1(power * place) : 0;
    const double tapered = taper != 0 ? taper * std::expm1(place) : 0;
    const ScalePoint v{(power != 0 ? powered / power : place) + tapered,
                       1 + powered + taper + tapered};
    if (bend == 0) return v;
    if (!(bend * v.y > -1)) return {std::copysign(kInf, place), 0};
    return {std::log1p(bend * v.y) / bend, v.derivative / (1 + bend * v.y)};
  }
};

// The hazard of a log-normal law, in which the largest value has the normal score `top`.
class LognormalScale {
 public:
  LognormalScale(double top, double sd) : top_(top), sd_(sd), log_top_(log_normal_tail(top)) {}

  ScalePoint at(double place) const {
    const double score = top_ + place / sd_;
    const double log_tail = log_normal_tail(score);
    return {log_top_ - log_tail, std::exp(log_normal_density(score) - log_tail) / sd_};
  }

 private:
  double top_;
  double sd_;
  double log_top_;
};

using Scale = std::variant<PowerScale, LognormalScale>;

inline ScalePoint point_at(const Scale& scale, double place) {
  return std::visit([place](const auto& kind) { return kind.at(place); }, scale);
}

}  // namespace roguetail
