// A file's text as lines of cells. One scan decides what every line is, at any size.
#pragma once

#include <functional>

#include "core/base/common.h"
#include "core/text/cell.h"

namespace roguetail {

// What lines that are written alike have in common.
struct Form {
  std::string pattern;  // a letter for each cell, or "#" for a line that is left out
  int style = 0;
  int count = 0;
};

struct Scan {
  std::vector<Form> forms;
  std::vector<int> form;   // by line, counted from 1
  std::vector<int> start;  // by line, and then the end of the text
};

// A line ends with LF, CR LF or CR. Where a quoted cell runs on, its first line takes in the others
// and they are empty. A glance sees the first lines and a few stretches of the rest.
Scan scan_lines(Text text, char separator, Index skip, bool glance, Poll poll);

// Some lines of a text that has been scanned.
struct Rows {
  Text text;
  char separator;
  const int* start;
  const int* numbers;  // counted from 1
  Index size;

  // Without its line ending.
  Text operator[](Index row) const;
};

// Where a column's cells go: to `numbers`, to `words`, or with neither, nowhere.
struct ColumnTarget {
  double* numbers = nullptr;
  std::function<void(Index row, Text cell)> words;
};

// `missing` stands for a cell with no value.
void read_columns(const Rows& rows, const std::vector<ColumnTarget>& columns, char decimal_mark,
                  double missing, Poll poll);

}  // namespace roguetail
