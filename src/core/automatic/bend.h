// Real tails also leave a power law toward the top. This is how far they depart there from the
// default's trend. ?tail_extrapolation sets out the method.
#pragma once

#include "core/base/common.h"

namespace roguetail {

// bench/tune-default.R fits these. distribution/curve_tail.cpp holds their values.
struct BendPrior {
  double slope;   // of ln(local gamma) on -ln(share), in a tail that bends
  double spread;  // of that slope
  double odds;    // of a bend, before the residuals are seen
  double body;    // a block may leave the bend by this much of -ln(1 - share)
};

// A block of the modelled range, less the trend. `depth` is -ln(share).
struct Residual {
  double depth;
  double value;
  double variance;
};

struct Moments {
  double mean = 0;
  double variance = 0;
};

// An average over tails that do not bend, and tails that do, more or less smoothly.
class Bend {
 public:
  // The residuals run from the top down.
  Bend(std::vector<Residual> residuals, const BendPrior& prior);

  // The departure in ln(local gamma). Far above the data it dies away.
  Moments at(double depth) const;

 private:
  std::vector<Residual> residuals_;
  std::vector<Moments> levels_;
  Moments slope_;  // at the top
  double covariance_ = 0;
};

}  // namespace roguetail
