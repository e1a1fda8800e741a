// Bindings for the file reader. `lines` is what scan_lines() in R returns.
#include "convert.h"
#include "core/text/file.h"
#include "core/text/lines.h"

namespace rt = roguetail;
using Rcpp::Named;

namespace {

rt::Text as_text(const Rcpp::RawVector& bytes) {
  return {reinterpret_cast<const char*>(bytes.begin()), static_cast<std::size_t>(bytes.size())};
}

Rcpp::IntegerVector as_integers(const std::vector<int>& values) {
  auto integers = unset_vector<Rcpp::IntegerVector>(rt::length(values));
  std::copy(values.begin(), values.end(), integers.begin());
  return integers;
}

// SCPI instruments send 9.9E37 for over range, and 9.91E37 for no number.
double decoded(double value) {
  if (std::abs(value) < 9e37) return value;
  const auto is = [value](double code) { return std::abs(std::abs(value) / code - 1) < 1e-6; };
  return std::isnan(value) || is(9.91e37) ? NA_REAL : is(9.9e37) ? value * rt::kInf : value;
}

}  // namespace

// The first `size` bytes, or NULL if they cannot be read.
// [[Rcpp::export(rng = false)]]
SEXP core_read_file(const std::string& path, double size) {
  auto bytes = unset_vector<Rcpp::RawVector>(as_index(size));
  char* const start = reinterpret_cast<char*>(bytes.begin());
  const bool read = rt::read_file(path, start, bytes.size(), Rcpp::checkUserInterrupt);
  return read ? static_cast<SEXP>(bytes) : R_NilValue;
}

// [[Rcpp::export(rng = false)]]
Rcpp::RawVector core_glance(const Rcpp::RawVector& bytes, int skip) {
  const std::string seen = rt::glance(as_text(bytes), skip);
  return {seen.begin(), seen.end()};
}

// [[Rcpp::export(rng = false)]]
Rcpp::List core_scan_lines(const Rcpp::RawVector& bytes, char separator,
                           const std::vector<std::string>& missing, int skip) {
  const rt::Scan scan =
      rt::scan_lines(as_text(bytes), {separator, '.', missing}, skip, Rcpp::checkUserInterrupt);
  return Rcpp::List::create(Named("patterns") = scan.patterns, Named("counts") = scan.counts,
                            Named("styles") = scan.styles, Named("form") = as_integers(scan.form),
                            Named("start") = as_integers(scan.start));
}

// The numbers of the lines from `first` to `last` whose form is `wanted`.
// [[Rcpp::export(rng = false)]]
Rcpp::IntegerVector core_which_lines(const Rcpp::IntegerVector& form,
                                     const std::vector<int>& wanted, int first, int last) {
  const int* forms = form.begin();
  const auto is_wanted = [&](int number) { return wanted.at(forms[number - 1] - 1) != 0; };
  last = std::min(last, static_cast<int>(form.size()));
  first = std::max(first, 1);
  rt::Index count = 0;
  for (int number = first; number <= last; ++number) count += is_wanted(number) ? 1 : 0;
  auto numbers = unset_vector<Rcpp::IntegerVector>(count);
  for (int *next = numbers.begin(), *end = next + count; next < end; ++first) {
    *next = first;
    next += is_wanted(first) ? 1 : 0;
  }
  return numbers;
}

// [[Rcpp::export(rng = false)]]
std::vector<std::string> core_split_cells(const Rcpp::RawVector& line, char separator) {
  std::vector<std::string> texts;
  for (rt::LineCells cells(as_text(line), separator); !cells.done();) {
    texts.push_back(cells.take_text());
  }
  return texts;
}

// `roles` has a letter for each column: N for readings, B to leave it out, and any other for text.
// The attribute `styles` has those of each column's numbers.
// [[Rcpp::export(rng = false)]]
Rcpp::List core_read_columns(const Rcpp::List& lines, const Rcpp::IntegerVector& numbers,
                             const std::string& roles, char decimal_mark, double blank) {
  const rt::Text text = as_text(lines["bytes"]);
  const Rcpp::IntegerVector start = lines["start"];
  const rt::Dialect dialect{Rcpp::as<char>(lines["sep"]), decimal_mark};
  Rcpp::List result(roles.size());
  std::vector<int> styles(roles.size());
  std::vector<double*> values(roles.find_last_not_of(rt::kBlank) + 1);
  const rt::Index rows = numbers.size();
  for (rt::Index i = 0; i < rt::length(values); ++i) {
    if (roles[i] == rt::kReading) values[i] = REAL(SET_VECTOR_ELT(result, i, unset_numbers(rows)));
    if (roles[i] != rt::kReading && roles[i] != rt::kBlank) result[i] = Rcpp::CharacterVector(rows);
  }
  std::size_t work = 0;
  for (rt::Index row = 0, end = start.size(); row < rows; ++row) {
    const int number = numbers.begin()[row];
    if (number < 1 || number >= end) throw std::out_of_range("no such line");
    const rt::Text line = rt::line_at(text, start.begin() + number - 1);
    if ((work += line.size() + values.size()) > rt::kPollBytes) {
      Rcpp::checkUserInterrupt();
      work = 0;
    }
    rt::LineCells cells(line, dialect.separator);
    for (rt::Index i = 0; i < rt::length(values); ++i) {
      if (values[i] != nullptr) {
        const rt::Content content = cells.take_content<true>(dialect);
        values[i][row] = content.kind == rt::kBlank ? blank : decoded(content.value);
        styles[i] |= content.style;
      } else if (roles[i] == rt::kBlank) {
        cells.take();
      } else {
        const std::string cell = cells.take_text();
        SET_STRING_ELT(result[i], row, cell.empty() ? NA_STRING : Rf_mkChar(cell.c_str()));
      }
    }
  }
  result.attr("styles") = styles;
  return result;
}
