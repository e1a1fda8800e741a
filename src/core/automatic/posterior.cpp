#include "core/automatic/posterior.h"

#include "core/numerics/special.h"

namespace roguetail {
namespace {

// So small a weight, beside the largest, moves no interval. It is taken off every weight, so that
// nothing jumps where a component drops out.
constexpr double kNegligible = 1e-4;

// Light laws approach gamma = 0 so slowly that a generalised Pareto tail this near it is one.
constexpr double kNearZero = 0.1;
// So is a power law whose gamma is within this many errors of 0. It is what an exponential tail
// with a large offset looks like.
constexpr double kSeen = 2;

Explanation explain(const Component& component, const Filter& filter, const Slopes& slopes) {
  Explanation part{component, 0, {}, {}, {}};
  for (std::size_t b = 0; b < slopes.blocks.size(); ++b) {
    part.hazards.push_back({slopes.foot(b).hazard, slopes.foot(b).variance});
  }
  part.top = filter.smooth([&part](std::size_t block, double share, const State& state) {
    Moments& own = part.hazards[block];
    const double move = state.hazard.mean - own.mean;
    own = {own.mean + share * move,
           (1 - share) * (own.variance + share * square(move)) + share * state.hazard.variance};
  });
  const auto share_of = [&part](TailShape shape) -> double& {
    return part.shapes.at(static_cast<std::size_t>(shape));
  };
  if (component.shape == TailShape::kByIndex) {
    const double sd = std::sqrt(part.top.cov.bb);
    const double heavy = share_of(TailShape::kPower) = normal_tail((kNearZero - part.top.b) / sd);
    const double ends = share_of(TailShape::kBounded) = normal_tail((kNearZero + part.top.b) / sd);
    share_of(TailShape::kLight) = std::max(0.0, 1 - heavy - ends);
  } else {
    const double least = std::min(kNearZero, kSeen / std::sqrt(slopes.knots.back().rank));
    const bool faint = component.shape != TailShape::kBounded && part.top.a < std::log(least);
    share_of(faint ? TailShape::kLight : component.shape) = 1;
  }
  return part;
}

void normalise(std::vector<Explanation>& parts) {
  const auto unusable = [](const Explanation& part) {
    return !(part.weight > 0 && std::isfinite(part.top.hazard.mean + part.top.hazard.variance));
  };
  parts.erase(std::remove_if(parts.begin(), parts.end(), unusable), parts.end());
  double total = 0;
  for (const Explanation& part : parts) total += part.weight;
  for (Explanation& part : parts) part.weight /= total;
}

}  // namespace

Posterior::Posterior(Slopes data, const Record& constants, bool named)
    : slopes(std::move(data)),
      skew(constants.get("skew")),
      scatter(square(constants.get("scatter"))) {
  if (slopes.blocks.empty()) return;
  const std::vector<Component> prior = prior_for(slopes, constants, named);
  const TrendTable trends = trend_table(slopes);
  const double free_range = constants.get("free_range");
  const double log_whole = constants.get("whole");
  const double temper = constants.get("temper");
  std::vector<Filter> filters;
  filters.reserve(prior.size());
  Column log_weights;
  for (const Component& component : prior) {
    const Filter& filter = filters.emplace_back(component, slopes, trends, free_range, log_whole);
    log_weights.push_back(component.log_prior + temper * filter.log_likelihood());
  }
  const double best = *std::max_element(log_weights.begin(), log_weights.end());
  for (std::size_t i = 0; i < prior.size(); ++i) {
    const double weight = std::exp(log_weights[i] - best) - kNegligible;
    if (!(weight > 0)) continue;
    parts.push_back(explain(prior[i], filters[i], slopes));
    parts.back().weight = weight;
  }
  normalise(parts);
}

ShapeShares Posterior::shapes() const {
  ShapeShares sum{};
  if (parts.empty()) sum.fill(kNaN);
  for (const Explanation& part : parts) {
    for (std::size_t i = 0; i < sum.size(); ++i) sum.at(i) += part.weight * part.shapes.at(i);
  }
  return sum;
}

Posterior Posterior::given(std::size_t shape) const {
  Posterior conditional = *this;
  for (Explanation& part : conditional.parts) part.weight *= part.shapes.at(shape);
  normalise(conditional.parts);
  return conditional;
}

Moments Posterior::hazard(std::size_t block) const {
  Moments sum;
  for (const Explanation& part : parts) sum.mean += part.weight * part.hazards[block].mean;
  for (const Explanation& part : parts) {
    const Moments& own = part.hazards[block];
    sum.variance += part.weight * (own.variance + square(own.mean - sum.mean));
  }
  return sum;
}

}  // namespace roguetail
