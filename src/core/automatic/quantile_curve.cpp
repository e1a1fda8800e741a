#include "core/automatic/quantile_curve.h"

#include "core/numerics/newton.h"
#include "core/numerics/special.h"

namespace roguetail {
namespace {

// The steps in the hazard past the data. They grow further out, where the slope hardly changes.
constexpr double kLeastStep = 0.4;
constexpr double kStepGrowth = 1.0 / 6;

// exp() overflows a little past this.
constexpr double kMostExponent = 700;
// A quantile that is found nowhere is put here, which is infinite to a user and finite in a table.
constexpr double kFurthest = 1e100;

// Stands for zero where that would be divided by.
constexpr double kTiny = 1e-7;
// Most trends are infinite at the lowest knot, which is the foot of a sample's only block.
constexpr double kNearOrigin = 0.5;

// Up to the top block's foot, each knot gets the posterior of its hazard. The model knows only the
// feet, so a knot between two goes by its own rank, as far as that says more than chance would.
void follow_data(const Posterior& posterior, double z, std::array<Curve, 3>& curves) {
  const Slopes& slopes = posterior.slopes;
  const auto add = [&](double place, const Moments& hazard) {
    const std::array<double, 3> sides{0, z, -z};
    for (std::size_t i = 0; i < curves.size(); ++i) {
      Curve& curve = curves.at(i);
      const double t = hazard.mean + sides.at(i) * std::sqrt(hazard.variance);
      curve.hazard.push_back(std::max(t, curve.hazard.empty() ? t : curve.hazard.back()));
      curve.place.push_back(std::max(place, curve.place.empty() ? place : curve.place.back()));
    }
  };
  Moments low = posterior.hazard(slopes.blocks.size() - 1);
  for (std::size_t b = slopes.blocks.size() - 1; b > 0; --b) {
    const Moments high = posterior.hazard(b - 1);
    const Knot& foot = slopes.foot(b);
    const Knot& head = slopes.foot(b - 1);
    const Bounds places{slopes.place(foot.x), slopes.place(head.x)};
    const double trust = posterior.scatter / (posterior.scatter + slopes.blocks[b].variance);
    for (std::size_t i = slopes.blocks[b].foot; i > slopes.blocks[b - 1].foot; --i) {
      const double place = slopes.place(slopes.knots[i].x);
      const double by_rank = (slopes.knots[i].hazard - foot.hazard) / (head.hazard - foot.hazard);
      const double by_place = (place - places.low) / (places.high - places.low);
      const double along = by_place + trust * (by_rank - by_place);
      add(place, {low.mean + along * (high.mean - low.mean),
                  low.variance + along * (high.variance - low.variance)});
    }
    low = high;
  }
  add(0, low);
}

// A distribution function and its derivative.
struct Chance {
  double below = 0;
  double density = 0;
};

// Student's law with 4 degrees of freedom. Real tails spring more surprises than a normal law has.
Chance student(double score) {
  const double inverse = 1 / std::sqrt(4 + square(score));
  const double ratio = score * inverse;
  return {0.5 + ratio * (3 - square(ratio)) / 4, 12 * inverse * square(square(inverse))};
}

// One component's quantile, as it is carried up from the top block's foot by integrating its slope.
class Extension {
 public:
  Extension(const Explanation& part, const Posterior& posterior)
      : part_(part), slopes_(posterior.slopes), skew_(posterior.skew), state_(part.top) {
    at_ = std::max(slopes_.foot(0).hazard, kNearOrigin + slopes_.knots.back().hazard);
    state_.advance(trend(at_) - trend(slopes_.blocks[0].hazard));
  }

