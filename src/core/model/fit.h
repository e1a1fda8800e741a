// Maximum likelihood for the whole supercontinuum model. The method is set out in ?scg_fit.
#pragma once

#include "core/model/amplitude.h"
#include "core/numerics/least_squares.h"
#include "core/sample/sample.h"

namespace roguetail {

struct ScgProblem {
  Pump pump;
  Point fixed;       // gamma, gain, pump noise, floor and detector noise; NaN where free
  double threshold;  // values up to this are censored,
  Index trim;        // and so are this many of the largest,
  double limit;      // and any that noise may have carried down from this level
};

struct ScgFit {
  Record estimates;
  Record maximum;  // of the likelihood, with no penalty
  Record groups;
  Record profile;
  Record rival;  // the other pump's fit
};

ScgFit fit_scg(Sample& sample, const ScgProblem& problem);

}  // namespace roguetail
