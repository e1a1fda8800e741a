// A raw trace, turned so that its pulses point up, and what is taken from it.
#pragma once

#include <cmath>

#include "core/base/record.h"

namespace roguetail {

struct Trace {
  const double* samples;
  Index size;
  double scale;  // a power of two that keeps sums and cubes in range; negative turns it over
  Poll poll;
  const std::vector<Index>* gaps = nullptr;  // the samples that were not recorded, in order

  double operator[](Index i) const { return samples[i] * scale; }
  bool has_gap(double from, double to) const {
    if (gaps == nullptr) return false;
    const auto next = std::lower_bound(gaps->begin(), gaps->end(), std::llround(from));
    return next != gaps->end() && *next <= std::llround(to);
  }
  void poll_at(Index step) const { poll_in_loop(poll, step); }
};

inline Bounds range_of(const Trace& trace, double without = kNaN) {
  Bounds range{kInf, -kInf};
  for (Index i = 0; i < trace.size; ++i) {
    if (trace[i] != without)
      range = {std::min(range.low, trace[i]), std::max(range.high, trace[i])};
  }
  return range;
}

// All in the trace's scaled unit. Times count samples from 0.
struct Pulses {
  std::vector<double> time;
  std::vector<double> value;  // over the baseline; infinite if clipped
  std::vector<double> baseline;
  std::vector<double> hidden;  // the pulses that the wake of a larger one covered, counted from 0
  double noise = kNaN;
  Record shape;  // the mean pulse and the windows on it; empty without a period
};

// A step that takes about `most` of `count` items, which is enough for a quantile of them all.
inline std::size_t stride_for(std::size_t count, std::size_t most) { return 1 + count / most; }
inline constexpr std::size_t kEnoughPulses = 200000;

// The value with this share of the others below it. It reorders them, and they must not be empty.
inline double quantile_of(std::vector<double>& values, double share) {
  const auto place = values.begin() + std::llround(share * real(length(values) - 1));
  std::nth_element(values.begin(), place, values.end());
  return *place;
}

}  // namespace roguetail
