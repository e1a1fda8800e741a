// Random numbers from the caller's generator, which is R's, so that set.seed() fixes them. Only the
// calling thread may draw.
#pragma once

#include "core/base/common.h"

namespace roguetail {

struct Random {
  double (*uniform)(double low, double high);
  double (*below)(double count);  // a whole number from 0 to count - 1
  double (*normal)(double mean, double sd);
  double (*gamma)(double shape, double scale);
  double (*poisson)(double mean);
};

}  // namespace roguetail
