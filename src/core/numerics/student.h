// Student's law with 4 degrees of freedom, which has a closed form. It stands in for a normal law
// where surprises are more common than that allows.
#pragma once

#include "core/base/common.h"

namespace roguetail {

// A distribution function and its derivative.
struct Chance {
  double below = 0;
  double density = 0;
};

inline Chance student(double score) {
  const double inverse = 1 / std::sqrt(4 + square(score));
  const double ratio = inverse > 0 ? score * inverse : std::copysign(1.0, score);
  return {0.5 + ratio * (3 - square(ratio)) / 4, 12 * inverse * square(square(inverse))};
}

}  // namespace roguetail
