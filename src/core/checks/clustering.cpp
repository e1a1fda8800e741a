#include "core/checks/statistics.h"

namespace roguetail {

void add_clustering(Record& out, Sample& sample, Index k) {
  if (sample.has(kCounts | kBins)) return;
  const double* const first = sample.readings().values;
  const double* const last = first + sample.readings().size;
  const double level = sample.value(1 + std::min(k, sample.size() / 10));
  Index high = 0;
  Index pairs = 0;
  Index before = 0;
  for (const double* value = first; value != last; ++value) {
    const auto now = static_cast<Index>(*value > level || *value == kInf);
    high += now;
    pairs += now & before;
    before = now;
  }
  out.set("high", real(high));
  out.set("pairs", real(pairs));
  out.set("sorted", static_cast<double>(std::is_sorted(first, last) ||
                                        std::is_sorted(first, last, std::greater<>())));
}

}  // namespace roguetail
