// Estimators that fit a whole parametric law, and not only the gamma of a power law.
#pragma once

#include <functional>

#include "core/estimators/estimator.h"
#include "core/laws/fitted.h"

namespace roguetail {

// The fit of the top k observations above an origin. It is quickest where k rises in small steps.
using Fitter = std::function<FittedLaw(Index k, double origin)>;

struct Request {
  Index trim;
  Index k;
  double threshold;        // NaN unless the law is to start there
  double variance_factor;  // NaN unless the automatic rule chose k
  bool clusters;           // whether the errors allow for them
  double z;                // the normal quantile of the confidence level
};

struct ParametricFit {
  FittedLaw law;  // the rest is empty unless this exists
  Tail tail;
  bool ranges = false;  // whether ties were read as ranges
  Record point;
  Record quantities;
};

class ParametricEstimator : public Estimator {
 public:
  const ParametricEstimator* parametric() const override { return this; }
  Index fewest() const override { return 3; }
  // The tail that is fitted when k is asked for. A law with a scale of its own would shrink that
  // to nothing on exact values at its origin.
  Index exceedances(Sample& sample, Index trim, Index k) const {
    const bool exact = any_sign() && !of_maxima() && !reads_ranges(sample, trim, false);
    return exact ? without_threshold_ties(sample, trim, k) : k;
  }

  void path(Sample& sample, Index trim, Lengths ks, Path& out) const override;

  ParametricFit fit(Sample& sample, const Request& request) const;

  // With `ranges`, ties are read as ranges if the estimator can.
  virtual Fitter fitter(Sample& sample, Index trim, bool ranges) const = 0;
};

// For an estimator that maximises a likelihood in gamma alone. `settings` are those of its law.
double power_log_likelihood(Sample& sample, const Estimator& estimator, const Record& settings,
                            Index trim, Index k, double gamma);

// The estimator of this name or, if there is none, maximum likelihood for the law of this name.
std::unique_ptr<Estimator> make_estimator(const std::string& name, const Record& settings);

}  // namespace roguetail
