#include "core/model/scg.h"

#include <cmath>

#include "core/numerics/quadrature.h"

namespace roguetail {
namespace {

// The root of an increasing function: steps out from `start`, doubling, and then refines.
double solve_increasing(const Function& f, double start, double step, Bounds range,
                        double rounding = 0) {
  const auto [least, most] = range;
  const auto finite = [&f](double v) { return std::clamp(f(v), -1e100, 1e100); };
  double near = std::clamp(start, least, most);
  const double sign = finite(near) < 0 ? 1 : -1;
  while (near != (sign > 0 ? most : least)) {
    const double far = std::clamp(near + sign * step, least, most);
    if (sign * finite(far) >= 0) {
      return find_root(finite, std::min(near, far), std::max(near, far), std::max(1e-14, rounding));
    }
    near = far;
    step *= 2;
  }
  return sign * kInf;
}

}  // namespace

double amplitude_of(Signal signal, const ScgParameters& p) {
  if (!(signal.gap > 0)) return kInf;
  const double stretch = signal.gap < kInf ? p.depletion / signal.gap : 1;
  const double squared = signal.value * stretch / p.gain;
  // A fit spends much of its time here, and asinh() is slow.
  if (squared > 0.1 && squared < 1e150) {
    return std::log(2 * (squared + std::sqrt(squared * (squared + 1))) + 1) / 2;
  }
  const double ratio = std::sqrt(signal.value) / std::sqrt(p.gain) * std::sqrt(stretch);
  if (ratio < kInf) return std::asinh(ratio);
  return (std::log(signal.value) + std::log(stretch) - std::log(p.gain / 4)) / 2;
}

// Signals that the noise cannot tell from the depletion are one point mass, as at a limit.
Signal ScgModel::top() const {
  if (p_.depletion == kInf) return {p_.limit, kInf};
  const double least = 1e-12 * std::min(p_.detector_noise, p_.depletion - p_.floor);
  return p_.depletion - p_.limit > least ? signal(p_.limit) : Signal{p_.depletion - least, least};
}

double ScgModel::signal_log_density(Signal y) const {
  if (!(y.gap > 0)) return -kInf;
  const double share = y.gap < kInf ? y.gap / p_.depletion : 1;
  return amplitude_.log_density(amplitude_of(y, p_)) - std::log(4.0) - std::log(share) -
         (std::log(y.value) + std::log(y.value / 4 + share * p_.gain / 4)) / 2;
}

double ScgModel::unclamped_log_probability(Signal y, bool lower) const {
  const double t = amplitude_of(y, p_);
  return lower ? (t < kInf ? amplitude_.log_cdf(t) : 0) : amplitude_.log_survival(t);
}

double ScgModel::convolve(double x, const OfSignal& log_f) const {
  const double sigma = p_.detector_noise;
  const double gap = std::min(4 * sigma, (p_.depletion - p_.floor) / 2);
  const auto at_value = [&](double y) { return log_f({y, std::max(gap, p_.depletion - y)}); };
  if (top().gap >= gap) return convolve_up_to(p_.limit, x, at_value);
  const double body = convolve_up_to(p_.depletion - gap, x, at_value);
  return p_.depletion - x > 44 * sigma ? body : log_sum(body, convolve_last(gap, x, log_f));
}

// Toward the depletion, the signal's law is a power of the gap, and so smooth in its logarithm.
double ScgModel::convolve_last(double gap, double x, const OfSignal& log_f) const {
  const double sigma = p_.detector_noise;
  const auto at_log = [&](double log_gap) {
    const double here = std::exp(log_gap);
    return log_f({p_.depletion - here, here}) + log_gap +
           log_normal_density((x - p_.depletion + here) / sigma);
  };
  const double least = std::log(top().gap);
  const double middle = std::max(least, std::log(gap) - 4);
  return log_sum(log_integral(at_log, least, middle, {rounding()}),
                 log_integral(at_log, middle, std::log(gap), {rounding()})) -
         std::log(sigma);
}

double ScgModel::convolve_up_to(double end, double x, const Function& log_f) const {
  const double sigma = p_.detector_noise;
  const double centre = std::clamp(x, p_.floor, end);
  const double smooth = sigma * (16 + 2 * p_.rate + 4 * std::max(0.0, p_.shape - 1));
  if (x > smooth && p_.depletion - x > smooth && x - p_.floor > 9 * sigma && end - x > 9 * sigma) {
    double total = -kInf;
    for (const Node& node : normal_nodes()) {
      total = log_sum(total, std::log(node.weight) + log_f(x + sigma * node.place));
    }
    return total;
  }

  // The window is widened where the signal's density rises as the noise's falls.
  const double z = (centre - x) / sigma;
  const double edge = log_normal_density(z);
  if (edge == -kInf) return -kInf;
  const auto half_width = [z](double loss) {
    return 2 * loss / (std::abs(z) + std::hypot(z, std::sqrt(2 * loss)));
  };
  const auto log_chance = [this](double y, bool lower) {
    return unclamped_log_probability(signal(y), lower);
  };
  const double rise = log_chance(p_.floor, false) - log_chance(centre, false);
  const double fall = p_.shape > 1 ? -log_chance(centre + sigma, true) : 0;
  const double below =
      std::min(half_width(45 + std::clamp(rise, 0.0, 1e6)), (centre - p_.floor) / sigma);
  const double above =
      std::min(half_width(45 + std::clamp(fall, 0.0, 1e6)), (end - centre) / sigma);
  const auto at_offset = [&](double offset) {
    return log_f(centre + sigma * offset) - offset * (z + offset / 2);
  };
  const double low = std::max(p_.floor, centre - sigma * below);
  double high = centre + sigma * above;
  if (low >= high / 4) {
    return edge + log_sum(log_integral(at_offset, -below, 0, {rounding()}),
                          log_integral(at_offset, 0, above, {rounding()}));
  }

  // Near zero the signal's law varies on the scale of y itself: panels shrink toward it, and
  // y = w^4 removes the density's singularity.
  const auto at_root = [&](double w) {
    const double y = std::max(square(w * w), std::numeric_limits<double>::denorm_min());
    const double offset = (y - centre) / sigma;
    return std::log(4.0) + 3 * std::log(w) + log_f(y) - offset * (z + offset / 2);
  };
  const auto add_panel = [&](double sum, double from, double to) {
    return log_sum(
        sum, log_integral(at_root, std::pow(from, 0.25), std::pow(to, 0.25), {rounding(), sum}));
  };
  // Most of the integral is at one end or the other, so the panels between need little accuracy.
  const double first = std::min(high, std::max(16 * low, p_.gain / square(1 + p_.rate)));
  double total = add_panel(-kInf, low, first);
  while (high > first) {
    const double next = std::max(first, high / 16);
    total = add_panel(total, next, high);
    high = next;
  }
  return edge + total - std::log(sigma);
}

double ScgModel::log_density(double x) const {
  x -= p_.offset;
  if (std::isinf(x)) return -kInf;
  const double sigma = p_.detector_noise;
  if (sigma == 0) return x < p_.floor || x > p_.limit ? -kInf : signal_log_density(signal(x));
  const auto mass = [&](Signal y, bool lower) {
    return unclamped_log_probability(y, lower) + log_normal_density((x - y.value) / sigma);
  };
  return log_sum(log_sum(mass(signal(p_.floor), true), mass(top(), false)) - std::log(sigma),
                 convolve(x, [this](Signal y) { return signal_log_density(y); }));
}

double ScgModel::probability(double x, bool lower) const {
  const double sigma = p_.detector_noise;
  const double end = top().value;
  if (x == -kInf || (sigma == 0 && x < p_.floor)) return lower ? -kInf : 0;
  if (x == kInf || (sigma == 0 && x >= end)) return lower ? 0 : -kInf;
  if (sigma == 0) return unclamped_log_probability(signal(x), lower);

  const auto direct = [&](bool side) {
    const double certain = log_normal_tail((side ? end - x : x - p_.floor) / sigma);
    const auto log_f = [this, side](Signal y) { return unclamped_log_probability(y, side); };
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
        return lower ? amplitude_.log_cdf(t) - log_p : log_p - amplitude_.log_survival(t);
      },
      0, 0.5, {-700, 8});
  const double root = std::sqrt(p_.gain) * std::sinh(std::exp(log_t));
  const double value =
      p_.depletion < kInf ? 1 / (1 / square(root) + 1 / p_.depletion) : square(root);
  return std::clamp(value, p_.floor, top().value);
}

