#include "core/fingerprint.h"

#include <cmath>
#include <cstdint>
#include <cstring>

namespace roguetail {
namespace {

// The finaliser of SplitMix64.
std::uint64_t mix(std::uint64_t word) {
  word = (word ^ (word >> 30U)) * 0xBF58476D1CE4E5B9U;
  word = (word ^ (word >> 27U)) * 0x94D049BB133111EBU;
  return word ^ (word >> 31U);
}

}  // namespace

std::string fingerprint(const double* values, Index n) {
  auto first = static_cast<std::uint64_t>(n);
  std::uint64_t second = 0;
  for (Index i = 0; i < n; ++i) {
    std::uint64_t word = ~std::uint64_t{0};  // for NaN, whose bits differ between platforms
    if (!std::isnan(values[i])) std::memcpy(&word, values + i, sizeof word);
    first = mix(first ^ word) + 1;
    second = mix(second + word + 0x9E3779B97F4A7C15U);
  }
  std::string digits;
  for (const std::uint64_t half : {first, second}) {
    for (int shift = 60; shift >= 0; shift -= 4)
      digits += "0123456789abcdef"[(half >> shift) & 15U];
  }
  return digits;
}

}  // namespace roguetail
