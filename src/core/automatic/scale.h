// A scale y(x) in which the tail of one law is exponential, so that y is linear in the hazard. It
// is a function of the place p = ln u, where u is x over the largest value, and is zero there.
#pragma once

#include <variant>

#include "core/numerics/special.h"

namespace roguetail {

struct ScalePoint {
  double y;  // it is infinite outside the law's range
  double log_derivative;
};

// With v = (u^power - 1) / power + taper (u - 1), it is y = ln(1 + bend v) / bend. Both quotients
// take their limits at zero, so the default is ln u.
struct PowerScale {
  double power = 0;
  double taper = 0;
  double bend = 0;

  ScalePoint at(double place) const {
    const double powered = power != 0 ? exp_less_one(power * place) : 0;
    const double tapered = taper != 0 ? taper * exp_less_one(place) : 0;
    const double v = (power != 0 ? powered / power : place) + tapered;
    const double log_slope = taper != 0 ? std::log(1 + powered + taper + tapered) : power * place;
    if (bend == 0) return {v, log_slope};
    if (!(bend * v > -1)) return {std::copysign(kInf, place), -kInf};
    const double log_bent = log_one_plus(bend * v);
    return {log_bent / bend, log_slope - log_bent};
  }
};

// The hazard of a log-normal law, in which the largest value has the normal score `top`.
class LognormalScale {
 public:
  LognormalScale(double top, double sd)
      : top_(top), sd_(sd), log_sd_(std::log(sd)), log_top_(log_normal_tail(top)) {}

  ScalePoint at(double place) const {
    const double score = top_ + place / sd_;
    const double log_tail = log_normal_tail(score);
    return {log_top_ - log_tail, log_normal_density(score) - log_tail - log_sd_};
  }

 private:
  double top_;
  double sd_;
  double log_sd_;
  double log_top_;
};

using Scale = std::variant<PowerScale, LognormalScale>;

inline ScalePoint point_at(const Scale& scale, double place) {
  return std::visit([place](const auto& kind) { return kind.at(place); }, scale);
}

}  // namespace roguetail