double ScgModel::inverse(double log_p, bool lower) const {
  if (log_p > std::log(0.5)) {
    log_p = log_complement(log_p);
    lower = !lower;
  }
  const double sigma = p_.detector_noise;
  if (log_p == -kInf) {
    if (sigma > 0) return lower ? -kInf : kInf;
    return lower ? p_.floor : top().value;
  }
  const double guess = noiseless_quantile(log_p, lower);
  // Noise below the last digit of the signal changes nothing.
  if (sigma == 0 || (guess > 1e20 * sigma)) return guess;
  // Otherwise it moves the quantile by a few of its widths, which sets the first step.
  const double s = solve_increasing(
      [&](double v) {
        const double gap = probability(sigma * std::sinh(v), lower) - log_p;
        return lower ? gap : -gap;
      },
      std::asinh(guess / sigma), std::clamp(3 * sigma / guess, 1e-13, 0.5), {-400, 400},
      rounding());
  return sigma * std::sinh(s);
}

ScgParameters model_parameters(const Record& model) {
  return {pump_shape(model.text("pump")) * model.get("modes"),
          model.get("rate"),
          model.get("gain"),
          model.get("pump_noise"),
          model.get("floor"),
          model.get("limit"),
          model.get("detector_noise"),
          model.get("offset"),
          model.get("depletion")};
}

// Seeded results depend on the order of the three passes.
void ScgModel::draw(const Random& random, double* out, Index n, Poll poll) const {
  const auto pass = [&](const auto& f) {
    for (Index i = 0; i < n; ++i) {
      poll_in_loop(poll, i);
      out[i] = f(out[i]);
    }
  };
  std::fill_n(out, n, 0);
  pass([&](double) { return random.gamma(p_.shape, 1 / p_.rate); });
  pass([&](double pump) {
    return square(std::sqrt(p_.gain) * std::sinh(pump + random.normal(0, p_.pump_noise)));
  });
  pass([&](double output) {
    if (p_.depletion < kInf) output = 1 / (1 / output + 1 / p_.depletion);
    return std::clamp(output, p_.floor, p_.limit) + random.normal(0, p_.detector_noise) + p_.offset;
  });
}

double ScgModel::asymptote(double x) const {
  x -= p_.offset;
  if (p_.depletion < kInf) x /= std::max(1 - x / p_.depletion, 0.0);
  if (x <= p_.gain / 4) {
    throw Error("argument",
                "The asymptote is for large readings. Use `q` above `gain` / 4, or `pscg()`.");
  }
  const double t = (std::log(x) - std::log(p_.gain / 4)) / 2;
  const double leading = p_.rate * (p_.rate * square(p_.pump_noise) / 2 - t);
  if (p_.shape == 1) return std::exp(leading) * (1 - p_.rate * p_.gain / x / 4);
  return std::exp(leading + (p_.shape - 1) * std::log(p_.rate * std::min(t, 1e300)) -
                  log_gamma(p_.shape));
}

}  // namespace roguetail
