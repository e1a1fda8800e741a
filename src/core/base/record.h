// A named list, as R has them: of numeric columns, of texts and of further records. Settings and
// fits come in, and results go out, in this form.
#pragma once

#include <string_view>

#include "core/base/common.h"

namespace roguetail {

class Record {
 public:
  using Field = std::pair<std::string, Column>;
  using Texts = std::vector<std::string>;
  using Names = std::initializer_list<std::string_view>;
  // What R makes of an entry. The core reads the first three alike.
  enum class Type : char { kNumbers, kIntegers, kFlags, kTexts, kPart };

  Record() = default;
  Record(std::initializer_list<Field> fields);

  // Each of these adds an entry, whose name must be new.
  void set(const char* name, Column values, Type type = Type::kNumbers);
  void set(const char* name, double value, Type type = Type::kNumbers) {
    set(name, Column(1, value), type);
  }
  void set_flag(const char* name, bool flag) { set(name, flag ? 1 : 0, Type::kFlags); }
  // It is an integer if the `total` that it is a part of can be, as R's own length() is.
  void set_count(const char* name, double count, double total) {
    set(name, count, total <= std::numeric_limits<int>::max() ? Type::kIntegers : Type::kNumbers);
  }
  void set_texts(const char* name, Texts texts);
  void set_part(const char* name, Record part);
  // The column of `field(item)` for each of the items.
  template <typename Items, typename Get>
  void set_each(const char* name, const Items& items, const Get& field) {
    Column values;
    values.reserve(items.size());
    for (const auto& item : items) values.push_back(static_cast<double>(field(item)));
    set(name, std::move(values));
  }
  // Takes over all the entries of another record. Of two with one name, the first is found.
  void append(Record other);
  // Adds a value to the end of each of these columns. It finds them by name, so it is slower.
  void add_row(std::initializer_list<std::pair<std::string_view, double>> row);

  void drop(Names names) { select(names, false); }
  void keep(Names names) { select(names, true); }
  // The part of this name, to be changed. It is null if there is none.
  Record* edit(const char* name);

  // These two throw if there is no such field.
  double get(const char* name) const;
  const Column& column(const char* name) const;

  bool has(const char* name) const;
  double get(const char* name, double absent) const { return has(name) ? get(name) : absent; }
  bool flag(const char* name) const { return get(name, 0) == 1; }
  // The rest are empty if there is no such field.
  const Record& part(const char* name) const;
  const Texts& texts(const char* name) const;
  std::string text(const char* name) const { return texts(name).empty() ? "" : texts(name)[0]; }
  bool lists(const char* name, const char* text) const {
    return std::count(texts(name).begin(), texts(name).end(), text) > 0;
  }

  const std::vector<Field>& fields() const { return fields_; }
  Index size() const { return length(types_); }

  // Calls numbers(name, column, type), texts(name, texts) or part(name, record) for each entry, in
  // the order in which they were added.
  template <typename OnNumbers, typename OnTexts, typename OnPart>
  void each(const OnNumbers& numbers, const OnTexts& texts, const OnPart& part) const;

 private:
  struct Part;

  void select(Names names, bool kept);

  std::vector<Type> types_;
  std::vector<Field> fields_;
  std::vector<std::pair<std::string, Texts>> texts_;
  std::vector<Part> parts_;
};

// A std::pair could not hold a record that is not yet complete.
struct Record::Part {
  std::string first;
  Record second;
};

template <typename OnNumbers, typename OnTexts, typename OnPart>
void Record::each(const OnNumbers& numbers, const OnTexts& texts, const OnPart& part) const {
  auto field = fields_.begin();
  auto text = texts_.begin();
  auto inner = parts_.begin();
  for (const Type type : types_) {
    if (type == Type::kPart) {
      part(inner->first, inner->second);
      ++inner;
    } else if (type == Type::kTexts) {
      texts(text->first, text->second);
      ++text;
    } else {
      numbers(field->first, field->second, type);
      ++field;
    }
  }
}

}  // namespace roguetail
