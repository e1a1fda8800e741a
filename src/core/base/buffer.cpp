#include "core/base/buffer.h"

#ifdef __linux__
#include <sys/mman.h>
#endif

namespace roguetail {

void advise_large_pages([[maybe_unused]] void* start, [[maybe_unused]] std::size_t bytes) {
#ifdef MADV_HUGEPAGE
  constexpr std::size_t kLargePage = std::size_t{1} << 21U;
  // It is only advice, so a refusal changes nothing but the speed.
  if (std::align(kLargePage, kLargePage, start, bytes) != nullptr) {
    madvise(start, bytes - bytes % kLargePage, MADV_HUGEPAGE);
  }
#endif
}

Buffer allocate(Index size) {
  Buffer buffer(new double[size]);
  prefer_large_pages(buffer.get(), size);
  return buffer;
}

}  // namespace roguetail
