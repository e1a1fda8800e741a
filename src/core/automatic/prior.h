// The prior over the shapes of tails. vignette("method") states it and gives the reasons.
//
// Each component says that above some threshold, in its own scale y(x),
//   ln(dy/dt) = a(t) + b(t) trend(t) + fall(t),
// where t is the cumulative hazard, and the level a and the coefficient b may wander.
#pragma once

#include <array>

#include "core/automatic/slopes.h"

namespace roguetail {

// In the order of `fit$shapes`. A generalised Pareto tail takes its shape from b, which is gamma.
enum class TailShape { kPower, kTapered, kLight, kBounded, kByIndex };
inline constexpr std::array<const char*, 4> kShapeNames{"power", "tapered", "light", "bounded"};

// y is x, or ln x + taper x.
enum class Scale { kLinear, kLog };

// The first three are the approaches to a power law, -ln(1 - exp(-rho t)), for these rates.
enum Trend { kSlow, kMedium, kFast, kNormal, kLogHazard, kHazard, kTrends };
inline constexpr std::array<double, 3> kRates{0.5, 1, 2};
// `t` is counted from the lowest knot.
double trend_at(Trend trend, double t);

// How far a law departs from its family. These are variances; a wander's is for each unit of t.
struct Texture {
  double scatter = 0;      // of each block by itself
  double level = 0;        // the wander of a
  double body_level = 0;   // the same, times the square of the slow trend
  double coefficient = 0;  // the wander of b
};

struct Component {
  TailShape shape;
  Scale scale;
  Trend trend;
  double mean;  // of b at the threshold
  double variance;
  double log_prior;
  Texture texture{};
  double taper = 0;   // in the slopes' unit
  double cut = kInf;  // the hazard at which an uncut power law would reach this one's end

  double fall(double t) const { return cut < kInf ? -std::log1p(std::exp(t - cut)) : 0; }
};

// bench/tune-shapes.R fitted these, and tries others in their place.
const Record& fitted_constants();

// If the user has `named` the generalised Pareto law, its smooth form has higher odds.
std::vector<Component> prior_for(const Slopes& slopes, const Record& constants, bool named);

}  // namespace roguetail
