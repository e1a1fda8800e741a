#pragma once

#include "core/base/common.h"

namespace roguetail {

// ln(x / scale) or, where the gain is known, 2 asinh(sqrt(x / gain)).
struct LogScale {
  double scale = 1;
  double gain = kNaN;

  double operator()(double x) const;
};

}  // namespace roguetail
