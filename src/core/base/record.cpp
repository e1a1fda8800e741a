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
  part_names_.emplace_back(name);
  parts_.push_back(std::move(part));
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

template <typename Wanted>
void Record::take(Record& other, const Wanted& wanted) {
  types_.reserve(types_.size() + other.types_.size());
  fields_.reserve(fields_.size() + other.fields_.size());
  visit(
      other,
      [&](const std::string& name, Column& values, Type type) {
        if (wanted(name)) set(name.c_str(), std::move(values), type);
      },
      [&](const std::string& name, Texts& texts) {
        if (wanted(name)) set_texts(name.c_str(), std::move(texts));
      },
      [&](const std::string& name, Record& part) {
        if (wanted(name)) set_part(name.c_str(), std::move(part));
      });
}

void Record::append(Record other) {
  take(other, [](const std::string& /*name*/) { return true; });
}

void Record::select(Names names, bool kept) {
  Record all = std::exchange(*this, {});
  take(all, [&](const std::string& name) {
    return (std::find(names.begin(), names.end(), name) != names.end()) == kept;
  });
}

Record* Record::edit(const char* name) {
  const auto found = std::find(part_names_.begin(), part_names_.end(), std::string_view(name));
  return found == part_names_.end() ? nullptr : &parts_[found - part_names_.begin()];
}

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
  const auto found = std::find(part_names_.begin(), part_names_.end(), std::string_view(name));
  return found == part_names_.end() ? none : parts_[found - part_names_.begin()];
}

const Record::Texts& Record::texts(const char* name) const {
  static const Texts none;
  const Texts* found = find_field(texts_, name);
  return found != nullptr ? *found : none;
}

}  // namespace roguetail