  void climb_to(double hazard) {
    const Component& component = part_.component;
    const double step = hazard - state_.hazard.mean - climbed_;
    climbed_ += step;
    // A component that puts the foot above this hazard goes back along its slope there.
    const double to = std::max(at_, slopes_.foot(0).hazard + climbed_);
    const double change = trend(to) - trend(at_);
    const double first = state_.a + component.fall(at_);
    const double rise = change * state_.b + component.fall(to) - component.fall(at_);
    const double half =
        step * std::exp(first) * (std::abs(rise) > kTiny ? std::expm1(rise) / rise : 1) / 2;
    // The state is the top block's, so it wanders only above that block's middle.
    const double span = std::max(0.0, to - std::max(at_, slopes_.blocks[0].hazard));
    const Symmetric added = wander(component.texture, span, change, 0);
    gain(half);
    state_.advance(change);
    state_.cov = {state_.cov.aa + added.aa, state_.cov.ab + added.ab, state_.cov.bb + added.bb};
    gain(half);
    at_ = to;

    // An error in the foot's hazard moves the whole curve sideways.
    const double slope = std::exp(first + rise);
    const Linked& value = state_.value;
    sd_ = std::sqrt(value.variance + slope * (slope * state_.hazard.variance - 2 * with_hazard_));
    bend_ = std::max(kTiny, skew_ * (value.with_a - slope * state_.hazard.with_a) / sd_);
  }

  // The error is a skewed Student variable: (exp(bend score) - 1) / bend times its deviation.
  Chance at(double place) const {
    // A quantile that has overflowed is above every place.
    if (!(sd_ < kInf)) return {};
    const Component& component = part_.component;
    const double linear = std::expm1(std::min(place, kMostExponent));
    const double growth = linear + 1;
    const bool log = component.scale == Scale::kLog;
    const double y = log ? place + component.taper * linear : linear;
    const double stretched = bend_ * (y - state_.value.mean) / sd_;
    if (!(stretched > -1)) return {};
    if (stretched == kInf) return {part_.weight, 0};
    const Chance chance = student(std::log1p(stretched) / bend_);
    const double derivative = (log ? 1 + component.taper * growth : growth) / (1 + stretched) / sd_;
    return {part_.weight * chance.below, part_.weight * chance.density * derivative};
  }

 private:
  double trend(double t) const {
    return trend_at(part_.component.trend, t - slopes_.knots.back().hazard);
  }
  void gain(double amount) {
    with_hazard_ += amount * state_.hazard.with_a;
    state_.add(state_.value, amount, amount);
  }

  const Explanation& part_;
  const Slopes& slopes_;
  double skew_;
  State state_;
  double at_ = 0;  // the hazard that the state stands at, if the foot is where its rank puts it
  double climbed_ = 0;
  double with_hazard_ = 0;  // the covariance of the value with the foot's hazard
  double sd_ = 0;
  double bend_ = 0;
};

// The mixture's quantile at `probability`, if that is above `least`.
double solve(const std::vector<Extension>& parts, double probability, double least, double guess) {
  const auto score = [&](double excess) {
    Score sum{probability, 0};
    for (const Extension& part : parts) {
      const Chance chance = part.at(least + excess);
      sum = {sum.slope - chance.below, sum.information + chance.density};
    }
    // Where there is next to no density, a step at most doubles the excess.
    sum.information = std::max(sum.information, std::abs(sum.slope) / excess);
    return sum;
  };
  if (!(score(0).slope > 0)) return least;
  return std::fmin(least + solve_score(score, guess), kFurthest);
}

}  // namespace

std::array<Curve, 3> quantile_curves(const Posterior& posterior, double z, double last) {
  std::array<Curve, 3> curves;
  follow_data(posterior, z, curves);
  std::vector<Extension> parts;
  parts.reserve(posterior.parts.size());
  for (const Explanation& part : posterior.parts) parts.emplace_back(part, posterior);

  const std::array<double, 3> probabilities{0.5, normal_tail(z), normal_tail(-z)};
  std::array<double, 3> slopes{};
  slopes.fill(posterior.slopes.blocks[0].placed);
  const double first = curves[0].hazard.back();
  for (double t = first; t < last || t == first;) {
    t += std::max(kLeastStep, kStepGrowth * (t - first));
    for (Extension& part : parts) part.climb_to(t);
    for (std::size_t i = 0; i < (z > 0 ? curves.size() : 1); ++i) {
      Curve& curve = curves.at(i);
      const double step = t - curve.hazard.back();
      if (!(step > 0)) continue;
      const double least = curve.place.back();
      const double place = solve(parts, probabilities.at(i), least, step * slopes.at(i));
      if (place > least) slopes.at(i) = (place - least) / step;
      curve.hazard.push_back(t);
      curve.place.push_back(place);
    }
  }
  if (!(z > 0)) curves.fill(curves[0]);
  return curves;
}

}  // namespace roguetail
