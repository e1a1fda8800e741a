// The supercontinuum model: X = clamp(gain sinh^2(T), floor, limit) + Gaussian detector noise.
#pragma once

#include "core/model/amplitude.h"
#include "core/numerics/special.h"

namespace roguetail {

struct ScgParameters {
  Pump pump;
  double rate;  // 2 / gamma
  double gain;
  double pump_noise;
  double floor;
  double limit;
  double detector_noise;
};

// The T that gives this signal.
double amplitude_of(double signal, double gain);

class ScgModel {
 public:
  explicit ScgModel(const ScgParameters& p) : p_(p), amplitude_(p.pump, p.rate, p.pump_noise) {}

  // Without detector noise, the density leaves out the point masses at the floor and the limit.
  double log_density(double x) const;
  double log_probability(double x, bool lower) const;
  double quantile(double log_p, bool lower) const;

 private:
  double signal_log_density(double y) const;
  double unclamped_log_probability(double y, bool lower) const;
  double noiseless_quantile(double log_p, bool lower) const;

  // ln of the integral, from floor to limit, of exp(log_f(y)) times the noise's density at x - y.
  double convolve(double x, const Function& log_f) const;

  ScgParameters p_;
  Amplitude amplitude_;
};

}  // namespace roguetail
