// What can be told of a trace before its pulses are found.
#pragma once

#include "core/trace/trace.h"

namespace roguetail {

// By a third moment, which a slow drift leaves alone. A symmetric wave does not.
bool points_down(const Trace& trace);

// The level at which the digitiser clips the pulses, or infinity.
double find_rail(const Trace& trace);

struct Noise {
  double rounding;  // what the digitiser alone gives
  double fine;      // from sample to sample, where the trace is quietest
  double spread;    // of the lowest samples, which takes in a noise that is slow
  bool rests;       // whether those lie about a baseline, and are not an oscillation's troughs

  double level() const { return rests ? spread : fine; }
};
Noise find_noise(const Trace& trace);

}  // namespace roguetail
