#include "core/base/fingerprint.h"

#include <cmath>

#include "core/base/mix.h"

namespace roguetail {

std::string fingerprint(const double* values, Index n) {
  auto first = static_cast<std::uint64_t>(n);
  std::uint64_t second = 0;
  for (Index i = 0; i < n; ++i) {
    // The bits of NaN differ between platforms.
    const std::uint64_t word = std::isnan(values[i]) ? ~std::uint64_t{0} : bits(values[i]);
    first = mix(first ^ word) + 1;
    second = mix(second + word + kGoldenStep);
  }
  std::string digits;
  for (const std::uint64_t half : {first, second}) {
    for (int shift = 60; shift >= 0; shift -= 4)
      digits += "0123456789abcdef"[(half >> shift) & 15U];
  }
  return digits;
}

}  // namespace roguetail
