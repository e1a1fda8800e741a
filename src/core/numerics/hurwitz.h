// Hurwitz's zeta function, which Boost lacks.
#pragma once

namespace roguetail {

// For the law P(x) proportional to x^-(1 + alpha) on x = q, q + 1, ..., with q > 0 and alpha > 0.
struct HurwitzSum {
  double total;     // the sum of (x / q)^-(1 + alpha), which is free of underflow
  double mean;      // of ln(x / q)
  double variance;  // likewise
};
HurwitzSum hurwitz(double alpha, double q);

}  // namespace roguetail
