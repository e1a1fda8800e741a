#include "core/laws/maxima_likelihood.h"

namespace roguetail {
namespace {

// Far tighter than the search for the other parameters, whose slopes rest on it.
constexpr double kEventsTolerance = 1e-14;

// With so many events expected, a range surely holds one.
constexpr double kSure = 300;

// The slope in ln(mean) of ln(1 - exp(-mean)).
Jet slope_of_any(const Jet& mean) {
  return mean.value < kSure ? inverse(expm1_ratio(mean)) : Jet{};
}

}  // namespace

void MaximaLikelihood::add_exact(const Jet& density, const Jet& survival, double weight) {
  exact_ += weight;
  density_ = density_ + density * weight;
  add_below(survival, weight);
}

void MaximaLikelihood::add_below(const Jet& survival, double weight) {
  above_ = above_ + exp(survival) * weight;
}

// No event lies above the range, and one or more lie within it.
void MaximaLikelihood::add_between(const Jet& low, const Jet& high, double weight) {
  add_below(high, weight);
  ranges_.push_back({exp(low) - exp(high), weight});
}

Height MaximaLikelihood::along(double log_mean) const {
  const double mean = std::exp(log_mean);
  const double above = mean * above_.value;
  Height sum{density_.value + exact_ * log_mean - above, exact_ - above, -above};
  for (const auto& [chance, weight] : ranges_) {
    const double events = std::min(mean * chance.value, kSure);
    const double slope = events / std::expm1(events);
    sum.value += weight * std::log(-std::expm1(-events));
    sum.slope += weight * slope;
    sum.curvature += weight * slope * (1 - events - slope);
  }
  return sum;
}

Jet MaximaLikelihood::at(const Jet& log_mean) const {
  const Jet mean = exp(log_mean);
  Jet sum = density_ + log_mean * exact_ - mean * above_;
  for (const auto& [chance, weight] : ranges_)
    sum = sum + log_complement(-(mean * chance)) * weight;
  return sum;
}

Jet MaximaLikelihood::best() const {
  double count = exact_;
  double above = above_.value;
  for (const auto& [chance, weight] : ranges_) {
    count += weight;
    above += weight * chance.value / 2;
  }
  const Summit<Height> top = climb([this](double at) { return along(at); }, std::log(count / above),
                                   {-kInf, kInf}, kEventsTolerance);
  const double mean = std::exp(top.x);
  Jet score = above_ * -mean;
  for (const auto& [chance, weight] : ranges_) score = score + slope_of_any(chance * mean) * weight;
  return {top.x + top.step, -score.a / top.height.curvature, -score.b / top.height.curvature};
}

}  // namespace roguetail
