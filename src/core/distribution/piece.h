// The two pieces of a fit's distribution: the fitted tail, and the data below its threshold.
#pragma once

#include "core/distribution/kept.h"

namespace roguetail {

// The normal quantile of a 95% interval.
inline constexpr double kUsualZ = 1.959963984540054;

// An estimate, and the lower and the upper end of its interval.
using Band = std::array<double, 3>;

// The band whose element i is f(i).
template <typename F>
Band each_end(const F& f) {
  return {f(0), f(1), f(2)};
}

// As std::min() and std::max(), but an unknown value in either place gives an unknown result.
inline double least(double a, double b) { return std::isnan(b) || b < a ? b : a; }
inline double greatest(double a, double b) { return std::isnan(b) || b > a ? b : a; }

// The first of the values, and the range of them all.
inline Band envelope(const Column& values) {
  Band band{values[0], values[0], values[0]};
  for (const double value : values)
    band = {band[0], least(band[1], value), greatest(band[2], value)};
  return band;
}

// Joins two independent errors: that of a band, and the estimate at the ends of another interval.
inline Band in_quadrature(const Band& band, const Bounds& other) {
  const auto [centre, low, high] = band;
  if (std::isinf(centre)) return band;
  return {centre, centre - std::hypot(low - centre, other.low - centre),
          centre + std::hypot(high - centre, other.high - centre)};
}

// Both functions are for true values, before any rounding. They give NaN where nothing is known.
class Piece {
 public:
  virtual ~Piece() = default;
  virtual Band log_survival(double x) const = 0;
  // The value that is exceeded with probability exp(log_p).
  virtual Band quantile(double log_p) const = 0;
};

class FittedTail : public Piece {
 public:
  double threshold = kNaN;
  double log_share = kNaN;  // ln P(X > threshold)
  Band unrecorded{};        // observations above an upper limit, for each recorded one
  Band index{};             // the extreme value index of the far end
  // For a law that ends far out, ln of the probability at which it nears that end.
  double log_end = kNaN;
};

// `z` is the normal quantile of the confidence level. A `z` of 0 saves the work of the intervals.

// Weissman's extrapolation by the fit's law, from the threshold.
std::unique_ptr<FittedTail> law_tail(const KeptFit& fit, double z, Outline outline);
// The posterior's quantile curve: see ?tail_extrapolation.
struct Posterior;
std::unique_ptr<FittedTail> curve_tail(const KeptFit& fit, const Posterior& posterior, double z);
// The fit's law for the estimate, and the posterior for the interval.
std::unique_ptr<FittedTail> law_within_curves(const KeptFit& fit, const Posterior& posterior,
                                              double z);
// The supercontinuum model, without the detector's limit.
std::unique_ptr<FittedTail> model_tail(const KeptFit& fit, double z, Poll poll);

}  // namespace roguetail
