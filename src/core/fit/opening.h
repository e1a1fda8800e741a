// From observations to a sample that has a tail to fit.
#pragma once

#include "core/fit/plan.h"

namespace roguetail {

struct Opened {
  std::unique_ptr<Sample> sample;
  const Plan& plan;
};

// The sample as `plan` needs it. For the default, `if_signed` takes over a tail below zero, and a
// summary stands in for a sort of more than `most_sorted` values.
Opened open_sample(const Observations& observations, const Plan& plan, const Plan* if_signed,
                   double most_sorted, Poll poll);

// Throws unless at least two of the sample's ranked, finite values differ.
void check_spread(Sample& sample);

}  // namespace roguetail
