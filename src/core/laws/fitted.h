// A law with its estimate, and with what is known of that estimate's error.
#pragma once

#include "core/laws/law.h"

namespace roguetail {

struct Covariance {
  double aa = kNaN;
  double ab = 0;
  double bb = 0;
  // A third parameter has these slopes in the other two, and this variance about them.
  double ca = 0;
  double cb = 0;
  double cc = 0;

  // By the delta method.
  double of(const Quantity& x, const Quantity& y) const;
};

struct FittedLaw {
  std::shared_ptr<Law> law;
  Frame frame;
  Theta theta{kNaN, kNaN};  // NaN if there is no estimate
  Covariance covariance;
  Tail tail;                   // with no ranges, intervals are normal and not profiles
  double inflation = 1;        // what sampling weights and clusters do to the variances
  double variance_factor = 1;  // what a bias may do to the first one, which `covariance` leaves out
  bool converged = false;
  const char* bound = nullptr;  // what it means that it ended on a bound, if it did

  bool exists() const { return std::isfinite(theta[0]); }
  void inflate(double factor);
  // The law, at these parameters.
  Law& at(const Theta& where) const;
  // A law with no gamma among its parameters has that of its far end. That is 0 with no error, but
  // at a limit of the law, where the error is unknown.
  bool has_gamma() const;
  double gamma() const;
  double se() const;
  // The law's invariant(), and its variance without any allowance for bias.
  std::pair<double, double> invariant() const;
};

// By maximum likelihood. `near` is a fit of a like tail.
FittedLaw fit_law(std::shared_ptr<Law> law, Tail tail, const Theta* near = nullptr);

// The log-likelihood of a tail under a law at these parameters, which are for the tail's frame.
double log_likelihood(Law& law, const Tail& tail, const Theta& theta);

// `z` is the normal quantile of the confidence level.
Bounds gamma_interval(const FittedLaw& fit, double z);

// A rough outline takes a fifth of the time, and leaves an interval up to 4% short.
enum class Outline { kFine, kRough };

// Points around the parameters' confidence region. Any quantity's range over them is its interval.
std::vector<Theta> region(const FittedLaw& fit, double z, Outline outline = Outline::kFine);

}  // namespace roguetail
