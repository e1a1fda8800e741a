// The supercontinuum model. The output gain sinh^2(T) is depleted, and clamped between the floor
// and the limit. A reading is that signal, plus Gaussian detector noise and an offset.
#pragma once

#include "core/base/random.h"
#include "core/base/record.h"
#include "core/model/amplitude.h"

namespace roguetail {

struct ScgParameters {
  double shape;  // of the pump's law
  double rate;   // 2 / gamma
  double gain;
  double pump_noise;
  double floor;
  double limit;
  double detector_noise;
  double offset;
  double depletion;  // above the floor
};

// The shape of the gamma law of one mode of a "thermal" or a "bsv" pump.
inline double pump_shape(const std::string& pump) { return pump == "bsv" ? 0.5 : 1; }

// From an scg_model.
ScgParameters model_parameters(const Record& model);

// A signal, and how far it lies below the depletion. Near there, subtraction would lose its digits.
struct Signal {
  double value;
  double gap;
};

// The T that gives this signal.
double amplitude_of(Signal signal, const ScgParameters& p);

class ScgModel {
 public:
  explicit ScgModel(const ScgParameters& p) : p_(p), amplitude_(p.shape, p.rate, p.pump_noise) {}

  const ScgParameters& parameters() const { return p_; }
  void draw(const Random& random, double* out, Index n, Poll poll) const;
  // The form of P(X > x) for large x: see ?scg_model.
  double asymptote(double x) const;

  // Without detector noise, the density leaves out the point masses at the floor and the limit.
  double log_density(double x) const;
  double log_probability(double x, bool lower) const { return probability(x - p_.offset, lower); }
  double quantile(double log_p, bool lower) const { return inverse(log_p, lower) + p_.offset; }

 private:
  using OfSignal = std::function<double(Signal)>;

  // These work on readings less the offset.
  double probability(double x, bool lower) const;
  double inverse(double log_p, bool lower) const;

  Signal signal(double value) const { return {value, p_.depletion - value}; }
  // The gap between subnormal doubles, as a share of the noise. Nothing finer can be worked out.
  double rounding() const { return std::numeric_limits<double>::denorm_min() / p_.detector_noise; }
  Signal top() const;
  double signal_log_density(Signal y) const;
  double unclamped_log_probability(Signal y, bool lower) const;
  double noiseless_quantile(double log_p, bool lower) const;

  // ln of the integral, from the floor to top(), of exp(log_f(y)) times the noise's density at
  // x - y. The other two are its parts.
  double convolve(double x, const OfSignal& log_f) const;
  double convolve_up_to(double end, double x, const Function& log_f) const;
  double convolve_last(double gap, double x, const OfSignal& log_f) const;

  ScgParameters p_;
  Amplitude amplitude_;
};

}  // namespace roguetail
