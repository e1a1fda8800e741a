#include "core/automatic/prior.h"

#include "core/numerics/special.h"

namespace roguetail {
namespace {

// A coefficient that the family fixes still needs a variance that can be inverted.
constexpr double kFixed = 1e-6;

// Naming a law raises its odds this much. The interval score on the tuning panels is nearly flat in
// it; more leaves a normal tail's quantiles uncovered, and less leaves an exact law's too wide.
constexpr double kNamedOdds = 200;

// Tapers and cuts are tried at each whole hazard within this much of the top block's foot. A lower
// one leaves a light or a bounded tail, and a higher one a power law, as far as the data go.
constexpr Bounds kTapers{-4, 2};
constexpr Bounds kCuts{-5, 0};

// x / origin at about this hazard. Past the data it follows the top blocks' power law.
double value_at(const Slopes& slopes, double hazard) {
  constexpr std::size_t kPooled = 3;
  const std::vector<Slope>& blocks = slopes.blocks;
  std::size_t b = 0;
  while (b + 1 < blocks.size() && slopes.foot(b).hazard > hazard) ++b;
  const std::size_t pooled = std::min(blocks.size() - b, kPooled);
  double log_slope = 0;
  for (std::size_t i = b; i < b + pooled; ++i) {
    log_slope += std::log(blocks[i].placed) / static_cast<double>(pooled);
  }
  const Knot& foot = slopes.foot(b);
  return std::exp(slopes.place(foot.x) + std::exp(log_slope) * (hazard - foot.hazard));
}

}  // namespace

double trend_at(Trend trend, double t) {
  if (trend == kHazard) return t;
  // ln(dz/dt) for the normal law's quantile z.
  if (trend == kNormal) return -t - log_normal_density(normal_score(std::exp(-t)));
  return trend == kLogHazard ? std::log(t) : -std::log(-std::expm1(-kRates.at(trend) * t));
}

const Record& fitted_constants() {
  static const Record kConstants{
      // Log prior odds against a smooth approach to a power law.
      {"pareto", {-2.3}},
      {"tapered", {-0.34}},
      {"lognormal", {-1.2}},
      {"weibull", {0.74}},
      {"gpd", {-0.35}},
      {"cut", {2.5}},
      {"rough_power", {4.1}},
      {"rough", {4.6}},
      {"whole", {-1.3}},
      // The coefficients' means and standard deviations.
      {"power_mean", {0.38}},
      {"power_sd", {0.67}},
      {"weibull_mean", {1.8}},
      {"weibull_sd", {1.1}},
      {"gpd_sd", {0.48}},
      // The textures, as standard deviations.
      {"scatter", {0.25}},
      {"level", {0.041}},
      {"body_level", {0.16}},
      {"coefficient", {0.16}},
      // The width of the flat prior of a log slope below the threshold.
      {"free_range", {3.1}},
      // The skew of an extrapolated quantile, over that of a log-normal increment.
      {"skew", {0.26}},
      // The power of each component's marginal likelihood, since none of them is exact.
      {"temper", {0.78}}};
  return kConstants;
}

std::vector<Component> prior_for(const Slopes& slopes, const Record& constants, bool named) {
  const auto get = [&constants](const char* name) { return constants.get(name); };
  const auto variance = [&get](const char* name) { return square(get(name)); };
  std::vector<Component> prior;
  const auto roughened = [&](Component component, const char* odds) {
    component.log_prior += get(odds);
    component.texture.scatter = variance("scatter");
    component.texture.level = variance("level");
    if (component.trend == kHazard) component.texture.coefficient = variance("coefficient");
    return component;
  };
  const auto add_both = [&](const Component& component) {
    prior.push_back(component);
    prior.push_back(roughened(component, "rough"));
  };
  add_both({TailShape::kByIndex, Scale::kLinear, kHazard, 0, variance("gpd_sd"), get("gpd")});
  if (named) prior.front().log_prior += std::log(kNamedOdds);
  const double weibull = get("weibull_mean");
  add_both({TailShape::kLight, Scale::kLinear, kLogHazard, weibull, variance("weibull_sd"),
            get("weibull")});
  add_both({TailShape::kLight, Scale::kLog, kNormal, 1, kFixed, get("lognormal")});
  Component power{TailShape::kPower, Scale::kLog, kMedium, 0, kFixed, get("pareto")};
  prior.push_back(power);
  power.texture.body_level = variance("body_level");

  const double top = slopes.foot(0).hazard;
  for (double place = kTapers.low; place <= kTapers.high; ++place) {
    Component tapered = power;
    tapered.shape = TailShape::kTapered;
    tapered.log_prior = get("tapered") - std::log(kTapers.high - kTapers.low + 1);
    tapered.taper = 1 / value_at(slopes, top + place);
    prior.push_back(tapered);
  }
  for (double place = kCuts.low; place <= kCuts.high; ++place) {
    Component cut = power;
    cut.shape = TailShape::kBounded;
    cut.log_prior = -std::log(kCuts.high - kCuts.low + 1);
    cut.cut = top + place;
    prior.push_back(roughened(cut, "cut"));
  }

  power.mean = get("power_mean");
  power.variance = variance("power_sd");
  power.log_prior = 0;
  prior.push_back(roughened(power, "rough_power"));
  for (const Trend trend : {kSlow, kMedium, kFast}) {
    power.trend = trend;
    power.log_prior = -std::log(real(length(kRates)));
    prior.push_back(power);
  }
  return prior;
}

}  // namespace roguetail
