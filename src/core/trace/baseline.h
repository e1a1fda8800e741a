// The baseline under each pulse, from the quiet stretches of it and its neighbours.
#pragma once

#include "core/trace/trace.h"

namespace roguetail {

struct Baseline {
  std::vector<double> levels;
  double error;  // of one quiet stretch's mean

  bool strays(double mean, double level) const { return std::abs(mean - level) > 4 * error; }
};

// `means` are those of the quiet stretches, in order. If they scatter by more than `most_error`,
// the baseline itself jumps.
Baseline smooth_baseline(const std::vector<double>& means, double least_error, double most_error);

}  // namespace roguetail
