#include "core/automatic/quantile_curve.h"

#include "core/numerics/newton.h"
#include "core/numerics/special.h"
#include "core/numerics/student.h"

namespace roguetail {
namespace {

// The steps in the hazard past the data. They grow further out, where the slope hardly changes.
constexpr double kLeastStep = 0.4;
constexpr double kStepGrowth = 0.25;

// So small a weight, beside the largest, moves no interval. It is taken off every weight, so that
// nothing jumps where a component drops out.
constexpr double kNegligible = 1e-3;

// A quantile that is found nowhere is put here, which is infinite to a user and finite in a table.
constexpr double kFurthest = 1e100;

// What one component says of the hazard at each value. A quantile lies below a value just if the
// hazard there is above the quantile's.
class Forecast {
 public:
  Forecast(const Component& part, double weight, const Posterior& posterior)
      : scale_(part.scale), weight_(weight) {
    const Slopes& slopes = posterior.slopes;
    const Design& design = posterior.designs[part.texture];
    const Response response(slopes, part.scale);
    std::tie(hazards_, top_) = Regression(design, response).climb(slopes);
    top_rate_ =
        (hazards_[1].mean - hazards_[0].mean) / point_at(part.scale, slopes.ends[1].place).y;
    trend_ = design.texture.trend(slopes.knots[0].hazard - slopes.knots.back().hazard);
    fading_ = design.texture.rate;
  }

  double weight() const { return weight_; }
  const Moments& hazard(std::size_t end) const { return hazards_[end]; }

  // Sets the hazard of the quantile. On the way there from the top, the trend goes on fading.
  void aim_at(double t) {
    const Moments& top = hazards_[0];
    const Moments& foot = hazards_[1];
    const double past = t - top.mean;
    const double fading = fading_ * past;
    const State::Vector terms{1, trend_ * (past > 0 ? -std::expm1(-fading) / fading : 1), 0};
    rate_ = std::exp(-top_.mean_of(terms));
    const double down = std::min(1.0, past / (foot.mean - top.mean));
    const double variance = past > 0 ? top_.variance_of({-past, -past * terms[1], 1})
                                     : top.variance + down * (foot.variance - top.variance);
    target_ = t;
    sd_ = std::sqrt(variance) / t;
  }

  // That the quantile lies below this place, which is above the top block's foot.
  Chance at(double place) const {
    const auto [y, log_derivative] = point_at(scale_, place);
    const double rate = y > 0 ? rate_ : top_rate_;
    const double hazard = hazards_[0].mean + rate * y;
    if (!(hazard < kFurthest)) return {weight_, 0};
    const Chance chance = student(std::log(hazard / target_) / sd_);
    return {weight_ * chance.below,
            weight_ * chance.density * rate * std::exp(log_derivative) / (hazard * sd_)};
  }

 private:
  Scale scale_;
  double weight_;
  std::vector<Moments> hazards_;
  State top_;
  double top_rate_ = 0;  // dt/dy in the top block
  double trend_ = 0;     // at the top
  double fading_ = 0;    // its rate
  double target_ = 0;    // the quantile's hazard
  double sd_ = 0;        // of its logarithm
  double rate_ = 0;      // dt/dy on the way to it
};

std::vector<Forecast> forecasts_of(const Posterior& posterior) {
  double least = 0;
  for (const Component& part : posterior.parts) least = std::max(least, kNegligible * part.weight);
  double total = 0;
  for (const Component& part : posterior.parts) total += std::max(0.0, part.weight - least);
  std::vector<Forecast> forecasts;
  for (const Component& part : posterior.parts) {
    if (part.weight > least) forecasts.emplace_back(part, (part.weight - least) / total, posterior);
  }
  return forecasts;
}

// Up to the top block's foot, each knot gets the posterior of its hazard. The model knows only the
// blocks' ends, so a knot between two goes by its own rank, as far as a rough law's would.
void follow_data(const Posterior& posterior, const std::vector<Forecast>& parts, double z,
                 std::array<Curve, 3>& curves) {
  const Slopes& slopes = posterior.slopes;
  const auto hazard_at = [&parts](std::size_t end) {
    Mixture<1> sum;
    for (const Forecast& part : parts) sum.add(part.weight(), part.hazard(end));
    return sum.moments();
  };
  const auto add = [&](double place, const Moments& hazard) {
    const std::array<double, 3> sides{0, z, -z};
    for (std::size_t i = 0; i < curves.size(); ++i) {
      Curve& curve = curves.at(i);
      const double t = hazard.mean + sides.at(i) * std::sqrt(hazard.variance);
      curve.hazard.push_back(std::max(t, curve.hazard.empty() ? t : curve.hazard.back()));
      curve.place.push_back(std::max(place, curve.place.empty() ? place : curve.place.back()));
    }
  };
  const double scatter = square(posterior.designs[kRough].texture.scatter);
  Moments low = hazard_at(slopes.blocks.size());
  for (std::size_t b = slopes.blocks.size() - 1; b > 0; --b) {
    const Moments high = hazard_at(b);
    const End& foot = slopes.ends[b + 1];
    const End& head = slopes.ends[b];
    const Bounds hazards{slopes.knot(b + 1).hazard, slopes.knot(b).hazard};
    const double trust = scatter / (scatter + slopes.blocks[b].variance);
    for (std::size_t i = foot.knot; i > head.knot; --i) {
      const double place = slopes.place(slopes.knots[i].x);
      const double by_rank = (slopes.knots[i].hazard - hazards.low) / (hazards.high - hazards.low);
      const double by_place = (place - foot.place) / (head.place - foot.place);
      const double along = by_place + trust * (by_rank - by_place);
      add(place, {low.mean + along * (high.mean - low.mean),
                  low.variance + along * (high.variance - low.variance)});
    }
    low = high;
  }
  add(slopes.ends[1].place, low);
}

// The mixture's quantile at `probability`, if that is above `least`.
double solve(const std::vector<Forecast>& parts, double probability, double least, double guess) {
  const auto score = [&](double excess) {
    Score sum{probability, 0};
    for (const Forecast& part : parts) {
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
  std::vector<Forecast> parts = forecasts_of(posterior);
  follow_data(posterior, parts, z, curves);

  const std::array<double, 3> probabilities{0.5, normal_tail(z), normal_tail(-z)};
  std::array<double, 3> slopes{};
  slopes.fill(posterior.slopes.chord(0, 1));
  const double first = curves[0].hazard.back();
  for (double t = first; t < last || t == first;) {
    t += std::max(kLeastStep, kStepGrowth * (t - first));
    for (Forecast& part : parts) part.aim_at(t);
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
