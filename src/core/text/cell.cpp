#include "core/text/cell.h"

#include <array>
#include <initializer_list>

#include "core/base/common.h"

namespace roguetail {
namespace {

constexpr std::size_t kLongestDate = 64;   // so that each class of its characters fits a byte
constexpr unsigned kFewestDateDigits = 8;  // a day, a year and a time, where the month is a name
constexpr std::size_t kLongestUnit = 3;    // bytes; a longer word after a number makes a remark

bool among(Text word, std::initializer_list<Text> words) {
  return std::find(words.begin(), words.end(), word) != words.end();
}

// What a word means, whatever its case and punctuation. A colon stays: "Overflow:" is a label.
Content word_content(Text cell, bool negative) {
  std::array<char, 16> letters{};
  std::size_t size = 0;
  for (const char c : cell.size() > letters.size() ? Text() : cell) {
    if (c < 'a' && Text(" -_.*<>()").find(c) != Text::npos) continue;
    letters[size++] = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
  }
  const Text word(letters.data(), size);
  if (among(word,
            {"over", "ol", "ovl", "ovld", "ovf", "ovfl", "ovr", "overflow", "overload", "overrange",
             "outofrange", "sat", "saturated", "inf", "infinity", "1#inf", "\xE2\x88\x9E"})) {
    return {kReading, 0, negative ? -kInf : kInf};
  }
  if (among(word, {"under", "underrange", "underflow"})) return {kReading, 0, -kInf};
  if (among(word, {"na", "nan", "n/a", "#n/a", "null", "1#qnan"})) return {kReading, 0, kNaN};
  const bool summary = among(
      word.substr(0, word.find_last_not_of(':') + 1),
      {"total",   "totals", "subtotal", "grandtotal", "sum", "summe",      "gesamt", "somme",
       "suma",    "totale", "mean",     "average",    "avg", "mittelwert", "median", "max",
       "maximum", "min",    "minimum",  "sd",         "std", "stdev",      "stddev", "count"});
  return {kWords, summary ? kSummary : 0, kNaN};
}

// A lone sign or point, a spreadsheet's error, or full-width digits.
bool stands_for_number(Text cell) {
  return among(cell, {"", ".", "#DIV/0!", "#VALUE!", "#NUM!", "#REF!", "#NAME?", "#NULL!",
                      "#SPILL!", "#CALC!"}) ||
         (cell >= "\xEF\xBC\x90" && cell < "\xEF\xBC\x9A");
}

bool is_date(Text cell) {
  static constexpr auto kClasses = [] {
    std::array<std::uint64_t, 256> classes{};
    for (std::uint64_t& others : classes) others = 1;
    for (const char c : Text("+, TZAPM")) classes[static_cast<unsigned char>(c)] = 0;
    for (const char c : Text("0123456789")) classes[static_cast<unsigned char>(c)] = 1U << 8U;
    unsigned shift = 8;
    for (const char c : Text(":/-.")) {
      classes[static_cast<unsigned char>(c)] = std::uint64_t{1} << (shift += 8);
    }
    return classes;
  }();
  if (cell.size() > kLongestDate) return false;
  // A byte of the sum counts each class of character.
  std::uint64_t sum = 0;
  for (const char c : cell) sum += kClasses[static_cast<unsigned char>(c)];
  enum Class : unsigned { kOthers, kDigits, kColons, kSlashes, kDashes, kPoints };
  const auto count = [sum](Class which) { return (sum >> (8 * which)) & 0xFFU; };
  // A month's or a zone's name needs a whole date and time around it.
  if (count(kOthers) > 0) return count(kColons) > 0 && count(kDigits) >= kFewestDateDigits;
  const bool dotted = count(kPoints) == 2 && cell.size() == 10 && cell[2] == '.' && cell[5] == '.';
  return count(kColons) > 0 || count(kSlashes) == 2 || count(kDashes) >= 2 || dotted;
}

// A space, a tab, a zero byte or an end-of-file mark. No-break spaces pad too.
bool is_padding(char c) { return c == ' ' || c == '\t' || c == '\0' || c == '\x1A'; }

Text trimmed(Text text) {
  while (!text.empty()) {
    const bool wide = text[0] == '\xC2' && starts_with(text, "\xC2\xA0");
    if (!wide && !is_padding(text[0]) && text[0] != '\xA0') break;
    text.remove_prefix(wide ? 2 : 1);
  }
  while (!text.empty()) {
    const bool wide = text.size() > 1 && text.back() == '\xA0' && text[text.size() - 2] == '\xC2';
    if (!wide && !is_padding(text.back())) break;
    text.remove_suffix(wide ? 2 : 1);
  }
  return text;
}

}  // namespace

Content content_of(Text cell, char decimal_mark) {
  if (cell.empty()) return {kBlank, 0, kNaN};
  const Text whole = cell;
  const char* end = cell.data() + cell.size();
  if (Numeral numeral(cell.data(), end, '\0'); numeral.found() && numeral.end() == end) {
    return {kReading, numeral.style(), numeral.value(decimal_mark)};
  }
  cell.remove_prefix(sign_length(cell));
  const bool negative = cell.size() < whole.size() && whole[0] != '+';
  const bool numeric = !cell.empty() && is_digit(cell[cell[0] == '.' && cell.size() > 1 ? 1 : 0]);
  if (numeric && is_date(cell)) return {kDate, 0, kNaN};
  if (among(whole, {"*", "--", "---", "\xE2\x80\x93", "\xE2\x80\x94"})) return {kDash, 0, kNaN};
  if (stands_for_number(cell)) return {kDamaged, 0, kNaN};
  const Content word = word_content(cell, negative);
  if (word.kind == kReading || !numeric) return word;
  // "1000 samples" is a remark, and "12 mV" a number gone wrong.
  const std::size_t space = cell.find(' ');
  return {space != Text::npos && cell.size() - space - 1 > kLongestUnit ? kWords : kDamaged, 0,
          kNaN};
}

bool is_comment(Text line, char separator) {
  line = trimmed(line);
  if (line.empty() || line[0] == separator) return false;
  return Text("#%!;").find(line[0]) != Text::npos || starts_with(line, "//");
}

Text LineCells::take() {
  Text rest = between(past_spaces(at_), end_);
  if (separator_ == ' ') rest = trimmed(rest);
  std::size_t end = 0;
  if (!rest.empty() && rest[0] == '"') {
    std::size_t close = rest.find('"', 1);
    while (close != Text::npos && starts_with(rest.substr(close), "\"\"")) {
      close = rest.find('"', close + 2);
    }
    open_ = open_ || close == Text::npos;
    if (close != Text::npos) end = close;
  }
  end = separator_ == ' ' ? rest.find_first_of(" \t", end) : rest.find(separator_, end);
  const Text cell = trimmed(rest.substr(0, end));
  done_ = end == Text::npos;
  at_ = done_ ? end_ : rest.data() + end + 1;
  const bool quoted = cell.size() > 1 && cell.front() == '"' && cell.back() == '"';
  return quoted ? trimmed(cell.substr(1, cell.size() - 2)) : cell;
}

}  // namespace roguetail
