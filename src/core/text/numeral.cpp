#include "core/text/numeral.h"

#include <charconv>
#include <cstdlib>
#include <string>

namespace roguetail {

double long_value(Text mantissa, std::int64_t power) {
  // With no decimal mark, the locale has no say.
  std::string plain(mantissa.size() + 16, '\0');
  char* end = std::copy_if(mantissa.begin(), mantissa.end(), plain.data(),
                           [](char c) { return is_digit(c); });
  const std::string exponent = std::to_string(power);
  *end = 'e';
  std::copy(exponent.begin(), exponent.end(), end + 1);
#ifdef __cpp_lib_to_chars
  // Quicker, but not in every C++ library, and it has no value past the range of doubles.
  double value = 0;
  if (std::from_chars(plain.data(), &plain.back(), value).ec == std::errc()) return value;
#endif
  return std::strtod(plain.c_str(), nullptr);
}

int group_gap(Text text) {
  for (const Text gap :
       {" ", "'", "\xA0", "\xC2\xA0", "\xE2\x80\xAF", "\xE2\x80\x89", "\xE2\x80\x99"}) {
    if (!starts_with(text, gap)) continue;
    const Text group = text.substr(gap.size(), 4);
    const auto digits = std::find_if_not(group.begin(), group.end(), is_digit) - group.begin();
    return digits == 3 ? static_cast<int>(gap.size()) : 0;
  }
  return 0;
}

}  // namespace roguetail
