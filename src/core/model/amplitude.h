// The law of T = |I + w|: the pump's intensity I, with Gaussian noise w, as sinh^2 sees it.
#pragma once

#include "core/numerics/quadrature.h"

namespace roguetail {

// I has a gamma law.
class Amplitude {
 public:
  Amplitude(double shape, double rate, double noise);

  // The same with another rate and noise, which is much quicker to make.
  Amplitude with(double rate, double noise) const;

  struct Logs {
    double tail;
    double density;
  };
  Logs at(double t) const { return evaluate(t, true); }
  double log_density(double t) const { return evaluate(t, false).density; }
  double log_survival(double t) const { return at(t).tail; }
  double log_cdf(double t) const;

 private:
  Logs evaluate(double t, bool with_tail) const;

  // The chance that I + w lies past s, and its density there. `side` is 1 for above an s of zero or
  // more, and -1 for below one of zero or less.
  Logs in_closed_form(double s, double side, double alone) const;
  Logs by_quadrature(double s, double side, bool with_tail) const;

  double shape_;
  double rate_;
  double noise_;
  GammaTail pump_;
  std::vector<Node> from_zero_;  // a rule for x^(shape - 1) f(x) on [0, 1]; empty for a closed form
};

}  // namespace roguetail
