// What cells say of a law, whatever it is: how fast it falls across each, and the share above each.
#pragma once

#include "core/sample/cells.h"

namespace roguetail {

// The form that scaled spacings take on cells. exposure / events estimates the local gamma, and
// sums of steps do so too. An exact value has one event, and U(i) as its exposure.
struct Step {
  double events = 0;
  double exposure = 0;
  double variance = 0;  // of the events
  double drop = 0;      // in ln x
  double count = 0;     // what `events` would be with no weights

  Step& operator+=(const Step& other);
  double gamma() const { return exposure / events; }
  // The number of exact spacings that would be as precise.
  double effective() const { return events / variance * events; }
};

// A step for each untrimmed cell that lies above zero. `unrecorded` is the weight above `upper`.
std::vector<Step> steps(const Sample& sample, const Cells& cells, double unrecorded);

// For each cell, the share of the recorded law above its lower edge, by Kaplan and Meier's rule.
struct Survival {
  std::vector<double> share;
  std::vector<double> variance;  // of its logarithm
  double top;                    // the share above the first cell
};
Survival survival(const Cells& cells);

}  // namespace roguetail
