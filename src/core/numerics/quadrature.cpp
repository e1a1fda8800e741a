#include "core/numerics/quadrature.h"

#include <cmath>

#include "core/numerics/boost.h"

namespace roguetail {

const std::vector<Node>& legendre_nodes() {
  static const std::vector<Node> nodes = [] {
    using Rule = boost::math::quadrature::gauss<double, 25>;
    std::vector<Node> all;
    for (std::size_t i = 0; i < Rule::abscissa().size(); ++i) {
      all.push_back({(1 + Rule::abscissa()[i]) / 2, Rule::weights()[i] / 2});
      if (i > 0) all.push_back({(1 - Rule::abscissa()[i]) / 2, Rule::weights()[i] / 2});
    }
    return all;
  }();
  return nodes;
}

// f is expanded in Legendre's polynomials, whose integrals with the power are known.
std::vector<Node> power_nodes(double a) {
  std::vector<Node> nodes = legendre_nodes();
  for (Node& node : nodes) {
    double before = 0;
    double polynomial = 1;
    double integral = 1 / a;
    double sum = 0;
    for (Index degree = 0; degree < length(nodes); ++degree) {
      const double k = real(degree);
      sum += (2 * k + 1) * polynomial * integral;
      integral *= (a - k - 1) / (a + k + 1);
      const double next = ((2 * k + 1) * (2 * node.place - 1) * polynomial - k * before) / (k + 1);
      before = std::exchange(polynomial, next);
    }
    node.weight *= sum;
  }
  return nodes;
}

// The trapezoid rule converges exponentially fast on a Gaussian.
const std::vector<Node>& normal_nodes() {
  static const std::vector<Node> nodes = [] {
    constexpr double kStep = 0.85;
    std::vector<Node> all;
    for (int i = -8; i <= 8; ++i) {
      all.push_back({i * kStep, kStep * std::exp(log_normal_density(i * kStep))});
    }
    return all;
  }();
  return nodes;
}

std::vector<Node> simpson_nodes(double a, double b, int steps) {
  const double step = (b - a) / steps;
  std::vector<Node> nodes{{a, step / 3}};
  for (int i = 1; i < steps; ++i) nodes.push_back({a + i * step, step / 3 * (i % 2 == 1 ? 4 : 2)});
  nodes.push_back({b, step / 3});
  return nodes;
}

double log_integral(const Function& log_f, double a, double b, Accuracy accuracy) {
  constexpr double kTolerance = 1e-9;  // of the error estimate, which is far above the real error
  if (!(b > a)) return -kInf;
  double peak = -kInf;
  for (const double place : {0.002, 0.15, 0.32, 0.5, 0.68, 0.85, 0.998}) {
    peak = std::max(peak, log_f(a + place * (b - a)));
  }
  // This far out, rounding in the logarithm is larger than anything the integral could add.
  if (!(std::abs(peak) < 1e15)) return peak;
  const double smallness = std::clamp(accuracy.log_sum - peak - std::log(b - a), 0.0, 600.0);
  const double tolerance = std::max(kTolerance * std::exp(smallness), accuracy.rounding);
  // On [0, 1], because Boost's error estimate does not scale with the interval in every version.
  const double mean = boost::math::quadrature::gauss_kronrod<double, 31>::integrate(
      [&](double place) { return std::exp(std::min(600.0, log_f(a + place * (b - a)) - peak)); },
      0.0, 1.0, 7, tolerance);
  return peak + std::log(mean) + std::log(b - a);
}

}  // namespace roguetail
