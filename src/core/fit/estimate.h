// The estimate of gamma at a fit's tail length, with its interval.
#pragma once

#include "core/estimators/parametric.h"
#include "core/fit/length.h"

namespace roguetail {

struct TailEstimate {
  Length length;
  double gamma = kNaN;
  double se = kNaN;
  Bounds ends = {};
  double skew = kNaN;  // of the interval, unless it is the classical or the profile one
  double threshold = kNaN;
  Record details = {};
  std::optional<ParametricFit> law = {};  // unless it is a power law's
  // What stood in for a user's estimator, if its gamma is not positive.
  std::unique_ptr<Estimator> stand_in = {};
};

// `z` is the normal quantile of the confidence level.
TailEstimate estimate_tail(Sample& sample, const Plan& plan, Index trim, double z,
                           const Resources& resources);

// Writes the estimator's path, and gives its further columns.
Record estimate_path(Sample& sample, const Estimator& estimator, Index trim, Lengths ks,
                     double* gamma, double* se);

// `where` says at which tail lengths.
[[noreturn]] void throw_no_estimate(const Plan& plan, const std::string& where);
[[noreturn]] void throw_no_estimate(const Plan& plan, Index k);

}  // namespace roguetail
