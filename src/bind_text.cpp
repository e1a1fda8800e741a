// Bindings for the file reader. `lines` is what scan_lines() in R returns.
#include <fstream>

#include "convert.h"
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

rt::Rows as_rows(const Rcpp::List& lines, const Rcpp::IntegerVector& numbers) {
  const Rcpp::IntegerVector start = lines["start"];
  const auto absent = [end = start.size()](int number) { return number < 1 || number >= end; };
  if (std::any_of(numbers.begin(), numbers.end(), absent)) throw std::out_of_range("no such line");
  return {as_text(lines["bytes"]), Rcpp::as<char>(lines["sep"]), start.begin(), numbers.begin(),
          numbers.size()};
}

// Control characters become spaces: R's strings cannot hold a zero byte.
std::string printable(rt::Text text) {
  std::string shown(text);
  for (char& c : shown) c = static_cast<unsigned char>(c) < ' ' ? ' ' : c;
  return shown;
}

Rcpp::List styles_of(const std::vector<rt::Form>& forms) {
  const auto having = [&forms](rt::Style style) {
    return Rcpp::LogicalVector::import_transform(
        forms.begin(), forms.end(),
        [style](const rt::Form& form) { return (form.style & style) != 0; });
  };
  return Rcpp::List::create(
      Named("point") = having(rt::kPoint), Named("comma") = having(rt::kComma),
      Named("point_or_group") = having(rt::kPointOrGroup),
      Named("comma_or_group") = having(rt::kCommaOrGroup),
      Named("comma_groups") = having(rt::kCommaGroups),
      Named("point_groups") = having(rt::kPointGroups), Named("spaced") = having(rt::kSpaced),
      Named("summary") = having(rt::kSummary), Named("zeros") = having(rt::kZeros),
      Named("open_quote") = having(rt::kOpenQuote));
}

}  // namespace

// The first `size` bytes, or NULL if they cannot be read. readBin() takes three times as long, and
// cannot be interrupted.
// [[Rcpp::export(rng = false)]]
SEXP core_read_file(const std::string& path, double size) {
  constexpr rt::Index kPiece = 1 << 24;
  auto bytes = unset_vector<Rcpp::RawVector>(as_index(size));
  std::ifstream file(path, std::ios::binary);
  for (rt::Index done = 0; file && done < bytes.size(); done += kPiece) {
    Rcpp::checkUserInterrupt();
    file.read(reinterpret_cast<char*>(bytes.begin()) + done, std::min(kPiece, bytes.size() - done));
  }
  return file ? static_cast<SEXP>(bytes) : R_NilValue;
}

// [[Rcpp::export(rng = false)]]
Rcpp::List core_scan_lines(const Rcpp::RawVector& bytes, char separator, int skip, bool glance) {
  const rt::Scan scan =
      rt::scan_lines(as_text(bytes), separator, skip, glance, Rcpp::checkUserInterrupt);
  std::vector<std::string> patterns;
  std::vector<int> counts;
  for (const rt::Form& form : scan.forms) {
    patterns.push_back(form.pattern);
    counts.push_back(form.count);
  }
  return Rcpp::List::create(Named("patterns") = patterns, Named("counts") = counts,
                            Named("styles") = styles_of(scan.forms),
                            Named("form") = as_integers(scan.form),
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

// A zero byte shows as ASCII's character for one that cannot be shown.
// [[Rcpp::export(rng = false)]]
std::vector<std::string> core_line_texts(const Rcpp::List& lines,
                                         const Rcpp::IntegerVector& numbers) {
  const rt::Rows rows = as_rows(lines, numbers);
  std::vector<std::string> texts;
  for (rt::Index row = 0; row < rows.size; ++row) {
    std::string& text = texts.emplace_back(rows[row]);
    std::replace(text.begin(), text.end(), '\0', '\x1A');
  }
  return texts;
}

// [[Rcpp::export(rng = false)]]
std::vector<std::string> core_split_cells(const Rcpp::RawVector& line, char separator) {
  std::vector<std::string> texts;
  for (rt::LineCells cells(as_text(line), separator); !cells.done();) {
    texts.push_back(printable(cells.take()));
  }
  return texts;
}

// `roles` has a letter for each column: N for readings, B to leave it out, and any other for text.
// [[Rcpp::export(rng = false)]]
Rcpp::List core_read_columns(const Rcpp::List& lines, const Rcpp::IntegerVector& numbers,
                             const std::string& roles, char decimal_mark) {
  const rt::Rows rows = as_rows(lines, numbers);
  Rcpp::List result(roles.size());
  std::vector<rt::ColumnTarget> columns(roles.find_last_not_of(rt::kBlank) + 1);
  for (rt::Index i = 0; i < rt::length(columns); ++i) {
    if (roles[i] == rt::kReading) {
      columns[i].numbers = REAL(SET_VECTOR_ELT(result, i, unset_numbers(rows.size)));
    } else if (roles[i] != rt::kBlank) {
      SEXP words = SET_VECTOR_ELT(result, i, Rcpp::CharacterVector(rows.size));
      columns[i].words = [words](rt::Index row, rt::Text cell) {
        SET_STRING_ELT(words, row, cell.empty() ? NA_STRING : Rf_mkChar(printable(cell).c_str()));
      };
    }
  }
  rt::read_columns(rows, columns, decimal_mark, NA_REAL, Rcpp::checkUserInterrupt);
  return result;
}
