// Bindings for the file reader. `separator` and `decimal_mark` hold one character.
#include <Rcpp/Lightest>

#include "core/text/lines.h"

namespace rt = roguetail;
using Rcpp::Named;

namespace {

rt::Text as_text(const Rcpp::RawVector& bytes) {
  return {reinterpret_cast<const char*>(bytes.begin()), static_cast<std::size_t>(bytes.size())};
}

// R's strings cannot hold a zero byte.
std::vector<std::string> as_strings(const std::vector<rt::Text>& texts) {
  std::vector<std::string> strings(texts.begin(), texts.end());
  for (std::string& text : strings) std::replace(text.begin(), text.end(), '\0', '?');
  return strings;
}

}  // namespace

// [[Rcpp::export(rng = false)]]
Rcpp::List core_scan_lines(const Rcpp::RawVector& bytes, const std::string& separator) {
  const rt::Scan scan = rt::scan_lines(as_text(bytes), separator[0], Rcpp::checkUserInterrupt);
  return Rcpp::List::create(Named("patterns") = scan.patterns, Named("pattern") = scan.pattern,
                            Named("style") = scan.style);
}

// [[Rcpp::export(rng = false)]]
std::vector<std::string> core_pick_lines(const Rcpp::RawVector& bytes,
                                         const std::vector<int>& numbers) {
  return as_strings(rt::pick_lines(as_text(bytes), numbers));
}

// [[Rcpp::export(rng = false)]]
std::vector<std::string> core_split_cells(const Rcpp::RawVector& line,
                                          const std::string& separator) {
  std::vector<rt::Text> cells;
  rt::split_cells(as_text(line), separator[0], cells);
  return as_strings(cells);
}

// [[Rcpp::export(rng = false)]]
Rcpp::RawVector core_plain_table(const Rcpp::RawVector& bytes, const std::vector<int>& numbers,
                                 const std::string& separator, const std::string& roles,
                                 const std::string& decimal_mark) {
  const std::string table = rt::plain_table(as_text(bytes), numbers, separator[0], roles,
                                            decimal_mark[0], Rcpp::checkUserInterrupt);
  return {table.begin(), table.end()};
}

// [[Rcpp::export(rng = false)]]
double core_count_text(const Rcpp::RawVector& bytes, const std::string& wanted) {
  const rt::Text text = as_text(bytes);
  double count = 0;
  for (auto at = text.find(wanted); at != rt::Text::npos; at = text.find(wanted, at + 1)) ++count;
  return count;
}
