#pragma once

#include "core/estimators/estimator.h"

namespace roguetail {

// The mean of U(trim + 1) ... U(k), for growing k. No term is negative, so nothing cancels.
class RunningHill {
 public:
  explicit RunningHill(LogView y, Index trim = 0) : y_(y), trim_(trim), k_(trim) {}
  double operator()(Index k) {
    while (k_ < k) sum_ += y_.spacing(++k_);
    return sum_ / real(k - trim_);
  }

 private:
  LogView y_;
  Index trim_;
  Index k_;
  double sum_ = 0;
};

void hill_path(Sample& sample, Index trim, Lengths ks, Path& out);

}  // namespace roguetail
