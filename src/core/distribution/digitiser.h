// Between true values and the observations that were recorded for them: on a grid, or in ties.
#pragma once

#include "core/distribution/piece.h"

namespace roguetail {

class Digitiser {
 public:
  // One that changes nothing.
  Digitiser() = default;
  // That of a fit's cells.
  explicit Digitiser(const KeptFit& fit);

  double step() const { return grid_.step; }
  // What the rounding takes off a value, on average.
  double mean_loss() const { return rounding_.shift * grid_.step; }
  // The true value that is exceeded exactly when an observation exceeds x.
  double true_value(double x) const;
  double observed(double value) const;
  // The ends move outward to the next possible observation, so that they cover the true value too.
  Band observed(const Band& values) const;

 private:
  // The tied cell that a true value lies in, or -1.
  Index tie_at(double value) const;

  Grid grid_;
  Rounding rounding_;
  double smallest_ = -kInf;
  Column tied_;  // the cells that record one value for a whole range, ascending
  Column low_;
  Column high_;
};

}  // namespace roguetail
