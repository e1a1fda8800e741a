// Outliers leave one wide gap below them.
#include <cmath>

#include "core/checks/statistics.h"

namespace roguetail {

Gap widest_gap(Sample& sample, const Cells* cells, Index trim, Index k) {
  if (sample.has(kWeights | kCensoring | kUpper)) return {};
  const Index most = std::min(trim + 2 * kMinTail, k - kMinTail / 2);
  const double step = cells != nullptr ? cells->grid.step : 0;
  Index count = 0;
  double widest = 0;
  for (Index rank = trim + 1; rank <= most; ++rank) {
    const double above = sample.span(rank, rank).low;
    const double below = sample.span(rank + 1, rank + 1).high + step;
    const double gap = real(rank) * (sample.log_of(above) - sample.log_of(below));
    if (gap > widest) count = rank;
    widest = std::max(widest, gap);
  }
  if (count == 0) return {};
  // Below them, the same number of spacings whatever k is, because the outliers may have made k
  // short.
  const Index last = sample.run_end(std::min(sample.positive() - 1, count + 100));
  if (last >= sample.positive()) return {};
  const double spacings = real(last - count);
  return {count, spacings * std::log1p(widest / sample.spacings(count, last))};
}

}  // namespace roguetail
