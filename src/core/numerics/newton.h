// The maximum of a likelihood with one positive parameter.
#pragma once

#include <cmath>

#include "core/base/common.h"

namespace roguetail {

struct Score {
  double slope;        // of the log-likelihood
  double information;  // minus the derivative of that
};

// Where score(x).slope falls through zero, by Newton's method within a shrinking bracket. It is NaN
// if there is no such x above `least`.
template <typename ScoreAt>
double solve_score(const ScoreAt& score, double start, double least = 0) {
  // Newton's steps can swing between two kinks, so after this many the bracket is halved.
  constexpr int kNewtonSteps = 30;
  double low = 0;
  double high = kInf;
  double x = start;
  for (int step = 0; step < 200 && x > least && x < kInf; ++step) {
    const Score here = score(x);
    (here.slope > 0 ? low : high) = x;
    const double next = x + here.slope / here.information;
    if (std::abs(next - x) <= 1e-8 * x) return next;
    if (high - low <= 1e-10 * x) return x;
    const bool trusted = step < kNewtonSteps && next > low && next < high;
    x = trusted ? next : high < kInf ? low / 2 + high / 2 : 2 * x;
  }
  return kNaN;
}

}  // namespace roguetail
