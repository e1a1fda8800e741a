// The resampling that the double-bootstrap selectors share.
#pragma once

#include "core/selectors/selector.h"

namespace roguetail {

// Adds one resample's squared statistic at each k to sums[k]. It may overwrite the resample,
// which holds descending logarithms from index 0.
using Criterion = std::function<void(double* resample, double* sums)>;

struct DoubleBootstrap {
  Index k1;
  Index k2;
};

// For resamples of n1 and of n2 values, the k from 2 up that minimises the mean criterion.
// Keeps the evidence in `result`.
DoubleBootstrap double_bootstrap(const Problem& problem, Index n1, Index n2, Index resamples,
                                 const std::function<Criterion(Index size)>& criterion_for,
                                 Selection& result);

// 1 / k at index k, for k < size. Multiplying by these is much quicker than dividing.
std::vector<double> reciprocals(Index size);

}  // namespace roguetail
