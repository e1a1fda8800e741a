// The baseline under each pulse, from the quiet stretches of it and its neighbours.
#pragma once

#include "core/trace/run.h"

namespace roguetail {

std::vector<double> quiet_means(const Trace& trace, const std::vector<double>& starts,
                                Window quiet);

// The spread of the samples within a quiet stretch, or infinity if it is too short to tell.
double quiet_spread(const Trace& trace, const std::vector<double>& starts, Window quiet);

// The baseline drifts on for this share of a period, from a quiet stretch to its pulse.
void carry_forward(std::vector<double>& levels, double share);

inline constexpr double kStray = 4;  // errors, which noise passes once in 16,000 stretches

struct Baseline {
  std::vector<double> levels;
  double error;  // of one quiet stretch's mean

  bool strays(double mean, double level) const { return std::abs(mean - level) > kStray * error; }
};

// `means` are those of the quiet stretches, in order. If they scatter by more than `most_error`,
// the baseline itself jumps.
Baseline smooth_baseline(const std::vector<double>& means, double least_error, double most_error);

}  // namespace roguetail
