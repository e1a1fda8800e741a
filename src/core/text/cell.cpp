#include "core/text/cell.h"

#include <algorithm>
#include <array>

namespace roguetail {
namespace {

constexpr std::array<Text, 17> kOverRange{
    "over",      "ol",       "ovl",      "ovld",      "ovf",         "ovfl",
    "ovr",       "overflow", "overload", "overrange", "outofrange",  "sat",
    "saturated", "inf",      "infinity", "1#inf",     "\xE2\x88\x9E"};
constexpr std::array<Text, 3> kUnderRange{"under", "underrange", "underflow"};
constexpr std::array<Text, 6> kMissing{"na", "nan", "n/a", "#n/a", "null", "1#qnan"};

bool is_digit(char c) { return c >= '0' && c <= '9'; }
bool is_exponent(char c) { return c == 'e' || c == 'E' || c == 'd' || c == 'D'; }

// Removes a leading sign, the typographic minus too, and says whether it was a minus.
bool take_sign(Text& cell) {
  if (cell.empty() || is_digit(cell[0])) return false;
  const std::size_t minus = cell[0] == '-' ? 1 : cell.substr(0, 3) == "\xE2\x88\x92" ? 3 : 0;
  cell.remove_prefix(cell[0] == '+' ? 1 : minus);
  return minus > 0;
}

std::size_t take_digits(Text& cell) {
  std::size_t count = 0;
  while (count < cell.size() && is_digit(cell[count])) ++count;
  cell.remove_prefix(count);
  return count;
}

bool is_exponent_or_end(Text rest) {
  if (rest.empty()) return true;
  if (!is_exponent(rest[0])) return false;
  rest.remove_prefix(1);
  take_sign(rest);
  return take_digits(rest) > 0 && rest.empty();
}

// What follows the first group of three digits, which `mark` led.
int grouped_style(Text rest, char mark) {
  while (!rest.empty() && rest[0] == mark) {
    rest.remove_prefix(1);
    if (take_digits(rest) != 3) return 0;
  }
  if (!rest.empty() && rest[0] == (mark == ',' ? '.' : ',')) {
    rest.remove_prefix(1);
    if (take_digits(rest) == 0) return 0;
  }
  if (!rest.empty()) return 0;
  return mark == ',' ? kCommaGroups : kPointGroups;
}

// The style of an unsigned number, or 0 if it is none.
int number_style(Text rest) {
  const bool leading_zero = !rest.empty() && rest[0] == '0';
  const std::size_t whole = take_digits(rest);
  if (rest.empty() || (rest[0] != '.' && rest[0] != ',')) {
    return whole > 0 && is_exponent_or_end(rest) ? kWhole : 0;
  }
  const char mark = rest[0];
  rest.remove_prefix(1);
  const std::size_t fraction = take_digits(rest);
  if (fraction == 3 && whole >= 1 && whole <= 3 && !leading_zero) {
    if (rest.empty()) return mark == '.' ? kPointOrGroup : kCommaOrGroup;
    if (!is_exponent(rest[0])) return grouped_style(rest, mark);
  }
  if (!is_exponent_or_end(rest)) return 0;
  if (mark == '.') return whole + fraction > 0 ? kPoint : 0;
  return whole > 0 && fraction > 0 ? kComma : 0;
}

// "Inf", "-Inf" or "NaN" for a word that stands for a reading, or nothing.
Text spelt_out(Text cell, bool negative) {
  if (cell.size() > 16) return {};
  std::string word;
  for (const char c : cell) {
    if (Text(" -_.*<>()").find(c) != Text::npos) continue;
    word += c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
  }
  const auto among = [&word](const auto& words) {
    return std::find(words.begin(), words.end(), word) != words.end();
  };
  if (among(kOverRange)) return negative ? "-Inf" : "Inf";
  if (among(kUnderRange)) return "-Inf";
  return among(kMissing) ? "NaN" : Text();
}

// A lone sign or point, a spreadsheet's error, or full-width digits.
bool stands_for_number(Text cell) {
  for (const Text error : {"", ".", "#DIV/0!", "#VALUE!", "#NUM!", "#REF!", "#NAME?"}) {
    if (cell == error) return true;
  }
  return cell >= "\xEF\xBC\x90" && cell < "\xEF\xBC\x9A";
}

bool is_date(Text cell) {
  if (cell.find_first_not_of("0123456789:/-+., TZAPM") != Text::npos) return false;
  const auto count = [cell](char c) { return std::count(cell.begin(), cell.end(), c); };
  const bool dotted = count('.') == 2 && cell.size() == 10 && cell[2] == '.' && cell[5] == '.';
  return count(':') > 0 || count('/') == 2 || count('-') >= 2 || dotted;
}

}  // namespace

Content classify(Text cell) {
  if (cell.empty()) return {kBlank, 0};
  const bool negative = take_sign(cell);
  if (const int style = number_style(cell)) return {kReading, style};
  if (!spelt_out(cell, negative).empty()) return {kReading, kSpeltOut};
  if (stands_for_number(cell)) return {kDamaged, 0};
  if (!is_digit(cell[0]) && !(cell[0] == '.' && is_digit(cell[1]))) return {kWords, 0};
  if (is_date(cell)) return {kDate, 0};
  // "1000 samples" is a remark, and "12 mV" a number gone wrong.
  const std::size_t space = cell.find(' ');
  return {space != Text::npos && cell.size() - space > 4 ? kWords : kDamaged, 0};
}

void append_reading(Text cell, char decimal_mark, std::string& out) {
  const bool negative = take_sign(cell);
  if (number_style(cell) == 0) {
    out += spelt_out(cell, negative);
    return;
  }
  if (negative) out += '-';
  for (const char c : cell) {
    if (c == '.' || c == ',') {
      if (c == decimal_mark) out += '.';
    } else {
      out += is_exponent(c) ? 'e' : c;
    }
  }
}

}  // namespace roguetail
