// Two measures of a pulse's height, and the best of both.
#pragma once

#include "core/trace/run.h"

namespace roguetail {

// The highest mean of `span` samples in a row. For single ones, a smooth top is interpolated.
double highest(const Trace& trace, Run run, Index span, double baseline);

// The mean of a run, with Gaussian weights about the time at which the pulse is due.
double weighted(const Trace& trace, Run run, double due, double width);

// The highest sample is too high where noise hides the pulse. The weighted mean is not, but it
// feels the pulse's timing and shape. So the strong pulses scale that mean and show its scatter,
// and each peak gives more weight to the one that is better at its size.
void blend(std::vector<double>& peaks, const std::vector<double>& means, double noise);

}  // namespace roguetail
