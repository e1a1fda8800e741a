// Locates the stretch at the top of a sample that is most like a pile. pile_models.h explains it.
#pragma once

#include "core/sample/sample.h"

namespace roguetail {

// core/fit/trimming.cpp names these, in this order.
enum class PileKind { kNone, kHard, kSmeared, kSoft };

// Both counts start below the values that were already trimmed.
struct Pile {
  PileKind kind = PileKind::kNone;
  Index size = 0;     // the values in it
  Index touched = 0;  // those to distrust if a detector made it
};

// Looks among the positive values below the `trimmed` largest.
Pile locate_pile(Sample& sample, Index trimmed);
// A pile of this size, if soft compression made it.
Pile soft_pile(Sample& sample, Index trimmed, Index size);

}  // namespace roguetail
