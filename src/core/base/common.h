// The vocabulary that every part of the core shares.
#pragma once

#include <algorithm>
#include <cstddef>
#include <limits>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

namespace roguetail {

using Index = std::ptrdiff_t;

inline constexpr double kInf = std::numeric_limits<double>::infinity();
inline constexpr double kNaN = std::numeric_limits<double>::quiet_NaN();

// The fewest usable values that a selector may return.
inline constexpr Index kMinTail = 10;

// Throws to stop a long computation. Only the calling thread may use it.
using Poll = void (*)();

inline constexpr double real(Index i) { return static_cast<double>(i); }
inline constexpr double square(double v) { return v * v; }

template <typename Container>
Index length(const Container& c) {
  return static_cast<Index>(c.size());
}

// A failure that the user can act on. what() is "kind|message"; the kind becomes an R class.
class Error : public std::runtime_error {
 public:
  Error(const std::string& kind, const std::string& message)
      : std::runtime_error(kind + "|" + message) {}
};

// Named numbers and columns, in order. Settings come in, and evidence goes out, in this form.
class Record {
 public:
  using Field = std::pair<std::string, std::vector<double>>;

  void set(const char* name, std::vector<double> values);
  void set(const char* name, double value);
  double get(const char* name) const;
  const std::vector<double>& column(const char* name) const;
  const std::vector<Field>& fields() const { return fields_; }

 private:
  std::vector<Field> fields_;
};

// Ranks from first to last: every one at the start, then `step` apart in relative terms.
std::vector<Index> thinned_ranks(Index first, Index last, double step = 0.02);

}  // namespace roguetail
