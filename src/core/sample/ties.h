// Scaled spacings that stay meaningful on rounded or digitised data.
#pragma once

#include "core/sample/sample.h"

namespace roguetail {

// The ranks that share one value. A tied value stands for a range, which ends halfway to each
// neighbour. Without ties a cell is one rank, `mean` is U(i), and `weight` is 1.
struct Cell {
  Index last;     // its last rank
  double mean;    // estimates the mean of U over its ranks
  double weight;  // the number of exact spacings that would be as precise
};

// Reads cells downward from rank trim + 1. The run that holds the view's last value has no lower
// end, and is never read.
class CellReader {
 public:
  CellReader(LogView y, Index trim) : y_(y), rank_(trim), edge_(y(trim + 1)) {}

  bool next(Cell& cell) {
    const Index i = rank_ + 1;
    if (i + 2 > y_.size() || y_(i) == y_(i + 1) || y_(i + 1) == y_(i + 2)) return next_tied(cell);
    cell = {i, real(i) * (edge_ - y_(i + 1)), 1};
    edge_ = y_(i + 1);
    rank_ = i;
    return true;
  }

 private:
  bool next_tied(Cell& cell);

  LogView y_;
  Index rank_;
  double edge_;
};

}  // namespace roguetail
