// A file's text as lines of cells. A line ends with LF, CR LF or CR.
#pragma once

#include "core/base/common.h"
#include "core/text/cell.h"

namespace roguetail {

inline constexpr std::size_t kLongestLine = 1000000;

// A separator of ' ' stands for any run of spaces and tabs. Cells lose padding and quotes.
void split_cells(Text line, char separator, std::vector<Text>& cells);

struct Scan {
  std::vector<std::string> patterns;  // a letter for each cell, or "#" for a comment
  std::vector<int> pattern;           // by line, counted from 1
  std::vector<int> style;             // by line: the styles of its readings, combined
};

Scan scan_lines(Text text, char separator, Poll poll);

// The lines with these ascending numbers.
std::vector<Text> pick_lines(Text text, const std::vector<int>& numbers);

// Those lines as a tab-separated table. `roles` has a letter for each column: N for readings, B to
// leave it out, and any other for text.
std::string plain_table(Text text, const std::vector<int>& numbers, char separator, Text roles,
                        char decimal_mark, Poll poll);

}  // namespace roguetail
