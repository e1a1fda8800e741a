// The steady beat that a trace's clear pulses keep, from which the times of all the others follow.
#pragma once

#include "core/trace/excursions.h"

namespace roguetail {

// With fewer clear pulses, a beat cannot be told from chance.
inline constexpr Index kFewestForBeat = 20;

struct Clock {
  double period = kNaN;         // the mean one, or NaN if there is no steady beat
  std::vector<double> ticks{};  // from before the first sample to after the last
};

// `period` is NaN, or roughly known.
Clock find_clock(const Trace& trace, const std::vector<Excursion>& found, double rail,
                 double period);

}  // namespace roguetail
