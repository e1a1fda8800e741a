// Decides whether a pile at the top of a sample is a detector's, and so what to trim.
#pragma once

#include "core/sample/pile.h"
#include "core/sample/pile_models.h"

namespace roguetail {

// What the user's choice of method says of the top.
enum class Expected { kAnything, kEnd, kDetector };

struct Saturation {
  PileKind kind = PileKind::kNone;  // of the pile that is trimmed
  Index trim = 0;  // counts from the very top, so it includes what was already trimmed
  // The pile's count in the same way, if the data leave the other decision open too. Else 0.
  Index unsure = 0;
  // For bench/tune-saturation.R: the evidence, and the trim that it would lead to.
  PerModel likelihoods{};
  Index at_stake = 0;
};

// Looks below the `trimmed` largest values, which must include the over-range ones.
Saturation detect_saturation(Sample& sample, Index trimmed,
                             Expected expected = Expected::kAnything);

}  // namespace roguetail
