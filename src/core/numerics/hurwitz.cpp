#include "core/numerics/hurwitz.h"

#include <array>
#include <cmath>

#include "core/base/common.h"

namespace roguetail {

// The first terms directly, and the rest by the Euler-Maclaurin formula and its derivatives.
HurwitzSum hurwitz(double alpha, double q) {
  const double s = 1 + alpha;
  std::array<double, 3> sums{};  // of the terms times 1, ln(x / q) and its square
  double taken = 0;
  double log_ratio = 0;
  double term = 1;
  while (q + taken < s + 10 && term > 1e-20) {
    sums[0] += term;
    sums[1] += term * log_ratio;
    sums[2] += term * square(log_ratio);
    log_ratio = std::log1p(++taken / q);
    term = std::exp(-s * log_ratio);
  }
  if (term > 1e-20) {
    const double x = q + taken;
    double rest = x / alpha + 0.5;
    double slope = -x / square(alpha);
    double curvature = -2 * slope / alpha;
    double factor = s / x;
    double inverses = 1 / s;
    double squares = square(inverses);
    double next = s;
    for (const double bernoulli : {1 / 12.0, -1 / 720.0, 1 / 30240.0, -1 / 1209600.0,
                                   1 / 47900160.0, -691 / 1307674368000.0}) {
      rest += bernoulli * factor;
      slope += bernoulli * factor * inverses;
      curvature += bernoulli * factor * (square(inverses) - squares);
      for (int i = 0; i < 2; ++i) {
        factor *= ++next / x;
        inverses += 1 / next;
        squares += 1 / square(next);
      }
    }
    sums[0] += term * rest;
    sums[1] += term * (log_ratio * rest - slope);
    sums[2] += term * (square(log_ratio) * rest - 2 * log_ratio * slope + curvature);
  }
  const double mean = sums[1] / sums[0];
  return {sums[0], mean, sums[2] / sums[0] - square(mean)};
}

}  // namespace roguetail
