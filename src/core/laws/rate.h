// The likelihood of an exponential law on ranges. In ln x that is the power law.
#pragma once

#include <map>

#include "core/numerics/newton.h"
#include "core/sample/observations.h"

namespace roguetail {

struct RateFit {
  double rate = kNaN;  // NaN if the likelihood has no maximum
  double relative_se = kNaN;
  double loglik = kNaN;  // with densities for the exact values
};

// Keeps sums, so that a maximum costs the same however many ranges were added.
class RateLikelihood {
 public:
  // Nothing above `end` was recorded. Sampling weights call for the sandwich variance.
  RateLikelihood(double end, bool weighted) : end_(end), weighted_(weighted) {}

  // An exact value has equal ends, and a censored one has no upper end.
  void add(double low, double high, const Mass& mass);

  // For the law that starts at `origin`.
  RateFit maximise(double origin) const;

 private:
  // Ranges of nearly one width. Their terms are so smooth in it that its mean serves for all.
  struct Group {
    double weight = 0;
    double widths = 0;
    double squares = 0;
    double squares_low = 0;
    double squares_low2 = 0;

    double width() const { return widths / weight; }
  };

  template <typename Visit>
  void for_groups(const Visit& visit) const;

  double end_;
  bool weighted_;
  double weight_ = 0;
  double lows_ = 0;
  double log_widths_ = 0;
  Group exact_;
  Group open_;
  std::map<int, Group> ranges_;
};

}  // namespace roguetail
