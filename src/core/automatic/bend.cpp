#include "core/automatic/bend.h"

#include <array>
#include <cmath>

namespace roguetail {
namespace {

// The spreads that are averaged over, as factors. Zero is the tail that does not bend.
constexpr std::array<double, 5> kRoughness{0, 0.5, 1, 2, 4};

// The slope wanders by its own spread over this much depth, and the level by this many times more.
constexpr double kWander = 10;
constexpr double kLevelWander = 30;

// A bend goes on for this much depth above the top block, and then fades at the same pace.
constexpr double kHorizon = 3;

// A level and its slope, with their covariance.
struct State {
  double level;
  double slope;
  double ll;
  double ls;
  double ss;

  State moved(double step, double wander) const {
    const double added = wander * step;
    return {level + slope * step, slope,
            ll + kLevelWander * added + step * (2 * ls + step * (ss + added / 3)),
            ls + step * (ss + added / 2), ss + added};
  }
};

// Rauch, Tung and Striebel's step: `filtered`, given the smoothed state one `step` above it.
State smoothed(const State& filtered, const State& above, double step, double wander) {
  const State expected = filtered.moved(step, wander);
  const double determinant = expected.ll * expected.ss - square(expected.ls);
  const auto gain = [&](double with_level, double with_slope) {
    with_level += step * with_slope;
    return std::array<double, 2>{
        (with_level * expected.ss - with_slope * expected.ls) / determinant,
        (with_slope * expected.ll - with_level * expected.ls) / determinant};
  };
  using Gain = std::array<double, 2>;
  const Gain a = gain(filtered.ll, filtered.ls);
  const Gain b = gain(filtered.ls, filtered.ss);
  const auto mean = [&](const Gain& g) {
    return g[0] * (above.level - expected.level) + g[1] * (above.slope - expected.slope);
  };
  const auto change = [&](const Gain& g, const Gain& h) {
    return g[0] * h[0] * (above.ll - expected.ll) + g[1] * h[1] * (above.ss - expected.ss) +
           (g[0] * h[1] + g[1] * h[0]) * (above.ls - expected.ls);
  };
  return {filtered.level + mean(a), filtered.slope + mean(b), filtered.ll + change(a, a),
          filtered.ls + change(a, b), filtered.ss + change(b, b)};
}

struct Fitted {
  std::vector<State> states;
  double log_weight = 0;
};

// A Kalman filter from the body up, and its smoother back down.
Fitted fit(const std::vector<Residual>& blocks, double slope, double spread) {
  const double wander = square(spread) / kWander;
  Fitted fitted{std::vector<State>(blocks.size())};
  std::vector<State>& states = fitted.states;
  State state{blocks.back().value, slope, 100, 0, square(spread)};
  for (std::size_t b = blocks.size(); b-- > 0;) {
    if (b + 1 < blocks.size()) state = state.moved(blocks[b].depth - blocks[b + 1].depth, wander);
    const double total = state.ll + blocks[b].variance;
    const double error = blocks[b].value - state.level;
    fitted.log_weight -= (square(error) / total + std::log(total)) / 2;
    const double kept = blocks[b].variance / total;
    state = {state.level + state.ll * error / total, state.slope + state.ls * error / total,
             state.ll * kept, state.ls * kept, state.ss - square(state.ls) / total};
    states[b] = state;
  }
  // A tail that does not bend is the trend itself, whose error is counted elsewhere.
  if (spread == 0) std::fill(states.begin(), states.end(), State{});
  for (std::size_t b = 1; spread > 0 && b < blocks.size(); ++b) {
    states[b] = smoothed(states[b], states[b - 1], blocks[b - 1].depth - blocks[b].depth, wander);
  }
  return fitted;
}

}  // namespace

Bend::Bend(std::vector<Residual> residuals, const BendPrior& prior)
    : residuals_(std::move(residuals)), levels_(residuals_.size()) {
  for (Residual& block : residuals_) {
    block.variance += square(prior.body * std::log1p(-std::min(0.999, std::exp(-block.depth))));
  }
  const double log_odds = std::log(prior.odds / real(length(kRoughness) - 1));
  std::vector<Fitted> fits;
  double top = -kInf;
  for (const double roughness : kRoughness) {
    const bool bends = roughness > 0;
    fits.push_back(fit(residuals_, bends ? prior.slope : 0, roughness * prior.spread));
    fits.back().log_weight += bends ? log_odds : 0;
    top = std::max(top, fits.back().log_weight);
  }
  double total = 0;
  for (const Fitted& fitted : fits) total += std::exp(fitted.log_weight - top);

  for (const Fitted& fitted : fits) {
    const double weight = std::exp(fitted.log_weight - top) / total;
    const auto add = [weight](Moments& sum, double mean, double variance) {
      sum.mean += weight * mean;
      sum.variance += weight * (variance + square(mean));
    };
    for (std::size_t b = 0; b < levels_.size(); ++b) {
      add(levels_[b], fitted.states[b].level, fitted.states[b].ll);
    }
    const State& first = fitted.states[0];
    add(slope_, first.slope, first.ss);
    covariance_ += weight * (first.ls + first.level * first.slope);
  }
  covariance_ -= levels_[0].mean * slope_.mean;
  slope_.variance -= square(slope_.mean);
  for (Moments& level : levels_) level.variance -= square(level.mean);
}

Moments Bend::at(double depth) const {
  const double above = depth - residuals_[0].depth;
  if (above >= 0) {
    const double reach = std::min(above, kHorizon);
    const double left = std::exp((reach - above) / kHorizon);
    const double variance =
        levels_[0].variance + reach * (2 * covariance_ + reach * slope_.variance);
    return {left * (levels_[0].mean + reach * slope_.mean), square(left) * variance};
  }
  const auto below = std::partition_point(residuals_.begin(), residuals_.end(),
                                          [depth](const Residual& r) { return r.depth > depth; });
  if (below == residuals_.end()) return levels_.back();
  const auto b = static_cast<std::size_t>(below - residuals_.begin());
  const double along = (depth - below->depth) / (residuals_[b - 1].depth - below->depth);
  return {levels_[b].mean + along * (levels_[b - 1].mean - levels_[b].mean),
          levels_[b].variance + along * (levels_[b - 1].variance - levels_[b].variance)};
}

}  // namespace roguetail
