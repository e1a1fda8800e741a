// Large arrays. Touching fresh memory can cost more than the work done in it.
#pragma once

#include <memory>

#include "core/base/common.h"

namespace roguetail {

// Asks the system, where it can be asked, to back an array not yet written with large pages.
void prefer_large_pages(double* values, Index size);

// An array that is not zeroed first: that would cost a pass over memory.
using Buffer = std::unique_ptr<double[]>;
Buffer allocate(Index size);

}  // namespace roguetail
