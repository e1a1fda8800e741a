// Whether a law suits a tail.
#pragma once

#include "core/laws/fitted.h"

namespace roguetail {

struct DevianceTest {
  double gamma = kNaN;  // by maximum likelihood on the cells
  double shift = kNaN;  // of that fit from the given one, in standard errors
  double deviance = kNaN;
  double df = kNaN;
  double p_value = kNaN;  // NaN if the tail is too short to test
};

// For the law of `fit` on the observations down to rank k, whose ties are read as ranges.
DevianceTest deviance_test(Sample& sample, const Grid& grid, Index trim, Index k,
                           const FittedLaw& fit);

}  // namespace roguetail
