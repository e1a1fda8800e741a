// The law of T = |I + w|: the pump's intensity I, with Gaussian noise w, as sinh^2 sees it.
#pragma once

#include "core/base/common.h"

namespace roguetail {

enum class Pump { kThermal, kBsv };

class Amplitude {
 public:
  Amplitude(Pump pump, double rate, double noise) : pump_(pump), rate_(rate), noise_(noise) {}

  struct Logs {
    double tail;
    double density;
  };
  Logs at(double t) const { return evaluate(t, true); }
  double log_density(double t) const { return evaluate(t, false).density; }
  double log_tail(double t) const { return at(t).tail; }
  double log_cdf(double t) const;

 private:
  Logs evaluate(double t, bool with_tail) const;

  // At s of either sign: P(I + w > s, w < s), and the density of I + w.
  Logs thermal_side(double s) const;
  Logs bsv_side(double s, bool with_tail) const;

  Pump pump_;
  double rate_;
  double noise_;
};

}  // namespace roguetail
