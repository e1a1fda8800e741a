// Large arrays. Touching fresh memory can cost more than the work done in it.
#pragma once

#include <memory>

#include "core/base/common.h"

namespace roguetail {

// Asks the system, where it can be asked, to back an array not yet written with large pages.
void advise_large_pages(void* start, std::size_t bytes);

template <typename Value>
void prefer_large_pages(Value* values, Index size) {
  advise_large_pages(values, static_cast<std::size_t>(size) * sizeof(Value));
}

template <typename Value>
void reserve_large(std::vector<Value>& values, Index size) {
  values.reserve(size);
  prefer_large_pages(values.data(), size);
}

// An array that is not zeroed first: that would cost a pass over memory.
using Buffer = std::unique_ptr<double[]>;
Buffer allocate(Index size);

}  // namespace roguetail
