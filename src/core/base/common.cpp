#include "core/base/common.h"

namespace roguetail {
namespace {

[[noreturn]] void throw_missing(const char* name) {
  throw Error("argument", std::string("The setting `") + name +
                              "` is missing. Build the method with its constructor.");
}

}  // namespace

void Record::set(const char* name, std::vector<double> values) {
  fields_.emplace_back(name, std::move(values));
}

void Record::set(const char* name, double value) { set(name, std::vector<double>(1, value)); }

double Record::get(const char* name) const {
  const std::vector<double>& values = column(name);
  if (values.size() != 1) throw_missing(name);
  return values[0];
}

const std::vector<double>& Record::column(const char* name) const {
  for (const Field& field : fields_) {
    if (field.first == name) return field.second;
  }
  throw_missing(name);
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
