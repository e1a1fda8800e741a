// Special functions that keep relative accuracy far into their tails. Safe on any thread.
#pragma once

#include <functional>

#include "core/base/common.h"

namespace roguetail {

inline constexpr double kPi = 3.14159265358979323846;

// Further from zero than this, exp() and log() lose about two bits to expm1() and log1p(), which
// take twice as long.
inline constexpr double kNearOrigin = 0.25;

inline double exp_less_one(double x) {
  return std::abs(x) < kNearOrigin ? std::expm1(x) : std::exp(x) - 1;
}
inline double log_one_plus(double x) {
  return std::abs(x) < kNearOrigin ? std::log1p(x) : std::log(1 + x);
}

double log_sum(double a, double b);   // ln(e^a + e^b)
double log_complement(double log_p);  // ln(1 - p)
// ln of the chance that a Poisson count is not 0, from ln of its mean; and the inverse.
double log_any_event(double log_mean);
double log_mean_events(double log_p);
double scaled_erfc(double z);  // exp(z^2) erfc(z)
double log_normal_density(double z);
double log_normal_tail(double z);
double normal_tail(double z);
double normal_score(double p);  // the inverse of normal_tail()
double log_gamma(double a);
double digamma(double a);
double trigamma(double a);
double chi_square_tail(double statistic, double df);
// A shape of zero puts all of the law at one end.
double beta_probability(double a, double b, double x);
double beta_quantile(double a, double b, double p);

// The gamma law with rate 1.
class GammaTail {
 public:
  explicit GammaTail(double shape) : shape_(shape), log_gamma_(log_gamma(shape)) {}

  struct Excess {
    double mean;   // E(T - t | T > t)
    double slope;  // t times the derivative of that
  };
  Excess excess(double t) const;
  double log_survival(double t) const;
  double log_cdf(double t) const;
  double log_density(double t) const;

 private:
  bool far_out(double t) const;
  double fraction(double t) const;

  double shape_;
  double log_gamma_;
};

using Function = std::function<double(double)>;

// Where f is least in [low, high], to so many bits. Half of a double's are all that it can be.
double minimise(const Function& f, double low, double high, int bits = 26);

// Where f changes sign in [low, high], to within `tolerance` or the last few bits.
double find_root(const Function& f, double low, double high, double tolerance);

}  // namespace roguetail
