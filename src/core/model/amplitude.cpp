#include "core/model/amplitude.h"

#include <cmath>

#include "core/numerics/quadrature.h"

namespace roguetail {

Amplitude::Logs Amplitude::thermal_side(double s) const {
  const double z = rate_ * noise_ - s / noise_;
  const double tail = z > 0 ? std::log(scaled_erfc(z / std::sqrt(2.0)) / 2) - square(s / noise_) / 2
                            : square(rate_ * noise_) / 2 - rate_ * s + log_normal_tail(z);
  return {tail, tail + std::log(rate_)};
}

// The pump's exponential factor and the noise merge into one Gaussian in I, centred at c noise.
Amplitude::Logs Amplitude::bsv_side(double s, bool with_tail) const {
  const double c = s / noise_ - rate_ * noise_;
  const double log_height =
      c > 0 ? square(rate_ * noise_) / 2 - rate_ * s : -square(s / noise_) / 2;
  double tail = 0;
  double density = 0;
  const auto add = [&](double root, double weight) {  // root = sqrt(rate I)
    density += weight / root;
    if (with_tail) tail += weight * scaled_erfc(root);
  };
  if (c > 12) {
    for (const Node& node : normal_nodes()) {
      add(std::sqrt(rate_ * (s + noise_ * (node.place - rate_ * noise_))), node.weight);
    }
  } else {
    // I = noise v^2 removes the singularity at 0. The window ends where the Gaussian is e^-32.
    const double low = std::sqrt(std::max(0.0, c - 8));
    const double high = std::sqrt(c > 0 ? c + 8 : 64 / (std::hypot(c, 8.0) - c));
    if (!(high > 0)) return {-kInf, -kInf};
    const double width = (high - low) / 2;
    const double scale = std::sqrt(rate_) * std::sqrt(noise_);
    for (const double panel : {0.0, 1.0}) {
      for (const Node& node : legendre_nodes()) {
        const double v = low + width * (panel + node.place);
        const double exponent = c > 0 ? square(v * v - c) : v * v * (v * v - 2 * c);
        add(scale * v, node.weight * width * v * std::sqrt(2 / kPi) * std::exp(-exponent / 2));
      }
    }
  }
  return {log_height + std::log(tail), log_height + std::log(density * rate_ / std::sqrt(kPi))};
}

Amplitude::Logs Amplitude::evaluate(double t, bool with_tail) const {
  if (t == kInf) return {-kInf, -kInf};
  if (noise_ == 0) {
    const double u = rate_ * t;
    if (pump_ == Pump::kThermal) return {-u, std::log(rate_) - u};
    return {std::log(scaled_erfc(std::sqrt(u))) - u, std::log(rate_) - u - std::log(kPi * u) / 2};
  }
  const auto side = [&](double s) {
    return pump_ == Pump::kThermal ? thermal_side(s) : bsv_side(s, with_tail);
  };
  const Logs above = side(t);
  const double noise_alone = log_normal_tail(t / noise_);
  if (t > noise_ && noise_alone < above.density + std::log(noise_ / std::max(1.0, t)) - 45 &&
      noise_alone < above.density - std::log(rate_) - 45) {
    return above;
  }
  const Logs below = side(-t);
  // P(I + w < -t) is what is left of P(w < -t) without the pulses that the pump lifts past -t.
  const double rest =
      noise_alone == -kInf
          ? -kInf
          : noise_alone + std::log(2 - std::exp(std::min(0.0, below.tail - noise_alone)));
  return {std::min(0.0, log_sum(above.tail, rest)), log_sum(above.density, below.density)};
}

double Amplitude::log_cdf(double t) const {
  if (t == 0) return -kInf;
  if (noise_ == 0) {
    return std::log(pump_ == Pump::kThermal ? -std::expm1(-rate_ * t)
                                            : std::erf(std::sqrt(rate_ * t)));
  }
  const double tail = log_tail(t);
  if (tail < -1e-3) return log_complement(tail);
  return log_integral([this](double v) { return std::log(2 * v) + log_density(v * v); }, 0,
                      std::sqrt(t));
}

}  // namespace roguetail
