// A model is a set of curves for the mean scaled spacing at each rank, and its likelihood is the
// mean of theirs. ?detect_saturation sets out the method.
#include "core/sample/pile_models.h"

#include "core/sample/spacing_curves.h"

namespace roguetail {
namespace {

using Values = std::initializer_list<double>;

constexpr Bounds kNearPowerLaw{-0.25, 0.25};
constexpr Bounds kAnyTrend{-kInf, kInf};

// A weighted mean.
class Mean {
 public:
  void add(double value, double weight = 1) {
    sum_ += weight * value;
    weight_ += weight;
  }
  double value() const { return sum_ / weight_; }

 private:
  double sum_ = 0;
  double weight_ = 0;
};

// The mean of likelihood(bend), for bends from a third of the pile's size to 5 times it.
double over_bends(double size, const Function& likelihood) {
  Mean mean;
  for (int i = -4; i <= 6; ++i) mean.add(likelihood(size * std::exp2(0.4 * i)));
  return mean.value();
}

// Generalised Pareto laws of index -power, whose values would reach zero at the rank `zero`. A
// power near 0 is a tail that goes on, and over 1 the density rises to the end.
double smooth(const SpacingCurves& curves, double size, double all) {
  constexpr double kGoesOn = 0.3;    // below this power, a tail may also grow heavier at the top
  constexpr double kRareEnd = 0.15;  // the weight of a rising density
  Mean mean;
  for (const double power : {0.0, 0.25, 0.5, 0.75, 1.0, 1.3, 1.6, 2.0, 2.5}) {
    for (const double zero : {all, 1.5 * all, kInf}) {
      const auto curve = [=](double rank) {
        return std::pow(rank / size, power) / (1 - std::pow(rank / zero, std::max(power, kGoesOn)));
      };
      mean.add(curves.likelihood(curve, {{power < kGoesOn ? -0.5 : 0, 0.5}}),
               power > 1 ? kRareEnd : 1);
    }
  }
  return mean.value();
}

// A heavy tail whose spacings go as the rank to a power above a bend. At 1 this is exactly a power
// law that is cut off.
double ending(const SpacingCurves& curves, double size, Values powers) {
  Mean mean;
  for (const double power : powers) {
    mean.add(over_bends(size, [&](double bend) {
      return curves.likelihood([=](double rank) { return 1 / (1 + std::pow(bend / rank, power)); },
                               {{kNearPowerLaw.low, 0.5}});
    }));
  }
  return mean.value();
}

// A power law seen through tanh(w), atan(w) or w / (1 + w), whose slopes in logarithms these are.
constexpr std::array<double (*)(double), 3> kResponses{
    [](double w) { return 2 * w / std::sinh(2 * w); },
    [](double w) { return w / ((1 + w * w) * std::atan(w)); },
    [](double w) { return 1 / (1 + w); }};

double compressed(const SpacingCurves& curves, double size, double n) {
  // With more of the values past the bend, no power law is left to be seen.
  constexpr double kMostBent = 0.4;
  Mean mean;
  for (const auto response : kResponses) {
    double sum = 0;
    for (const double gamma : {0.5, 0.7, 1.0, 1.4, 2.0, 3.0}) {
      sum += over_bends(size, [&](double bend) {
        const auto curve = [=](double rank) { return response(std::pow(bend / rank, gamma)); };
        return bend > kMostBent * n ? 0 : curves.likelihood(curve, {kNearPowerLaw, {}, gamma});
      });
    }
    // About two of the gammas suit any scale, and no other model pays for its scale.
    mean.add(sum / 2);
  }
  return mean.value();
}

// A logistic heap of `size` values and of any width, with others `above` it. A `foreign` share of
// it would not have come from the tail, which leaves a valley below.
double heap(const SpacingCurves& curves, double size, double foreign, double above) {
  const auto curve = [=](double rank) {
    if (rank <= above) return 1.0;
    return 1 / (1 - (rank < size ? rank / size : foreign * (size - 1) / rank));
  };
  return curves.likelihood(curve, {kAnyTrend, {above, size}});
}

// The tail would have sent about all of the heap there, as it does to a detector's limit.
double heap_from_tail(const SpacingCurves& curves, double size) {
  constexpr double kGlitch = 0.05;  // the weight of one reading that gets past the limit
  Mean mean;
  for (const double foreign : {0.0, 0.3}) {
    mean.add(heap(curves, size, foreign, 0));
    mean.add(heap(curves, size, foreign, 1), kGlitch);
  }
  return mean.value();
}

// The pile may have been cut off a little short of the valley.
double heap_past_valley(const SpacingCurves& curves, double size) {
  Mean mean;
  for (const double stretch : {1.0, 1.05, 1.15}) {
    for (const double foreign : {0.88, 1.0}) mean.add(heap(curves, size * stretch, foreign, 0));
  }
  return mean.value();
}

double heap_under_tail(const SpacingCurves& curves, double size) {
  Mean mean;
  for (const double above : {3.0, 8.0, 20.0}) {
    mean.add(curves.resolves(above) && above < size / 2 ? heap(curves, size, 0, above) : 0);
  }
  return mean.value();
}

// The priors of a pile's breadth. A detector's noise is small beside its range, and a mode is
// seldom much narrower than its distance from the rest. Both change sharply at this.
constexpr double kBroad = 0.18;
constexpr double kNoValley = 0.005;  // the weight of a mode that happens to hold the tail's share
constexpr double kUnderTail = 0.05;  // that of a heap within the law, of any breadth
constexpr double kApart = 5e-4;      // and that of a cap far above the rest, such as a code
// A record much shorter than this is seldom an instrument's, and shows a valley only as one gap.
constexpr double kShort = 1000;

}  // namespace

PerModel pile_likelihoods(Sample& sample, Index trimmed, Index size) {
  const SpacingCurves curves(sample, trimmed, size);
  if (!curves.informative()) return {};
  const double pile = real(size);
  const double n = real(sample.size());
  const double narrow = 1 / (1 + std::pow(curves.breadth() / kBroad, 8));
  const double broad = 1 / (1 + std::pow(kBroad / curves.breadth(), 4));
  const double from_tail = heap_from_tail(curves, pile);
  const double past_valley = heap_past_valley(curves, pile);
  const double bent = compressed(curves, pile, n);

  PerModel out{};
  out[kClipped] = narrow * from_tail * (1 - curves.crowding());
  out[kCompressed] = bent * (1 - curves.crowding());
  out[kGoesOn] = smooth(curves, pile, real(sample.positive() - trimmed));
  out[kFading] = ending(curves, pile, {0.3, 0.6});
  out[kCut] = ending(curves, pile, {1});
  out[kHump] = (1 + kShort / n) *
               (broad * (past_valley + kNoValley * from_tail + curves.likelihood_of_lumps()) +
                kUnderTail * heap_under_tail(curves, pile));
  out[kCap] = (narrow * from_tail + bent) * curves.crowding() + narrow * kApart * past_valley;
  return out;
}

}  // namespace roguetail
