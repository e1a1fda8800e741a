// The bounds that the order statistics give by themselves, whatever the law: the count above a
// quantile is binomial. ?tail_extrapolation says what they allow for.
#pragma once

#include <map>

#include "core/distribution/empirical.h"

namespace roguetail {

// An end is infinite where the data give none: past an upper limit any number may be missing, so
// there is then no upper end. The bounds are for true values, as a Piece's are.
class OrderBounds {
 public:
  // Both must outlive this. `z` is the normal quantile of the confidence level.
  OrderBounds(const KeptFit& fit, const Empirical& data, double z);

  Bounds quantile(double log_p) const;
  Bounds log_survival(double x) const;
  // The share whose values are not known: trimmed, or censored past the rest.
  double unknown() const { return unknown_; }

 private:
  // The independent, exact observations that the sample is worth at this share.
  double worth(double share) const;
  // The value with this share above it, or for a bin its edge on this side.
  double value_at(double share, const char* side) const;
  // The least and the most of the sample that lie above x, as shares.
  Bounds shares_above(double x) const;
  // One end of the interval of a probability, from the share that was seen. `side` is -1 or 1.
  double probability(double share, double side) const;

  const KeptFit& fit_;
  const Empirical& data_;
  double z_;
  double clustering_;  // the factor by which clusters raise the variance of a small count
  double unknown_;
  double top_;  // the top of the largest known value's range
  mutable std::map<std::array<double, 3>, double> beta_quantiles_;  // they are slow to find
};

// Where an estimate may lie: within the 95% bounds, whatever its own confidence level. And those
// have no upper end for the last few observations, where it may not stray far past the largest.
class EstimateBounds {
 public:
  EstimateBounds(const KeptFit& fit, const Empirical& data);

  Bounds quantile(double log_p) const;
  Bounds log_survival(double x) const;

 private:
  OrderBounds bounds_;
  double largest_;
  double spread_;  // from the median to there; infinite if larger values are unknown
  double free_;    // the probability below which an estimate may go anywhere
};

// The band, moved so that its estimate lies within `for_estimate` and its ends within `bounds`.
Band within(const Band& band, const Bounds& for_estimate, const Bounds& bounds);

}  // namespace roguetail
