// The mean shape of the pulses in equal frames of a trace, and the windows that follow from it.
#pragma once

#include "core/trace/trace.h"

namespace roguetail {

// One for each period or segment. A frame may reach past an end of the trace.
struct Frames {
  std::vector<double> starts;
  Index size;
  bool adjoin;  // whether each follows straight on from the last
};

struct Window {
  double from;  // in samples from a frame's start
  double to;

  double width() const { return to - from; }
};

struct PulseShape {
  std::vector<double> mean;  // 0 on the baseline, and 1 at the top
  Window half;               // above half its height
  Window whole;              // with any ringing
  Window quiet;              // where the baseline shows
};

PulseShape mean_shape(const Trace& trace, const Frames& frames, double rail);

}  // namespace roguetail
