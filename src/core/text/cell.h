// What one cell of an instrument's file holds.
#pragma once

#include <string>
#include <string_view>

namespace roguetail {

using Text = std::string_view;

// The letters of a line's pattern. Over-range markers and NA are readings too.
enum CellKind : char {
  kBlank = 'B',
  kReading = 'N',
  kDate = 'D',     // or a time of day
  kDamaged = 'X',  // begins as a number, and is none
  kWords = 'T'
};

// How a reading is written. R/read-numbers.R has the same bits.
enum Style : int {
  kPoint = 1,         // 1.5
  kComma = 2,         // 1,5
  kPointOrGroup = 4,  // 1.234
  kCommaOrGroup = 8,  // 1,234
  kCommaGroups = 16,  // 1,234.5 or 1,234,567
  kPointGroups = 32,  // 1.234,5 or 1.234.567
  kWhole = 64,        // 15
  kSpeltOut = 128     // Over, NaN
};

struct Content {
  CellKind kind;
  int style;
};

// The cell has no padding and no quotes.
Content classify(Text cell);

// Appends a reading in the one form that the parser is given: a decimal point, Inf or NaN.
void append_reading(Text cell, char decimal_mark, std::string& out);

}  // namespace roguetail
