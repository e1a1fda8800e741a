// A regression's two likelihoods: of the sizes of the exceedances, and of which rows they are.
#pragma once

#include "core/regression/linear_likelihood.h"
#include "core/regression/threshold.h"

namespace roguetail {

// A shape's likelihood has no maximum from -1 down, so a penalty keeps it near this or above.
inline constexpr double kLeastShape = -0.9;

// It predicts the location, ln(scale) and the shape. Weights are in effective observations.
class TailPart {
 public:
  // The rows must outlive this.
  TailPart(const Rows& rows, Poll poll);
  TailPart(const TailPart&) = delete;
  TailPart& operator=(const TailPart&) = delete;

  const std::vector<Index>& used() const { return used_; }
  const LinearLikelihood& likelihood() const { return likelihood_; }
  const LinearOptimum& optimum() const { return optimum_; }
  double weight_unit() const { return weight_unit_; }
  // The working values of the location are in this unit.
  double unit() const { return unit_; }
  // In full, with densities in the unit of the data.
  double log_likelihood() const;
  // ln(scale) or the shape at the optimum, for every row.
  Column fitted(LinearPart part) const;

 private:
  std::vector<Predictor> predictors() const;
  RowTerm term(Index i, const Triple& at) const;
  Column start(double lift) const;

  const Rows& rows_;
  Poll poll_;
  std::vector<Index> used_;
  Column centres_;  // the thresholds or, for maxima, a rough median, on the family's axis
  double unit_;
  double weight_unit_;
  std::vector<Bounds> cells_;  // from the centres, in the unit
  Column edges_;  // likewise, on a grid: above what each was seen to exceed its threshold
  LinearLikelihood likelihood_;
  LinearOptimum optimum_;
};

// A logistic regression on the covariates, or on the columns of the curve that the threshold
// follows.
class RatePart {
 public:
  RatePart(const Rows& rows, const ThresholdCurve* curve, const TailPart& tail, Poll poll);
  RatePart(const RatePart&) = delete;
  RatePart& operator=(const RatePart&) = delete;

  const LinearLikelihood& likelihood() const { return likelihood_; }
  const LinearOptimum& optimum() const { return optimum_; }
  // The weight of all exceedances over that of those that were seen, by which variances grow.
  double unseen_factor() const { return unseen_factor_; }

 private:
  Column chances_;
  Column offsets_;  // on a grid: the log-odds of exceeding the edge, less those of the threshold
  LinearLikelihood likelihood_;
  LinearOptimum optimum_;
  double unseen_factor_ = 1;
};

}  // namespace roguetail
