#include "core/model/scg.h"

#include <cmath>

#include "core/numerics/quadrature.h"

namespace roguetail {
namespace {

// The root of an increasing function: steps out from `start`, doubling, and then refines.
double solve_increasing(const Function& f, double start, double least, double most) {
  const auto finite = [&f](double v) { return std::clamp(f(v), -1e100, 1e100); };
  double near = std::clamp(start, least, most);
  const double sign = finite(near) < 0 ? 1 : -1;
  double step = 0.5;
  while (near != (sign > 0 ? most : least)) {
    const double far = std::clamp(near + sign * step, least, most);
    if (sign * finite(far) >= 0) {
      return find_root(finite, std::min(near, far), std::max(near, far), 1e-14);
    }
    near = far;
    step *= 2;
  }
  return sign * kInf;
}

}  // namespace

double amplitude_of(double signal, double gain) {
  const double ratio = std::sqrt(signal) / std::sqrt(gain);
  return ratio < kInf ? std::asinh(ratio) : (std::log(signal) - std::log(gain / 4)) / 2;
}

double ScgModel::signal_log_density(double y) const {
  return amplitude_.log_density(amplitude_of(y, p_.gain)) - std::log(4.0) -
         (std::log(y) + std::log(y / 4 + p_.gain / 4)) / 2;
}

double ScgModel::unclamped_log_probability(double y, bool lower) const {
  const double t = amplitude_of(y, p_.gain);
  return lower ? amplitude_.log_cdf(t) : amplitude_.log_tail(t);
}

double ScgModel::convolve(double x, const Function& log_f) const {
  const double sigma = p_.detector_noise;
  const double centre = std::clamp(x, p_.floor, p_.limit);
  if (x > sigma * (16 + 2 * p_.rate) && x - p_.floor > 9 * sigma && p_.limit - x > 9 * sigma) {
    double total = -kInf;
    for (const Node& node : normal_nodes()) {
      total = log_sum(total, std::log(node.weight) + log_f(x + sigma * node.place));
    }
    return total;
  }

  // The window reaches as far as the noise's fall can be made up for by a more probable signal.
  const double z = (centre - x) / sigma;
  const double edge = log_normal_density(z);
  if (edge == -kInf) return -kInf;
  const auto reach = [z](double loss) {
    return 2 * loss / (std::abs(z) + std::hypot(z, std::sqrt(2 * loss)));
  };
  const double rise =
      unclamped_log_probability(p_.floor, false) - unclamped_log_probability(centre, false);
  const double below =
      std::min(reach(45 + std::clamp(rise, 0.0, 1e6)), (centre - p_.floor) / sigma);
  const double above = std::min(reach(45), (p_.limit - centre) / sigma);
  const auto at_offset = [&](double offset) {
    return log_f(centre + sigma * offset) - offset * (z + offset / 2);
  };
  const double low = std::max(p_.floor, centre - sigma * below);
  double high = centre + sigma * above;
  if (low >= high / 4) {
    return edge + log_sum(log_integral(at_offset, -below, 0), log_integral(at_offset, 0, above));
  }

  // Near zero the signal's law varies on the scale of y itself: panels shrink toward it, and
  // y = w^4 removes the density's singularity.
  const auto at_root = [&](double w) {
    const double y = std::max(square(w * w), std::numeric_limits<double>::denorm_min());
    const double offset = (y - centre) / sigma;
    return std::log(4.0) + 3 * std::log(w) + log_f(y) - offset * (z + offset / 2);
  };
  const double finest = p_.gain / square(1 + p_.rate);
  double total = -kInf;
  while (high > low) {
    const double next = high > finest ? std::max(low, high / 16) : low;
    total = log_sum(total, log_integral(at_root, std::pow(next, 0.25), std::pow(high, 0.25)));
    high = next;
  }
  return edge + total - std::log(sigma);
}

double ScgModel::log_density(double x) const {
  if (std::isinf(x)) return -kInf;
  const double sigma = p_.detector_noise;
  if (sigma == 0) return x < p_.floor || x > p_.limit ? -kInf : signal_log_density(x);
  const double masses = log_sum(
      unclamped_log_probability(p_.floor, true) + log_normal_density((x - p_.floor) / sigma),
      unclamped_log_probability(p_.limit, false) + log_normal_density((x - p_.limit) / sigma));
  return log_sum(masses - std::log(sigma),
                 convolve(x, [this](double y) { return signal_log_density(y); }));
}

double ScgModel::log_probability(double x, bool lower) const {
  const double sigma = p_.detector_noise;
  if (x == -kInf || (sigma == 0 && x < p_.floor)) return lower ? -kInf : 0;
  if (x == kInf || (sigma == 0 && x >= p_.limit)) return lower ? 0 : -kInf;
  if (sigma == 0) return unclamped_log_probability(x, lower);

  const auto direct = [&](bool side) {
    const double certain = log_normal_tail((side ? p_.limit - x : x - p_.floor) / sigma);
    const auto log_f = [this, side](double y) { return unclamped_log_probability(y, side); };
    return std::min(0.0, log_sum(certain, convolve(x, log_f)));
  };
  // Whichever side is small is integrated, so both keep their relative accuracy.
  const double upper = direct(false);
  if (upper < -0.01) return lower ? log_complement(upper) : upper;
  return lower ? direct(true) : log_complement(direct(true));
}

double ScgModel::noiseless_quantile(double log_p, bool lower) const {
  const double log_t = solve_increasing(
      [&](double s) {
        const double t = std::exp(s);
        return lower ? amplitude_.log_cdf(t) - log_p : log_p - amplitude_.log_tail(t);
      },
      0, -700, 8);
  const double root = std::sqrt(p_.gain) * std::sinh(std::exp(log_t));
  return std::clamp(root * root, p_.floor, p_.limit);
}

double ScgModel::quantile(double log_p, bool lower) const {
  if (log_p > std::log(0.5)) {
    log_p = log_complement(log_p);
    lower = !lower;
  }
  const double sigma = p_.detector_noise;
  if (log_p == -kInf) {
    if (sigma > 0) return lower ? -kInf : kInf;
    return lower ? p_.floor : p_.limit;
  }
  const double guess = noiseless_quantile(log_p, lower);
  // Noise below the last digit of the signal changes nothing.
  if (sigma == 0 || (guess > 1e20 * sigma)) return guess;
  const double s = solve_increasing(
      [&](double v) {
        const double gap = log_probability(sigma * std::sinh(v), lower) - log_p;
        return lower ? gap : -gap;
      },
      std::asinh(guess / sigma), -400, 400);
  return sigma * std::sinh(s);
}

}  // namespace roguetail
