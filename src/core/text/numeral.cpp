#include "core/text/numeral.h"

#include <charconv>
#include <cstdlib>
#include <iterator>
#include <string>

namespace roguetail {

double long_value([[maybe_unused]] Text number, Text mantissa, std::int64_t power) {
#ifdef __cpp_lib_to_chars
  // Several times as quick, but not in every C++ library, and only for C's own notation and range.
  double value = 0;
  const char* end = number.data() + number.size();
  const auto [stop, error] = std::from_chars(number.data(), end, value);
  if (stop == end && error == std::errc()) return value;
#endif
  // With no decimal mark, the locale has no say.
  std::string plain;
  std::copy_if(mantissa.begin(), mantissa.end(), std::back_inserter(plain), is_digit);
  return std::strtod((plain + 'e' + std::to_string(power)).c_str(), nullptr);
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
