// The prior over the shapes of tails. vignette("method") states it and gives the reasons.
//
// Each component says that above some threshold, in its own scale y(x),
//   ln(dy/dt) = a + b g(t) + scatter,
// where t is the cumulative hazard, and the trend g fades toward the top.
#pragma once

#include <array>

#include "core/automatic/scale.h"
#include "core/automatic/slopes.h"

namespace roguetail {

enum class Family { kPareto, kTapered, kTruncated, kLognormal, kWeibull, kGpd };
inline constexpr std::array<Family, 6> kFamilies{Family::kPareto,    Family::kTapered,
                                                 Family::kTruncated, Family::kLognormal,
                                                 Family::kWeibull,   Family::kGpd};

// How far a law departs from its family. The last two are smooth, at other rates.
enum Textures : std::size_t { kExact, kSmooth, kRough, kSlow, kFast, kTextures };
inline constexpr double kRates = 3;  // that a smooth Pareto law has

struct Normal {
  double mean = 0;
  double sd = 0;

  double at(double score) const { return mean + sd * score; }
  double score(double value) const { return (value - mean) / sd; }
};

struct Texture {
  double rate;     // of the trend
  Normal b;        // the trend's coefficient
  double scatter;  // the standard deviation of a block at the top

  // It is exact for Burr's law.
  double trend(double t) const { return -std::log(-std::expm1(-rate * t)); }
};

// What the data say of a component: its intercept a, and y at its threshold.
struct Fitted {
  double intercept = 0;
  double threshold = 0;
};

// bench/tune-shapes.R fitted these, and tries others in their place.
const Record& fitted_constants();

class Prior {
 public:
  // `slopes` must have a block. If the user has `named` the generalised Pareto law, its exact and
  // smooth forms have higher odds.
  Prior(const Slopes& slopes, const Record& constants, bool named);

  // It is -infinity where the two do not go together.
  double log_odds(Family family, std::size_t texture) const {
    return log_odds_.at(static_cast<std::size_t>(family)).at(texture);
  }
  // What the intercept a adds to them.
  double log_odds_at(Family family, double intercept) const;
  // A family's parameter is counted by a `score`, which is about standard normal beforehand.
  Scale scale(Family family, double score) const;
  // Scores near which the likelihood may have a peak that is too narrow to be seen from afar.
  Column hidden_scores(Family family, const Slopes& slopes) const;
  // Of the score and the intercept a.
  double log_density(Family family, double score, const Scale& scale, const Fitted& fitted) const;
  // The variance of a block's scatter, at this hazard.
  double scatter(const Texture& texture, double t) const;

  std::array<Texture, kTextures> textures{};
  double free_range;
  double temper;

 private:
  std::array<std::array<double, kTextures>, kFamilies.size()> log_odds_{};
  Normal taper_;    // ln(largest value / taper)
  double cut_;      // the share that a truncation cuts off, over the share above the largest value
  Normal weibull_;  // ln(the rate at which the local gamma falls, over that of Weibull's law)
  Normal gamma_;    // the centre and the scale of the generalised Pareto gamma
  double body_scatter_;
  double least_gamma_;
  // The hazard of the largest value, and how far it and the place fall over the top of the sample.
  double top_;
  double span_ = 0;
  double drop_ = 0;
  Bounds scores_{};  // the normal scores of its two ends
};

// The index of the power law that a scale holds, given the intercept; NaN if it holds none.
double index_of(Family family, const Scale& scale, double intercept);

}  // namespace roguetail
