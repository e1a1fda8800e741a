#include "core/base/common.h"

#include <array>
#include <cstdint>
#include <cstdio>
#include <cstring>

namespace roguetail {

double or_missing(double value) {
  constexpr std::uint64_t kMissing = 0x7FF80000000007A2;
  if (std::isnan(value)) std::memcpy(&value, &kMissing, sizeof value);
  return value;
}

std::string number_text(double value) {
  std::array<char, 32> text{};
  std::snprintf(text.data(), text.size(), "%g", value);
  return text.data();
}

std::string count_text(double count) {
  return std::abs(count) <= kMostCount ? std::to_string(std::llround(count)) : number_text(count);
}

std::vector<Index> thinned_ranks(Index first, Index last, double step) {
  std::vector<Index> ranks;
  for (Index i = first; i < last;) {
    ranks.push_back(i);
    i += std::max<Index>(1, static_cast<Index>(real(i - first) * step));
  }
  if (last >= first) ranks.push_back(last);
  return ranks;
}

}  // namespace roguetail
