// The vocabulary that every part of the core shares.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <limits>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

namespace roguetail {

using Index = std::ptrdiff_t;
using Column = std::vector<double>;

inline constexpr double kInf = std::numeric_limits<double>::infinity();
inline constexpr double kNaN = std::numeric_limits<double>::quiet_NaN();

// Doubles count exactly up to 2^53.
inline constexpr double kMostCount = 9007199254740992.0;

// The fewest usable values that a selector may return.
inline constexpr Index kMinTail = 10;

// Throws to stop a long computation. Only the calling thread may use it.
using Poll = void (*)();
// Steps of a quick loop between two polls.
inline constexpr Index kPollStride = Index{1} << 14;
inline void poll_in_loop(Poll poll, Index step) {
  if (step % kPollStride == kPollStride - 1) poll();
}

inline constexpr double real(Index i) { return static_cast<double>(i); }
inline constexpr double square(double v) { return v * v; }

template <typename Container>
Index length(const Container& c) {
  return static_cast<Index>(c.size());
}

// A failure that the user can act on. what() is "kinds|message"; each kind becomes an R class.
class Error : public std::runtime_error {
 public:
  Error(const std::string& kind, const std::string& message)
      : std::runtime_error(kind + "|" + message) {}
};

// R's NA, which is one of the NaNs, in place of any other.
double or_missing(double value);
// R's integer, whose NA is the least one.
inline int as_integer(double value) {
  return std::isnan(value) ? std::numeric_limits<int>::min() : static_cast<int>(value);
}

// Numbers as messages have them: to six digits, and whole.
std::string number_text(double value);
std::string count_text(double count);

struct Bounds {
  double low = 0;
  double high = 0;

  double clamp(double x) const { return std::clamp(x, low, high); }
};

// Ranks from first to last: every one at the start, then `step` apart in relative terms.
std::vector<Index> thinned_ranks(Index first, Index last, double step = 0.02);

}  // namespace roguetail
