// The factors by which clusters of large observations raise variances.
#pragma once

#include "core/sample/sample.h"

namespace roguetail {

class Inflation {
 public:
  // For ranks down to `deepest`.
  Inflation(Sample& sample, Index deepest);

  double of_estimate(Index rank) const { return at(estimate_, rank); }  // Hill's, down to there
  double of_share(Index rank) const { return at(share_, rank); }
  // The factors themselves, from which a pool's are made.
  const std::vector<double>& estimates() const { return estimate_; }
  const std::vector<double>& shares() const { return share_; }

 private:
  double at(const std::vector<double>& factors, Index rank) const;

  // One for each threshold, of which each has half as many observations above it as the last.
  std::vector<double> estimate_;
  std::vector<double> share_;
  double lowest_ = 0;
};

}  // namespace roguetail
