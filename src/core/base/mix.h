// SplitMix64, which Debian's Boost lacks. It takes no time to seed, unlike the Mersenne twister.
// Seeded results and checkpoints depend on these bits, so they must never change.
#pragma once

#include <cstdint>
#include <cstring>

namespace roguetail {

inline constexpr std::uint64_t kGoldenStep = 0x9E3779B97F4A7C15U;

inline std::uint64_t bits(double value) {
  std::uint64_t word = 0;
  std::memcpy(&word, &value, sizeof word);
  return word;
}

// mix(seed + i kGoldenStep), for i = 1, 2, ..., is a stream of random words.
inline std::uint64_t mix(std::uint64_t word) {
  word = (word ^ (word >> 30U)) * 0xBF58476D1CE4E5B9U;
  word = (word ^ (word >> 27U)) * 0x94D049BB133111EBU;
  return word ^ (word >> 31U);
}

}  // namespace roguetail
