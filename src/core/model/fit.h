// Maximum likelihood for the whole supercontinuum model. The method is set out in ?scg_fit.
#pragma once

#include "core/model/likelihood.h"

namespace roguetail {

// A further run of a sweep, with its pump's power as a share of the first run's.
struct WeakerRun {
  Sample* sample;
  double power;
};

struct ScgProblem {
  Assumptions given;
  double other_shape;  // for one mode of the other pump
  double threshold;    // values up to this are censored,
  Index trim;          // and so are this many of the largest,
  double limit;        // and any that noise may have carried down from this value
  bool open_pile;      // whether those were found as a pile, which depletion may have made
  std::vector<WeakerRun> weaker{};  // in falling order. They share the first run's limit.
};

// The parts are the `estimates`; the likelihood's `maximum`, with no penalty; the `groups` of
// each run; the `profile` of gamma, and `other_profiles` of the modes and the depletion where those
// are free; the `other_pump`'s fit; and what `alternatives` to the assumptions would give.
Record fit_scg(Sample& sample, const ScgProblem& problem);

}  // namespace roguetail
