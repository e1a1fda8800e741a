// The models that could explain a pile at the top of a sample, and how well each does.
#pragma once

#include <array>

#include "core/sample/sample.h"

namespace roguetail {

// The first two are saturation.
enum PileModel : std::size_t {
  kClipped,     // a limit, with little noise or none, cuts short a tail that was thinning out
  kCompressed,  // a detector's response flattens a power law
  kGoesOn,      // the law goes on or comes to its own end, and any pile is chance
  kFading,      // a heavy tail tapers
  kCut,         // the values above some limit are missing
  kHump,        // the pile is a mode: broad, set apart by a valley, or under further values
  kCap,         // a bound that values were already crowding toward, or that stands far apart
  kPileModels
};

using PerModel = std::array<double, kPileModels>;

// Each model's marginal likelihood, but for a factor that all share. The pile is the `size`
// positive values below the `trimmed` largest. All are zero if nothing lies below it.
PerModel pile_likelihoods(Sample& sample, Index trimmed, Index size);

}  // namespace roguetail
