// The tail length of a fit: given, counted above a threshold, or chosen by a rule.
#pragma once

#include "core/fit/plan.h"

namespace roguetail {

// What a rule for k may use.
struct Resources {
  Runner& runner;
  std::uint64_t seed;
};

struct Length {
  Index k;
  Record selection;  // the rule's `k`, `bound`, `fallback`, `details` and any `curve`
};

Length choose_length(Sample& sample, const Plan& plan, Index trim, const Resources& resources);

// The first and the last k at which the estimator has enough values. It throws if there is none, or
// if a user may not have one that they `asked` for.
std::pair<Index, Index> usable_lengths(Sample& sample, const Plan& plan, Index trim,
                                       const Column& asked = {});

// `remedy` ends the message.
void check_enough_maxima(double count, const std::string& remedy);

// The last rank that a fit keeps.
Index kept_rank(const Sample& sample, const Plan& plan, Index k);

}  // namespace roguetail
