#include "core/base/common.h"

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

void Record::set_part(const char* name, Record part) {
  part_names_.emplace_back(name);
  parts_.push_back(std::move(part));
}

void Record::add_row(std::initializer_list<std::pair<std::string_view, double>> row) {
  for (const auto& [name, value] : row) {
    Column* const found = find_field(fields_, name);
    (found != nullptr ? *found : fields_.emplace_back(name, Column()).second).push_back(value);
  }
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
  const auto found = std::find(part_names_.begin(), part_names_.end(), name);
  return found == part_names_.end() ? none : parts_[found - part_names_.begin()];
}

const Record::Texts& Record::texts(const char* name) const {
  static const Texts none;
  const Texts* found = find_field(texts_, name);
  return found != nullptr ? *found : none;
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
