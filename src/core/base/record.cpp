#include "core/base/record.h"

namespace roguetail {
namespace {

[[noreturn]] void throw_missing(const char* name) {
  throw Error("argument",
              std::string("The field `") + name +
                  "` is missing. Build the method or the fit again, and leave it as it is.");
}

template <typename Fields>
auto find_field(Fields& fields, std::string_view name) {
  const auto named = [name](const auto& field) { return field.first == name; };
  const auto found = std::find_if(fields.begin(), fields.end(), named);
  return found == fields.end() ? nullptr : &found->second;
}

}  // namespace

Record::Record(std::initializer_list<Field> fields)
    : types_(fields.size(), Type::kNumbers), fields_(fields) {}

void Record::set(const char* name, Column values, Type type) {
  // Most records have about this many, and growing to them would be a twentieth of a small fit.
  constexpr std::size_t kUsualSize = 16;
  types_.reserve(kUsualSize);
  fields_.reserve(kUsualSize);
  types_.push_back(type);
  fields_.emplace_back(name, std::move(values));
}

void Record::set_texts(const char* name, Texts texts) {
  types_.push_back(Type::kTexts);
  texts_.emplace_back(name, std::move(texts));
}

void Record::set_part(const char* name, Record part) {
  types_.push_back(Type::kPart);
  parts_.push_back({name, std::move(part)});
}

void Record::add_row(std::initializer_list<std::pair<std::string_view, double>> row) {
  for (const auto& [name, value] : row) {
    if (Column* const found = find_field(fields_, name)) {
      found->push_back(value);
    } else {
      set(std::string(name).c_str(), value);
    }
  }
}

void Record::append(Record other) {
  const auto extend = [](auto& own, auto& more) {
    own.insert(own.end(), std::make_move_iterator(more.begin()),
               std::make_move_iterator(more.end()));
  };
  extend(types_, other.types_);
  extend(fields_, other.fields_);
  extend(texts_, other.texts_);
  extend(parts_, other.parts_);
}

void Record::select(Names names, bool kept) {
  const auto is_unwanted = [&](const auto& entry) {
    return (std::find(names.begin(), names.end(), entry.first) != names.end()) != kept;
  };
  auto field = fields_.begin();
  auto text = texts_.begin();
  auto part = parts_.begin();
  auto next = types_.begin();
  for (const Type type : types_) {
    const bool unwanted = type == Type::kPart    ? is_unwanted(*part++)
                          : type == Type::kTexts ? is_unwanted(*text++)
                                                 : is_unwanted(*field++);
    if (!unwanted) *next++ = type;
  }
  types_.erase(next, types_.end());
  const auto prune = [&](auto& entries) {
    entries.erase(std::remove_if(entries.begin(), entries.end(), is_unwanted), entries.end());
  };
  prune(fields_);
  prune(texts_);
  prune(parts_);
}

Record* Record::edit(const char* name) { return find_field(parts_, name); }

bool Record::has(const char* name) const { return find_field(fields_, name) != nullptr; }

double Record::get(const char* name) const {
  const Column& values = column(name);
  if (values.size() != 1) throw_missing(name);
  return values[0];
}

const Column& Record::column(const char* name) const {
  if (const Column* found = find_field(fields_, name)) return *found;
  throw_missing(name);
}

const Record& Record::part(const char* name) const {
  static const Record none;
  const Record* found = find_field(parts_, name);
  return found != nullptr ? *found : none;
}

const Record::Texts& Record::texts(const char* name) const {
  static const Texts none;
  const Texts* found = find_field(texts_, name);
  return found != nullptr ? *found : none;
}

}  // namespace roguetail
