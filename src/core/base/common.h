// The vocabulary that every part of the core shares.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <limits>
#include <stdexcept>
#include <string>
#include <string_view>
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

struct Bounds {
  double low = 0;
  double high = 0;

  double clamp(double x) const { return std::clamp(x, low, high); }
};

// A named list, as R has them: of numeric columns, of texts and of further records. Settings and
// fits come in, and results go out, in this form.
class Record {
 public:
  using Field = std::pair<std::string, Column>;
  using Texts = std::vector<std::string>;

  Record() = default;
  Record(std::initializer_list<Field> fields) : fields_(fields) {}

  void set(const char* name, Column values) { fields_.emplace_back(name, std::move(values)); }
  void set(const char* name, double value) { set(name, Column(1, value)); }
  void set_texts(const char* name, Texts texts) { texts_.emplace_back(name, std::move(texts)); }
  void set_part(const char* name, Record part);
  // The column of `field(item)` for each of the items.
  template <typename Items, typename Get>
  void set_each(const char* name, const Items& items, const Get& field) {
    Column values;
    values.reserve(items.size());
    for (const auto& item : items) values.push_back(static_cast<double>(field(item)));
    set(name, std::move(values));
  }
  // Adds a value to the end of each of these columns. It finds them by name, so it is slower.
  void add_row(std::initializer_list<std::pair<std::string_view, double>> row);

  // These two throw if there is no such field.
  double get(const char* name) const;
  const Column& column(const char* name) const;

  bool has(const char* name) const;
  double get(const char* name, double absent) const { return has(name) ? get(name) : absent; }
  // The rest are empty if there is no such field.
  const Record& part(const char* name) const;
  const Texts& texts(const char* name) const;
  std::string text(const char* name) const { return texts(name).empty() ? "" : texts(name)[0]; }
  bool lists(const char* name, const char* text) const {
    return std::count(texts(name).begin(), texts(name).end(), text) > 0;
  }

  const std::vector<Field>& fields() const { return fields_; }
  const std::vector<std::pair<std::string, Texts>>& all_texts() const { return texts_; }
  const Texts& part_names() const { return part_names_; }

 private:
  std::vector<Field> fields_;
  std::vector<std::pair<std::string, Texts>> texts_;
  Texts part_names_;
  std::vector<Record> parts_;
};

// Ranks from first to last: every one at the start, then `step` apart in relative terms.
std::vector<Index> thinned_ranks(Index first, Index last, double step = 0.02);

}  // namespace roguetail
