// What every fit, of any kind, says of its data's distribution: the fitted tail above the
// threshold, joined to the data below it. All that is asked of a fit's law is answered here.
#pragma once

#include "core/base/random.h"
#include "core/distribution/digitiser.h"
#include "core/distribution/order_bounds.h"

namespace roguetail {

class Distribution {
 public:
  // The fit must outlive this. `z` is the normal quantile of the confidence level, or 0 for none.
  Distribution(const KeptFit& fit, double z, Poll poll, Outline outline = Outline::kFine);

  const KeptFit& fit() const { return fit_; }
  const FittedTail& tail() const { return *tail_; }
  const Digitiser& digitiser() const { return digitiser_; }
  // The share of the law that lies above an upper limit.
  double lost() const { return tail_->unrecorded[0] / (1 + tail_->unrecorded[0]); }
  // 1 unless the fit allows for clusters.
  double extremal_index() const { return extremal_[0]; }

  const Empirical& data() const { return data_; }

  // The fitted law, for true values before any rounding.
  Band log_survival(double x) const;
  Band quantile(double log_p) const;

  // The rest keep to the bounds of the order statistics. But a classical interval is defined by its
  // formula, so it stays as it is, and refuted_quantile() says where it leaves them.
  Band bounded_log_survival(double x) const;
  // As this digitiser records it. The default one leaves true values.
  Band bounded_quantile(double log_p, const Digitiser& digitiser = {}) const;

  // These are for observations, as they would be recorded with no upper limit.
  struct Answer {
    Band band;
    bool from_tail;  // or else from the data below the threshold
  };
  // The probability that the largest of `count` in a row exceeds x.
  Answer exceedance(double x, double count) const;
  // The value that this largest stays below with probability exp(log_p).
  Answer quantile_of_largest(double log_p, double count) const;
  // The value that one cluster in `count` observations exceeds, and the count in which one exceeds
  // x. Where a count stands for a time, `count_se` is the error of its logarithm.
  Answer return_level(double count, double count_se) const;
  Answer return_period(double x, double count_se) const;
  // The mean above the quantile that is exceeded with probability exp(log_p).
  Answer mean_beyond(double log_p) const;

  // Writes as many observations as the fit had. They lie below any upper limit.
  void draw(const Random& random, double* out) const;

  // For each step of a long loop.
  void poll_now_and_then() const;

 private:
  // For each end of a band, the independent observations that `count` in a row are worth.
  Band independent(double count) const;
  Answer observed_quantile(const Band& log_p) const;

  const KeptFit& fit_;
  double z_;
  Poll poll_;
  std::unique_ptr<FittedTail> tail_;
  Empirical data_;
  bool bounded_;
  EstimateBounds for_estimate_;
  OrderBounds bounds_;
  Digitiser digitiser_;
  Band extremal_{1, 1, 1};
  mutable Index calls_ = 0;
};

}  // namespace roguetail
