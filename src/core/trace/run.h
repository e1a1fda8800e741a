// The samples of one frame that lie in a window, and within the trace.
#pragma once

#include "core/trace/shape.h"

namespace roguetail {

struct Run {
  Index first;
  Index last;

  Run(const Trace& trace, double start, Window window)
      : first(std::max<Index>(0, std::llround(start + window.from))),
        last(std::min<Index>(trace.size - 1, std::llround(start + window.to))) {}
  double count() const { return real(std::max<Index>(0, last - first + 1)); }
  double sum(const Trace& trace) const {
    double total = 0;
    for (Index i = first; i <= last; ++i) total += trace[i];
    return total;
  }
  // Each is infinite if a sample is clipped.
  double most(const Trace& trace, double rail) const {
    double high = -kInf;
    for (Index i = first; i <= last; ++i) high = std::max(high, trace[i]);
    return high < rail ? high : kInf;
  }
  double swing(const Trace& trace, double level, double rail) const {
    double low = level;
    for (Index i = first; i <= last; ++i) low = std::min(low, trace[i]);
    return std::max(level - low, most(trace, rail) - level);
  }
};

}  // namespace roguetail
