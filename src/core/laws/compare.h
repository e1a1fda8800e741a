// Likelihood-ratio tests of one law against another, on one tail.
#pragma once

#include "core/laws/fitted.h"

namespace roguetail {

struct Comparison {
  Nesting nesting;   // of the null law in the other
  double ratio;      // the null law's log-likelihood less the other's
  double statistic;  // twice the gain, or Vuong's z for laws that lie apart
  double p_value;
};

// Both fits must exist, and be of the same tail.
Comparison compare(const std::string& null_name, const FittedLaw& null, const FittedLaw& other,
                   Poll poll);

}  // namespace roguetail
