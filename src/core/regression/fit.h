// A regression's estimates and their covariance. ?tail_regression_method sets out the method.
#pragma once

#include "core/regression/threshold.h"

namespace roguetail {

// What the errors allow for, beside weights.
struct Allowances {
  const int* stretches = nullptr;  // for clusters: each row's stretch of the record, from 0
  double gamma_factor = 1;         // for a bias: on the variance of the mean gamma,
  double answer_factor = 1;        // the same for quantiles and probabilities,
  double answer_shift = 0;  // and how far their intervals' middle moves, in its standard errors
};

// `curve` is the one that the rows' thresholds lie on, or null if they were given.
//
// The result has a part for each LinearPart, with its `coefficients` and two matrices of loadings
// on the fit's independent `errors`. Those for `answers` are at the thresholds as they are, and
// have a `middle` for those errors. Those for the `parameters`, and the `covariance` of the first
// three parts, also allow for the curve's own error. `degrees` is twice what those coefficients
// gain in log-likelihood by chance. Weights and clusters raise their variances by `inflation` on
// average, and those of a change to all rows by `scale_inflation` and `rate_inflation`.
Record fit_regression(const Rows& rows, const ThresholdCurve* curve, const Allowances& allowances,
                      Poll poll);

}  // namespace roguetail
