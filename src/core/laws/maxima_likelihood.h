// The log-likelihood of block maxima in their third parameter, ln L, with the events' law held
// still. It is concave, and exact values give its maximum in closed form.
#pragma once

#include "core/numerics/climb.h"
#include "core/numerics/jet.h"

namespace roguetail {

class MaximaLikelihood {
 public:
  // Each takes the logarithms of an event's density, or of its chance of exceeding a value.
  void add_exact(const Jet& density, const Jet& survival, double weight);
  void add_below(const Jet& survival, double weight);
  void add_between(const Jet& low, const Jet& high, double weight);

  Height along(double log_mean) const;
  Jet at(const Jet& log_mean) const;
  // The best ln L, with its slopes in the other two parameters.
  Jet best() const;

 private:
  struct Between {
    Jet chance;  // that an event falls in the range
    double weight;
  };

  double exact_ = 0;
  Jet density_;
  Jet above_;  // the sum of an event's chances of exceeding each maximum
  std::vector<Between> ranges_;
};

}  // namespace roguetail
