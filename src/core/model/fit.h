// Maximum likelihood for the whole supercontinuum model. The method is set out in ?scg_fit.
#pragma once

#include "core/model/likelihood.h"

namespace roguetail {

struct ScgProblem {
  Assumptions given;
  double rival_shape;  // for one mode of the other pump
  double threshold;    // values up to this are censored,
  Index trim;          // and so are this many of the largest,
  double limit;        // and any that noise may have carried down from this level
  bool open_pile;      // whether those were found as a pile, which depletion may have made
};

struct ScgFit {
  Record estimates;
  Record maximum;  // of the likelihood, with no penalty
  Record groups;
  Record profile;
  Record modes_profile;  // these two are empty where the parameter is held
  Record depletion_profile;
  Record rival;   // the other pump's fit
  Record doubts;  // what other assumptions would give
};

ScgFit fit_scg(Sample& sample, const ScgProblem& problem);

}  // namespace roguetail
