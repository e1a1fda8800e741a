#include "core/model/edge_tails.h"

#include <array>
#include <cmath>

#include "core/numerics/quadrature.h"

namespace roguetail {
namespace {

constexpr double kNear = 10;  // in detector noises above the floor

// The 5-point Gauss-Hermite rule for a standard normal.
constexpr std::array<Node, 5> kHermite{{{-2.856970013872806, 0.011257411327721},
                                        {-1.355626179974266, 0.222075922005613},
                                        {0, 0.533333333333332},
                                        {1.355626179974266, 0.222075922005613},
                                        {2.856970013872806, 0.011257411327721}}};

}  // namespace

AmplitudeTable::AmplitudeTable(Pump pump, double rate, double noise)
    : amplitude_(pump, rate, noise),
      rate_(rate),
      noise_(noise),
      first_(square(0.08) * std::hypot(1 / rate, noise)) {}

AmplitudeTable::Knot AmplitudeTable::knot(std::size_t i) {
  if (i >= knots_.size()) knots_.resize(i + 1);
  if (std::isnan(knots_[i].value)) {
    const auto place = static_cast<double>(i);
    const Amplitude::Logs logs = amplitude_.at(first_ * square(place));
    knots_[i] = {logs.tail, -2 * first_ * place * std::exp(logs.density - logs.tail)};
  }
  return knots_[i];
}

double AmplitudeTable::tail(double t) {
  const double place = std::sqrt(t / first_);
  // Near zero, a small pump noise bends the curve more sharply than the knots can follow.
  if (!(place >= 3 && place < 1000)) return std::exp(amplitude_.log_tail(t));
  const auto i = static_cast<std::size_t>(place);
  const double u = place - static_cast<double>(i);
  const Knot a = knot(i);
  const Knot b = knot(i + 1);
  const double rise = b.value - a.value;
  const double bend = (1 - u) * (a.slope - rise) - u * (b.slope - rise);
  return std::exp(a.value + u * (rise + (1 - u) * bend));
}

void EdgeTails::prepare_noise(double floor, double sigma) {
  if (floor == floor_ && sigma == sigma_) return;
  floor_ = floor;
  sigma_ = sigma;
  // The fourth power crowds nodes toward the floor, where the signal's law may be singular.
  std::vector<Node> nodes;
  for (const auto [u, weight] : legendre_nodes()) {
    nodes.push_back({2 * square(u * u), 8 * u * u * u * weight});
    nodes.push_back({2 + (kNear + 4) * u, (kNear + 4) * weight});
  }
  levels_.clear();
  weights_.clear();
  floor_tails_.clear();
  for (const double edge : edges_) {
    if (edge >= floor + kNear * sigma) break;
    const double z = (edge - floor) / sigma;
    floor_tails_.push_back(normal_tail(z));
    for (const Node& node : nodes) {
      weights_.push_back(node.weight * std::exp(-square(z - node.place) / 2) / std::sqrt(2 * kPi));
    }
  }
  if (floor_tails_.empty()) return;
  for (const Node& node : nodes) levels_.push_back(floor + sigma * node.place);
}

std::vector<double> EdgeTails::operator()(const ScgParameters& p) {
  if (!table_ || !table_->is_for(p.rate, p.pump_noise)) {
    table_.emplace(p.pump, p.rate, p.pump_noise);
  }
  const double sigma = p.detector_noise;
  prepare_noise(p.floor, sigma);
  const auto signal_tail = [&](double y) { return table_->tail(amplitude_of(y, p.gain)); };

  std::vector<double> at_levels(levels_.size());
  std::transform(levels_.begin(), levels_.end(), at_levels.begin(), signal_tail);
  std::vector<double> tails = floor_tails_;
  auto weight = weights_.begin();
  for (double& tail : tails) {
    for (const double value : at_levels) tail += *weight++ * value;
  }
  for (std::size_t i = tails.size(); i < edges_.size(); ++i) {
    double tail = 0;
    if (edges_[i] >= 3000 * sigma) {
      tail = signal_tail(edges_[i]);
    } else {
      for (const auto [z, share] : kHermite) tail += share * signal_tail(edges_[i] + sigma * z);
    }
    tails.push_back(tail);
  }
  return tails;
}

}  // namespace roguetail
