// The second-order parameters: U(i) has mean gamma (1 + b (i / m)^-rho), to first order.
#pragma once

#include "core/sample/sample.h"

namespace roguetail {

struct SecondOrder {
  double rho;
  double b;

  // The relative bias of the mean of U(trim + 1) ... U(k), in a sample of m values.
  double hill_bias(Index k, Index trim, Index m) const;
};

// Throws where the data are too few or too tied to give finite values.
SecondOrder second_order(Sample& sample, Index trim);

}  // namespace roguetail
