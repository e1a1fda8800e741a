// With u = I / noise, the pump's exponential factor and the noise merge into one Gaussian in u,
// centred at c = s / noise - rate noise. What is left of the pump's law is u^(shape - 1).
#include "core/model/amplitude.h"

#include <cmath>

namespace roguetail {
namespace {

constexpr double kMostClosed = 8;  // past this shape, the recurrence loses digits
constexpr double kWindow = 8;      // a window ends where a Gaussian is this many widths out

// P(Z > z) over the density at z, for a standard normal.
double mills(double z) { return std::sqrt(kPi / 2) * scaled_erfc(z / std::sqrt(2.0)); }

// The first quarter takes the singularity at 0. A whole power is smooth, and needs no such care.
std::vector<Node> nodes_from_zero(double shape) {
  const double whole = std::ceil(shape) - 1;
  std::vector<Node> nodes;
  for (const auto [x, weight] : power_nodes(shape - whole)) {
    nodes.push_back({x / 4, weight * std::pow(x, whole) * std::pow(0.25, shape)});
  }
  for (const auto [x, weight] : legendre_nodes()) {
    const double place = 0.25 + 0.75 * x;
    nodes.push_back({place, 0.75 * weight * std::pow(place, shape - 1)});
  }
  return nodes;
}

// How far above its peak u^shape exp(-(u - c)^2 / 2) has died out, by Newton's method from above.
double extent_above(double shape, double peak) {
  const double q = square(kWindow) / (2 * shape);
  double d = std::min(kWindow, peak * (q + std::sqrt(q) * std::sqrt(q + 2)));
  for (int step = 0; step < 2; ++step) {
    const double drop = shape * (d / peak - std::log1p(d / peak)) + d * d / 2;
    d -= (drop - square(kWindow) / 2) / (d + shape / peak * d / (peak + d));
  }
  return d;
}

}  // namespace

Amplitude::Amplitude(double shape, double rate, double noise)
    : shape_(shape), rate_(rate), noise_(noise), pump_(shape) {
  if (shape > kMostClosed || shape != std::floor(shape)) from_zero_ = nodes_from_zero(shape);
}

Amplitude Amplitude::with(double rate, double noise) const {
  Amplitude other = *this;
  other.rate_ = rate;
  other.noise_ = noise;
  return other;
}

// `alone` is for the noise with no pump. P(I + w > s, w < s) is the sum of the densities for the
// shapes 1, 2, ..., over the rate.
Amplitude::Logs Amplitude::in_closed_form(double s, double side, double alone) const {
  const double b = rate_ * noise_;
  const double c = s / noise_ - b;
  const double first = c < 0 ? std::log(mills(-c)) + log_normal_density(s / noise_)
                             : square(b) / 2 - rate_ * s + log_normal_tail(-c);
  // Each density's share of the last one. Its recurrence is stable upward unless c is very low.
  double last = 0;
  double sum = 1;
  const auto shape = static_cast<int>(shape_);
  if (shape > 1 && c > -4) {
    double mean = c + 1 / mills(-c);  // of u, for the shape j
    for (int j = 1; j < shape; ++j) {
      sum = 1 + sum * j / (b * mean);
      last += std::log(b * mean / j);
      mean = c + j / mean;
    }
  } else if (shape > 1) {
    double mean = 0;
    double share = 1;
    for (int j = shape + 40; j >= 1; --j) {
      mean = j / (mean - c);
      if (j >= shape) continue;
      sum += share *= j / (b * mean);
      last += std::log(b * mean / j);
    }
  }
  const double density = first + last + std::log(rate_);
  const double lifted = shape == 1 || !(sum < kInf) ? first : first + last + std::log(sum);
  if (side > 0) return {log_sum(lifted, alone), density};
  return {alone == -kInf ? -kInf : alone + log_complement(lifted - alone), density};
}

// Both integrands are taken over their value at the peak, as functions of the distance d from it.
Amplitude::Logs Amplitude::by_quadrature(double s, double side, bool with_tail) const {
  const double b = rate_ * noise_;
  const double c = s / noise_ - b;
  const double root = std::hypot(c, 2 * std::sqrt(shape_));
  const double peak = c > 0 ? (root + c) / 2 : 2 * shape_ / (root - c);
  if (!(peak > 0)) return {-kInf, -kInf};
  const double pull = shape_ / peak;
  const double z = c > 0 ? b - pull : s / noise_ - peak;  // the noise that the peak leaves
  const double above = extent_above(shape_, peak);
  const double below = kWindow / std::hypot(1, std::sqrt(std::max(0.0, shape_ - 1)) / peak);
  const double top = peak + above;

  double tail = 0;
  double density = 0;
  const auto add = [&](double d, double weight, double log_weight) {
    const double term = weight * std::exp(log_weight - d * (pull + d / 2));
    density += term;
    if (with_tail) tail += term * mills(side * (z - d));
  };
  double height = log_normal_density(z) + std::log(b);
  if (peak - below < top / 8) {
    for (const auto [x, weight] : from_zero_) add(top * x - peak, weight, 0);
    height += pump_.log_density(b * top) + b * above + std::log(top);
  } else {
    const double width = (above + below) / 2;
    for (const double start : {-below, width - below}) {
      for (const auto [x, weight] : legendre_nodes()) {
        const double d = start + width * x;
        add(d, weight * width, (shape_ - 1) * std::log1p(d / peak));
      }
    }
    height += pump_.log_density(b * peak);
  }
  Logs logs{height + std::log(tail), height + std::log(density) - std::log(noise_)};
  if (side < 0 || !with_tail) return logs;
  // Above the window, either the noise is negligible or the pump's density is.
  const double rest = pump_.log_survival(b * top) + log_normal_tail(z - above);
  logs.tail = z - above < -30 ? 0 : log_sum(logs.tail, rest);
  return logs;
}

Amplitude::Logs Amplitude::evaluate(double t, bool with_tail) const {
  if (t == kInf) return {-kInf, -kInf};
  if (noise_ <= 1e-100 * t) {
    return {with_tail ? pump_.log_survival(rate_ * t) : kNaN,
            pump_.log_density(rate_ * t) + std::log(rate_)};
  }
  const double noise_alone = log_normal_tail(t / noise_);
  const auto past = [&](double side) {
    return from_zero_.empty() ? in_closed_form(side * t, side, noise_alone)
                              : by_quadrature(side * t, side, with_tail);
  };
  const Logs above = past(1);
  if (t > noise_ && noise_alone < above.density + std::log(noise_ / std::max(1.0, t)) - 32 &&
      noise_alone < above.density - std::log(rate_) - 32) {
    return {std::min(0.0, above.tail), above.density};
  }
  const Logs below = past(-1);
  return {std::min(0.0, log_sum(above.tail, below.tail)), log_sum(above.density, below.density)};
}

double Amplitude::log_cdf(double t) const {
  if (t == 0) return -kInf;
  if (noise_ == 0) return pump_.log_cdf(rate_ * t);
  const double tail = log_survival(t);
  if (tail < -1e-3) return log_complement(tail);
  return log_integral([this](double v) { return std::log(2 * v) + log_density(v * v); }, 0,
                      std::sqrt(t));
}

}  // namespace roguetail
