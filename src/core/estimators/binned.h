// The binning and the standard error that the two histogram estimators share.
#pragma once

#include "core/estimators/estimator.h"

namespace roguetail {

struct Bin {
  double position;   // ln of the bin's centre, up to a constant
  double share;      // of the untrimmed values
  double influence;  // derivative of the fitted decay rate in the share; set by decay()
};

class BinnedEstimator : public Estimator {
 public:
  BinnedEstimator(const Record& settings, bool linear);
  Index fewest() const final { return 3; }
  void path(Sample& sample, Index trim, Lengths ks, Path& out) const final;

 private:
  // B in share = A exp(-B position), from two or more bins that are not empty.
  virtual double decay(std::vector<Bin>& bins) const = 0;
  void fill(const Sample& sample, LogView y, Index trim, Index k, std::vector<Bin>& bins) const;

  double bins_;  // NaN chooses the number from k
  bool linear_;
};

}  // namespace roguetail
