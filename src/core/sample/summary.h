// Any number of values as some thousands of rows: the largest as they are, and the rest in fine
// cells. The rows depend on the values alone, not on their order or on how they were split.
#pragma once

#include "core/base/common.h"

namespace roguetail {

// The lowest and the highest value that it holds, and how many.
struct Row {
  double low;
  double high;
  Index count;
};

// Descending, and apart from each other. Users store these, so the constants in summary.cpp and the
// rule that makes the cells are a stored format.
using Summary = std::vector<Row>;

// In one pass, with no sort. Its cells are those of every other such summary.
Summary summarise(const double* values, Index n, Poll poll);

// Its cells move with the largest value, so that a change of unit changes nothing. It cannot be
// merged.
Summary summarise_in_own_unit(const double* values, Index n, Poll poll);

// The summary of the values in some summaries, or in any rows of single values, laid end to end.
Summary merge(std::vector<Row> rows);

}  // namespace roguetail
