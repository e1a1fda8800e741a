// Estimators that fit a law of their own, and not only the gamma of a power law.
#pragma once

#include <functional>

#include "core/estimators/estimator.h"
#include "core/laws/fitted.h"

namespace roguetail {

// The fit of the top k readings above an origin. It is quickest where k rises in small steps.
using Fitter = std::function<FittedLaw(Index k, double origin)>;

class LawEstimator : public Estimator {
 public:
  const LawEstimator* own_law() const override { return this; }
  Index fewest() const override { return 3; }
  void path(Sample& sample, Index trim, Lengths ks, Path& out) const override;

  // With `ranges`, ties are read as ranges if the estimator can.
  virtual Fitter fitter(Sample& sample, Index trim, bool ranges) const = 0;
};

// The estimator of this name or, if there is none, maximum likelihood for the law of this name.
std::unique_ptr<Estimator> make_estimator(const std::string& name, const Record& settings);

}  // namespace roguetail
