#include "core/sample/ties.h"

#include <cmath>

namespace roguetail {

bool CellReader::next_tied(Cell& cell) {
  Index last = rank_ + 1;
  if (last >= y_.size()) return false;
  double harmonic = 1 / real(last);
  double squares = square(harmonic);
  while (last < y_.size() && y_(last + 1) == y_(last)) {
    const double inverse = 1 / real(++last);
    harmonic += inverse;
    squares += square(inverse);
  }
  if (last == y_.size()) return false;

  const double below = y_(last + 1);
  const bool tied = last > rank_ + 1 || (last + 2 <= y_.size() && y_(last + 2) == below);
  const double edge = tied ? y_(last) + std::log1p(std::expm1(below - y_(last)) / 2) : below;
  // The drop across the cell is the sum of U(i) / i.
  cell = {last, (edge_ - edge) / harmonic, square(harmonic) / squares};
  edge_ = edge;
  rank_ = last;
  return true;
}

}  // namespace roguetail
