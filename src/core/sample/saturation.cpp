#include "core/sample/saturation.h"

#include <numeric>

namespace roguetail {
namespace {

// The prior odds of each model. bench/tune-saturation.R fits these, and the next constant.
constexpr PerModel kPriors{0.07, 0.2, 1, 0.6, 0.01, 0.1, 0.02};
// A false trim does harm by what it throws away. So the odds must pass 1 plus this many times the
// trimmed share.
constexpr double kLoss = 100;

// A user who names a law that ends, or a model with no hump, has said this much for or against it.
constexpr double kSaid = 300;
// The ratios of likelihoods that are commonly taken as positive and as strong evidence.
constexpr double kPositive = 3;
constexpr double kStrong = 20;

PerModel posterior_odds(const PerModel& likelihoods, Expected expected) {
  PerModel odds{};
  for (std::size_t i = 0; i < kPileModels; ++i) odds[i] = kPriors[i] * likelihoods[i];
  if (expected == Expected::kEnd) odds[kCut] *= kSaid;
  if (expected == Expected::kDetector) {
    for (const PileModel model : {kHump, kCap}) odds[model] /= kSaid;
  }
  return odds;
}

// Censored readings may crowd anywhere, and already say that they are not the true values.
bool is_censored(Sample& sample, Index trimmed, const Pile& pile) {
  if (!sample.has(kCensoring)) return false;
  const Cell top = sample.span(trimmed + 1, trimmed + std::min(pile.touched, 2 * kMinTail));
  return top.seen.count <= (pile.kind == PileKind::kHard ? 2 : top.censored.count);
}

Saturation among_positive(Sample& sample, Index trimmed, Expected expected) {
  Saturation found{PileKind::kNone, trimmed};
  Pile pile = locate_pile(sample, trimmed);
  if (pile.kind == PileKind::kNone || is_censored(sample, trimmed, pile)) return found;
  found.likelihoods = pile_likelihoods(sample, trimmed, pile.size);
  const PerModel& likelihood = found.likelihoods;
  // Slow compression has a top like that of noise. A model of the detector fits that bend itself.
  if (pile.kind == PileKind::kSmeared && expected != Expected::kDetector &&
      likelihood[kCompressed] > kStrong * likelihood[kClipped]) {
    pile = soft_pile(sample, trimmed, pile.size);
  }
  found.at_stake = trimmed + pile.touched;

  const PerModel odds = posterior_odds(likelihood, sample.has(kUpper) ? Expected::kEnd : expected);
  const double detector = odds[kClipped] + odds[kCompressed];
  const double law = std::accumulate(odds.begin() + kGoesOn, odds.end(), 0.0);
  const double loss = 1 + kLoss * real(pile.touched) / real(sample.size());
  if (detector > loss * law) {
    found.kind = pile.kind;
    found.trim = found.at_stake;
    // Then it was the priors that chose, and not the data.
    if (kPositive * likelihood[kCut] > std::max(likelihood[kClipped], likelihood[kCompressed])) {
      found.unsure = found.at_stake;
    }
  } else if (detector + odds[kCap] > law - odds[kCap]) {
    found.unsure = found.at_stake;
  }
  return found;
}

}  // namespace

// Spacings are those of logarithms. So a tail that may be negative is measured from the median.
Saturation detect_saturation(Sample& sample, Index trimmed, Expected expected) {
  const Index middle = (trimmed + sample.ranked()) / 2;
  const double origin = middle > sample.positive() ? sample.value(middle) : 0;
  if (!(origin < 0 && sample.largest_finite() - origin < kInf)) {
    return among_positive(sample, trimmed, expected);
  }
  Observations moved = sample.observations();
  const auto move = [&](const double*& values, Index count) {
    Column copy(values, values != nullptr ? values + count : nullptr);
    for (double& value : copy) value -= origin;
    if (values != nullptr) values = copy.data();
    return copy;
  };
  const Column values = move(moved.values, moved.size);
  const Column breaks = move(moved.breaks, moved.size + 1);
  const Column highest = move(moved.highest, moved.size);
  moved.upper -= origin;
  Sample above(moved, sample.poller());
  return among_positive(above, trimmed, expected);
}

}  // namespace roguetail
