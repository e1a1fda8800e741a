#include "core/model/edge_tails.h"

#include <array>
#include <cmath>
#include <numeric>

namespace roguetail {
namespace {

// In detector noises from an end: the edges that are near it, and the values that they share.
constexpr double kNear = 10;
constexpr double kSpan = 16;

// The 5-point Gauss-Hermite rule for a standard normal.
constexpr std::array<Node, 5> kHermite{{{-2.856970013872806, 0.011257411327721},
                                        {-1.355626179974266, 0.222075922005613},
                                        {0, 0.533333333333332},
                                        {1.355626179974266, 0.222075922005613},
                                        {2.856970013872806, 0.011257411327721}}};

// The fourth power crowds nodes toward the end.
const std::vector<Node>& end_nodes() {
  static const std::vector<Node> nodes = [] {
    std::vector<Node> all;
    for (const auto [u, weight] : legendre_nodes()) {
      all.push_back({2 * square(u * u), 8 * u * u * u * weight});
    }
    for (const auto [u, weight] : legendre_nodes()) {
      all.push_back({2 + (kSpan - 2) * u, (kSpan - 2) * weight});
    }
    return all;
  }();
  return nodes;
}

// Finite differences step away from a point and come back, so the last few results are kept.
template <typename Item, typename Fits, typename Make>
Item& recall(std::list<Item>& recent, const Fits& fits, const Make& make) {
  const auto found = std::find_if(recent.begin(), recent.end(), fits);
  if (found != recent.end()) {
    recent.splice(recent.begin(), recent, found);
  } else {
    recent.push_front(make());
    if (recent.size() > 8) recent.pop_back();
  }
  return recent.front();
}

}  // namespace

AmplitudeTable::AmplitudeTable(Amplitude amplitude, const ScgParameters& p)
    : amplitude_(std::move(amplitude)),
      shape_(p.shape),
      rate_(p.rate),
      noise_(p.pump_noise),
      first_(square(0.08) * std::hypot(1 / rate_, noise_)) {}

AmplitudeTable AmplitudeTable::moved_to(const ScgParameters& p) const {
  if (p.shape == shape_) return {amplitude_.with(p.rate, p.pump_noise), p};
  return {Amplitude(p.shape, p.rate, p.pump_noise), p};
}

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
  if (!(place >= 3 && place < 1000)) return std::exp(amplitude_.log_survival(t));
  const auto i = static_cast<std::size_t>(place);
  const double u = place - static_cast<double>(i);
  const Knot a = knot(i);
  const Knot b = knot(i + 1);
  const double rise = b.value - a.value;
  const double bend = (1 - u) * (a.slope - rise) - u * (b.slope - rise);
  return std::exp(a.value + u * (rise + (1 - u) * bend));
}

AmplitudeTable& EdgeTails::table_for(const ScgParameters& p) {
  if (tables_.empty()) tables_.emplace_front(Amplitude(p.shape, p.rate, p.pump_noise), p);
  return recall(
      tables_, [&p](const AmplitudeTable& table) { return table.is_for(p); },
      [&] { return tables_.front().moved_to(p); });
}

void NearEnd::weigh(const NearEnd* like) {
  const std::vector<Node>& nodes = end_nodes();
  const std::size_t size = nodes.size();
  weights.resize(z.size() * size);
  past.resize(z.size());
  for (std::size_t i = 0; i < z.size(); ++i) {
    past[i] = sigma < 0 ? 0 : normal_tail(z[i]);
    double* const row = &weights[i * size];
    const double move = like != nullptr && i < like->z.size() ? z[i] - like->z[i] : kInf;
    if (std::abs(move) < 2e-4) {
      // After so small a step, the series of exp() is exact enough, and far quicker.
      const double* const before = &like->weights[i * size];
      for (std::size_t j = 0; j < size; ++j) {
        const double d = move * (scale * nodes[j].place - z[i] + move / 2);
        row[j] = before[j] * (1 + d * (1 + d * (0.5 + d * (1.0 / 6))));
      }
      continue;
    }
    for (std::size_t j = 0; j < size; ++j) {
      const double exponent = square(z[i] - scale * nodes[j].place) / 2;
      row[j] = exponent < 34 ? nodes[j].weight * std::exp(-exponent) : 0;
    }
  }
}

const NearEnd& EdgeTails::near_end(double end, double sigma, double scale) {
  const auto alike = [&](const NearEnd& near) {
    return (near.sigma < 0) == (sigma < 0) && near.scale == scale;
  };
  const auto same = [&](const NearEnd& near) {
    return near.end == end && near.sigma == sigma && near.scale == scale;
  };
  return recall(ends_, same, [&] {
    NearEnd near{end, sigma, scale};
    near.z.reserve(edges_.size());
    for (std::size_t i = 0; i < edges_.size(); ++i) {
      const double z = (edges_[sigma < 0 ? edges_.size() - 1 - i : i] - end) / sigma;
      if (scale == 1 && !(z < kNear)) break;
      near.z.push_back(z);
    }
    const auto like = std::find_if(ends_.begin(), ends_.end(), alike);
    near.weigh(like == ends_.end() ? nullptr : &*like);
    return near;
  });
}

std::vector<double> EdgeTails::operator()(const ScgParameters& p) {
  AmplitudeTable& table = table_for(p);
  const auto signal_tail = [&](Signal y) { return table.tail(amplitude_of(y, p)); };
  const auto tail_at = [&](double value) { return signal_tail({value, p.depletion - value}); };
  const double sigma = p.detector_noise;
  const double scale = std::clamp((p.depletion - p.floor) / (2 * kSpan * sigma), 0.0, 1.0);

  std::vector<double> tails(edges_.size());
  const auto add_near = [&](const NearEnd& near, auto tail, const auto& tail_at_distance) {
    if (near.z.empty()) return near.z.size();
    std::vector<double> values;
    values.reserve(end_nodes().size());
    for (const Node& node : end_nodes()) {
      values.push_back(tail_at_distance(sigma * scale * node.place) * scale / std::sqrt(2 * kPi));
    }
    auto weights = near.weights.begin();
    for (const double past : near.past) {
      *tail++ += past + std::transform_reduce(values.begin(), values.end(), weights, 0.0);
      weights += length(values);
    }
    return near.z.size();
  };
  const std::size_t first = add_near(near_end(p.floor + p.offset, sigma, scale), tails.begin(),
                                     [&](double above) { return tail_at(p.floor + above); });
  std::size_t last = edges_.size();
  if (p.depletion < kInf && sigma > 0) {
    last -=
        add_near(near_end(p.depletion + p.offset, -sigma, scale), tails.rbegin(), [&](double gap) {
          return signal_tail({p.depletion - gap, gap});
        });
  }
  for (std::size_t i = first; i < last; ++i) {
    const double value = edges_[i] - p.offset;
    if (std::min(value, p.depletion - value) >= 3000 * sigma) {
      tails[i] = tail_at(value);
    } else {
      for (const auto [z, share] : kHermite) tails[i] += share * tail_at(value + sigma * z);
    }
  }
  return tails;
}

}  // namespace roguetail
