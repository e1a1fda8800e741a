#include "core/automatic/prior.h"

#include "core/numerics/special.h"
#include "core/numerics/student.h"

namespace roguetail {
namespace {

// The second-order parameter is usually between -1/2 and -2.
constexpr double kSlowRate = 0.5;

// Naming a law raises its smooth form's odds this much, and its exact form's by the square. More
// leaves a normal tail's quantiles uncovered, and less leaves an exact law's intervals too wide.
constexpr double kNamedOdds = 30;

// The top of a sample spans this much hazard, which is about 100 values, or else its upper half.
constexpr double kTopSpan = 5;

// About the error of the logarithm of a log-normal sigma that is read from there.
constexpr double kSigmaError = 0.25;

// Whether the intercept is ln(gamma).
bool is_power(Family family) { return family == Family::kPareto || family == Family::kTapered; }

double log_odds_of(Family family, std::size_t texture, const Record& constants, bool named) {
  constexpr std::array<const char*, kFamilies.size()> kNames{"",          "tapered", "truncated",
                                                             "lognormal", "weibull", "gpd"};
  const bool pareto = family == Family::kPareto;
  const double odds = pareto ? 0 : constants.get(kNames.at(static_cast<std::size_t>(family)));
  const bool linear = family == Family::kWeibull || family == Family::kGpd;
  if (texture == kRough) return odds + constants.get(linear ? "rough_linear" : "rough_log");
  const double raised = named && family == Family::kGpd ? std::log(kNamedOdds) : 0;
  if (texture == kExact) return odds + 2 * raised + constants.get("exact");
  // The Pareto law alone gets all three rates: another family's parameter can stand in for them.
  if (pareto) return -std::log(kRates);
  // With a trend, a log-normal law would pass for many a power law.
  return texture == kSmooth && family != Family::kLognormal ? odds + raised : -kInf;
}

}  // namespace

const Record& fitted_constants() {
  static const Record kConstants{
      // Log prior odds against a smooth Pareto law.
      {"tapered", {-1.9}},
      {"truncated", {-4.4}},
      {"lognormal", {-0.35}},
      {"weibull", {-1.4}},
      {"gpd", {-0.71}},
      {"exact", {-1.3}},
      {"rough_linear", {7}},
      {"rough_log", {5}},
      // The families' parameters, as class Prior describes them.
      {"taper_mean", {1.6}},
      {"taper_sd", {1.3}},
      {"log_cut", {4.7}},
      {"weibull_mean", {0.19}},
      {"weibull_sd", {0.4}},
      {"gamma_mean", {-0.071}},
      {"gamma_sd", {0.32}},
      // The trend's coefficient.
      {"trend_mean", {0.97}},
      {"trend_sd", {0.82}},
      // The scatter of a smooth and of a rough law, and its growth toward the body.
      {"smooth_scatter", {0.032}},
      {"rough_scatter", {0.24}},
      {"body_scatter", {1.9}},
      // A power law whose gamma is under this is less likely.
      {"least_gamma", {0.48}},
      // The width of the flat prior of a log slope below the threshold.
      {"free_range", {3.9}},
      // The power of each component's marginal likelihood, since none of them is exact.
      {"temper", {0.81}}};
  return kConstants;
}

Prior::Prior(const Slopes& slopes, const Record& constants, bool named)
    : free_range(constants.get("free_range")),
      temper(constants.get("temper")),
      taper_{constants.get("taper_mean"), constants.get("taper_sd")},
      cut_(std::exp(constants.get("log_cut"))),
      weibull_{constants.get("weibull_mean"), constants.get("weibull_sd")},
      gamma_{constants.get("gamma_mean"), constants.get("gamma_sd")},
      body_scatter_(constants.get("body_scatter")),
      least_gamma_(constants.get("least_gamma")),
      top_(slopes.knots[0].hazard - slopes.knots.back().hazard) {
  const Normal b{constants.get("trend_mean"), constants.get("trend_sd")};
  const double scatter = constants.get("smooth_scatter");
  textures = {{{1, {}, 0},
               {1, b, scatter},
               {1, b, constants.get("rough_scatter")},
               {kSlowRate, b, scatter},
               {1 / kSlowRate, b, scatter}}};

  for (const Family family : kFamilies) {
    for (std::size_t texture = 0; texture < kTextures; ++texture) {
      log_odds_.at(static_cast<std::size_t>(family)).at(texture) =
          log_odds_of(family, texture, constants, named);
    }
  }

  const double most = std::min(kTopSpan, top_ - std::log(2.0));
  for (std::size_t end = 1; end < slopes.ends.size() && (end == 1 || span_ < most); ++end) {
    span_ = slopes.knots[0].hazard - slopes.knot(end).hazard;
    drop_ = -slopes.ends[end].place;
  }
  const double top = slopes.knots[0].hazard;
  scores_ = {normal_score(std::exp(span_ - top)), normal_score(std::exp(-top))};
}

// Each has about the slope that the top of the sample shows.
Scale Prior::scale(Family family, double score) const {
  if (family == Family::kTapered) return PowerScale{0, std::exp(taper_.at(score)), 0};
  if (family == Family::kWeibull)
    return PowerScale{std::exp(weibull_.at(score)) * span_ / drop_ / top_, 0, 0};
  if (family == Family::kGpd) {
    return PowerScale{1, 0, std::expm1(-gamma_.at(score) * span_) / std::expm1(-drop_)};
  }
  if (family == Family::kPareto) return PowerScale{};
  if (family == Family::kLognormal) {
    const double sd = std::exp(kSigmaError * score) * drop_ / (scores_.high - scores_.low);
    return LognormalScale(scores_.low + drop_ / sd, sd);
  }
  // The score moves a truncated law's end, as chance moves the largest value.
  const double alpha = std::log1p(std::expm1(span_) / (1 + cut_)) / drop_;
  return PowerScale{-alpha, 0, -alpha * (1 + cut_ * std::exp(score))};
}

// In a heavy tail, an offset as small as the lowest values hardly moves the top.
Column Prior::hidden_scores(Family family, const Slopes& slopes) const {
  if (family != Family::kGpd) return {};
  const auto lowest = slopes.ends.rbegin();
  Column scores;
  for (const double offset : {std::exp(lowest[0].place), -std::exp(lowest[1].place)}) {
    const double gamma = std::log((1 - offset) / (std::exp(-drop_) - offset)) / span_;
    if (std::isfinite(gamma)) scores.push_back(gamma_.score(gamma));
  }
  return scores;
}

double Prior::log_density(Family family, double score, const Scale& scale,
                          const Fitted& fitted) const {
  const double slope = std::exp(fitted.intercept);
  if (family == Family::kWeibull) {
    return log_normal_density(
        weibull_.score(std::log(std::get<PowerScale>(scale).power * slope * top_)));
  }
  if (family == Family::kGpd) {
    // From gamma and the logarithm of the law's scale at its threshold, to the score and the
    // intercept.
    const double bend = std::get<PowerScale>(scale).bend;
    const double log_jacobian = std::log(slope * span_ / -std::expm1(-drop_)) -
                                gamma_.at(score) * span_ - bend * fitted.threshold;
    return std::log(student(gamma_.score(bend * slope)).density) + log_jacobian;
  }
  return family == Family::kPareto ? 0 : log_normal_density(score);
}

// An exponential tail with a large offset looks just like a power law with a small gamma.
double Prior::log_odds_at(Family family, double intercept) const {
  return is_power(family) ? -std::log1p(square(least_gamma_ * std::exp(-intercept))) : 0;
}

double Prior::scatter(const Texture& texture, double t) const {
  return square(texture.scatter) * (1 + square(body_scatter_ * textures[kSlow].trend(t)));
}

double index_of(Family family, const Scale& scale, double intercept) {
  if (family == Family::kGpd) return std::get<PowerScale>(scale).bend * std::exp(intercept);
  return is_power(family) ? std::exp(intercept) : kNaN;
}

}  // namespace roguetail
