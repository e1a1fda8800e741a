// The count above a value is interpolated between those that the fit keeps: on log-log axes, unless
// it has values of either sign. Intervals are Wilson's.
#include "core/distribution/empirical.h"

#include "core/numerics/interpolate.h"

namespace roguetail {

Empirical::Empirical(const KeptFit& fit, double z, const Band& unrecorded)
    : fit_(fit),
      z_(z),
      unrecorded_(unrecorded[0] > 0 ? unrecorded : Band{}),
      signed_(fit.is_signed()) {
  fit.on_cells ? add_cells() : add_sketch();
  if (places_.empty() || places_.front() == places_.back()) places_ = rising_ = {};
  std::reverse(rising_.begin(), rising_.end());
  std::reverse(falling_.begin(), falling_.end());
}

double Empirical::count_above(double x) const {
  return std::expm1(interpolate(places_, log_counts_, scaled(x)));
}

double Empirical::share_above(double x) const {
  const double count = count_above(x);
  return least((fit_.on_cells ? count : std::ceil(count - kRounding)) / fit_.n, 1);
}

double Empirical::value_below(double count) const {
  const double place = interpolate(rising_, falling_, std::log1p(count), {0, kNaN});
  // A kept value comes back to its last digit, so that a bound can be compared with the data.
  constexpr double kLastDigits = 1e-13;
  const double slack = kLastDigits * (std::abs(place) + (signed_ ? 0 : 1));
  const Index near = count_up_to(places_, place + slack) - 1;
  if (near >= 0 && places_[near] >= place - slack) return values_[near];
  return signed_ ? place : std::exp(place);
}

double Empirical::size_at(double share) const {
  return sizes_.empty() ? fit_.n : sizes_[std::max<Index>(1, count_up_to(shares_, share)) - 1];
}

Band Empirical::log_survival(double x) const {
  const Band shares = wilson(least(count_above(x) / fit_.n, 1));
  return each_end([&](int i) { return log_of_law(shares[i], i); });
}

Band Empirical::quantile(double log_p) const {
  const double estimate = value_below(fit_.n * recorded(log_p, 0));
  if (z_ == 0) return {estimate, estimate, estimate};
  // The lower end may ask for more values than there are, and stops at the smallest.
  const Band lower = wilson(recorded(log_p, 1));
  return {estimate, value_below(least(fit_.n * lower[2], greatest(most_, fit_.n * lower[0]))),
          value_below(fit_.n * wilson(recorded(log_p, 2))[1])};
}

// In ascending order of x. Exact ties are one step of the survival function.
void Empirical::add(double x, double above) {
  const double place = std::max(scaled(x), falling_.empty() ? -kInf : falling_.back());
  if (fit_.on_cells || places_.empty() || place > places_.back()) {
    values_.push_back(std::max(x, values_.empty() ? -kInf : values_.back()));
    places_.push_back(place);
    log_counts_.emplace_back();
  }
  log_counts_.back() = std::log1p(above);
  rising_.push_back(std::log1p(above));
  falling_.push_back(place);
  most_ = std::max(most_, above);
}

void Empirical::add_sketch() {
  const Column& x = fit_.sketch.column("x");
  const Column& rank = fit_.sketch.column("rank");
  for (Index i = length(x) - 1; i >= 0 && x[i] < kInf; --i) add(x[i], rank.at(i) - 1);
}

void Empirical::add_cells() {
  const Column& share = fit_.cells.column("share");
  for (Index i = length(share) - 1; i >= 0; --i) {
    const double above = i > 0 ? share[i - 1] : fit_.frame.get("top_share");
    for (const auto& [edge, p] : {std::pair("low", share[i]), {"high", above}}) {
      const double x = fit_.cells.column(edge).at(i);
      if (x > 0 || signed_) add(x, fit_.n * p);
    }
  }
  for (Index i = 0; i < length(share); ++i) {
    const double size = (1 - share[i]) / (share[i] * fit_.cells.column("variance").at(i));
    if (!(size > 0 && size < kInf)) continue;
    shares_.push_back(share[i]);
    sizes_.push_back(size);
  }
}

Band Empirical::wilson(double p) const {
  const double n = size_at(p) / fit_.share_inflation(fit_.n * p);
  const double half = z_ * std::sqrt(p * (1 - p) / n + square(z_ / (2 * n)));
  const auto end = [&](double side) {
    return std::clamp((p + square(z_) / (2 * n) + side * half) / (1 + square(z_) / n), 0.0, 1.0);
  };
  return {p, end(-1), end(1)};
}

}  // namespace roguetail
