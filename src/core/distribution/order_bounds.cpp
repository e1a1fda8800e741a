#include "core/distribution/order_bounds.h"

#include "core/numerics/interpolate.h"
#include "core/numerics/special.h"

namespace roguetail {
namespace {

// Past this count, the normal law with a term for skew gives the binomial's quantiles to a tenth of
// a count. Below it, no term of the exact sum underflows.
constexpr double kMostExact = 300;
// Past this count it gives the beta law's to a part in a thousand, and far sooner.
constexpr double kMostInverted = 30;
// Where one observation is expected, a sound power law knows more than the largest value does. A
// failed fit, or a law of two parameters, is held to the data down to this many.
constexpr double kHeldTo = 0.5;

// The binomial quantile at the normal quantile z.
double binomial_quantile(double size, double p, double z) {
  if (p > 0.5) return size - binomial_quantile(size, 1 - p, -z);
  if (size * p > kMostExact) {
    const double skew = (z * z - 1) * (1 - 2 * p) / 6;
    return std::round(size * p + z * std::sqrt(size * p * (1 - p)) + skew);
  }
  const double chance = normal_tail(-z);
  double count = 0;
  double term = std::exp(size * std::log1p(-p));
  for (double sum = term; sum < chance && term > 0 && count < size; ++count) {
    term *= (size - count) / (count + 1) * p / (1 - p);
    sum += term;
  }
  return count;
}

}  // namespace

OrderBounds::OrderBounds(const KeptFit& fit, const Empirical& data, double z)
    // Clusters are taken to have geometric sizes.
    : fit_(fit), data_(data), z_(z), clustering_(2 / fit.fields.get("extremal_index") - 1) {
  if (fit.on_cells) {
    const Index first = fit.first_row();
    unknown_ = first > 0 ? fit.cells.column("share").at(first - 1) : fit.frame.get("top_share");
    top_ = fit.cells.column("high").at(first);
  } else {
    unknown_ = fit.trim / fit.n;
    top_ = data.value_below(fit.trim);
  }
}

double OrderBounds::worth(double share) const {
  return data_.size_at(share) / std::max(clustering_, fit_.share_inflation(fit_.n * share));
}

double OrderBounds::value_at(double share, const char* side) const {
  share = std::max(share, unknown_);
  // A cell's observations are spread over its range, so each stands at the middle of its part.
  if (fit_.on_cells) share += 0.5 / data_.size_at(share);
  if (!fit_.has("breaks")) return data_.value_below(fit_.n * share);
  const Column& edges = fit_.cells.column(side);
  const Index row = count_up_to(fit_.cells.column("share"), share);
  return row < length(edges) ? edges[row] : kNaN;
}

// The lower bound is the first observation past the most that may exceed the quantile, and the
// upper one is the last of the fewest. Of a cluster, each takes the member on its own side.
Bounds OrderBounds::quantile(double log_p) const {
  const double p = std::exp(log_p);
  const double size = worth(p);
  const double most = binomial_quantile(size, p, z_);
  const double low = value_at((most + 1) / size - 1 / data_.size_at(p), "low");
  const double above = (binomial_quantile(size, p, -z_) - 1) / size;
  const double high = above >= unknown_ * (1 - kRounding) ? value_at(above, "high") : kInf;
  return {std::fmax(low, -kInf), fit_.has("upper") ? kInf : std::fmin(high, kInf)};
}

Bounds OrderBounds::shares_above(double x) const {
  if (x >= top_) return {0, unknown_};
  if (!fit_.has("breaks")) {
    const double share = data_.share_above(x);
    return {share, share};
  }
  const Column& low = fit_.cells.column("low");
  const auto bin = std::find_if(low.begin(), low.end(), [x](double edge) { return edge <= x; });
  if (bin == low.end()) return {kNaN, kNaN};
  const Column& share = fit_.cells.column("share");
  const Index row = bin - low.begin();
  return {*bin == x ? share[row] : row > 0 ? share[row - 1] : 0, share[row]};
}

// Clopper and Pearson's.
double OrderBounds::probability(double share, double side) const {
  const double size = worth(share);
  const double count = std::min(size, side * std::ceil(side * share * size - kRounding));
  const double a = side < 0 ? count : count + 1;
  const double b = size + 1 - a;
  if (!(a > 0 && b > 0)) return a > 0 ? 1 : 0;
  if (std::min(a, b) > kMostInverted) {
    const double p = a / (a + b);
    const double skew = (z_ * z_ - 1) * (1 - 2 * p) / 3;
    return p + (side * z_ * std::sqrt(a * (1 - p)) + skew) / (a + b);
  }
  const auto [entry, fresh] = beta_quantiles_.try_emplace({a, b, side});
  if (fresh) entry->second = beta_quantile(a, b, normal_tail(-side * z_));
  return entry->second;
}

Bounds OrderBounds::log_survival(double x) const {
  const Bounds shares = shares_above(x);
  if (std::isnan(shares.low)) return {-kInf, 0};
  return {std::log(probability(shares.low, -1)),
          fit_.has("upper") ? 0 : std::log(probability(shares.high, 1))};
}

EstimateBounds::EstimateBounds(const KeptFit& fit, const Empirical& data)
    : bounds_(fit, data, kUsualZ), largest_(fit.statistics.get("top")) {
  const double median = data.value_below(fit.n / 2);
  const bool unknown = bounds_.unknown() > 0 || fit.has("upper");
  spread_ = unknown ? kInf : largest_ - (std::isnan(median) ? 0 : median);
  free_ =
      (fit.failed_a_check() || fit.kind == FitKind::kParametric ? kHeldTo : 1) / data.size_at(0);
}

// At twice the free probability, the estimate passes the largest value by the spread at most.
Bounds EstimateBounds::quantile(double log_p) const {
  Bounds ends = bounds_.quantile(log_p);
  const double past = std::exp(log_p) / free_ - 1;
  if (past > 0) ends.high = std::fmin(ends.high, largest_ + spread_ / past);
  return ends;
}

Bounds EstimateBounds::log_survival(double x) const {
  Bounds ends = bounds_.log_survival(x);
  if (x > largest_) {
    const double most = free_ * (1 + spread_ / (x - largest_));
    ends.high = std::fmin(ends.high, std::log(most));
  }
  return ends;
}

// A fit whose estimate had to be moved is not trusted on the far side either. So that end gives way
// by twice as much, until the interval is the bounds themselves.
Band within(const Band& band, const Bounds& for_estimate, const Bounds& bounds) {
  if (std::isnan(band[0])) return band;
  const double estimate = std::max(for_estimate.low, std::min(band[0], for_estimate.high));
  const double move = estimate == band[0] ? 0 : 2 * (estimate - band[0]);
  return {estimate, std::min(estimate, std::fmax(band[1] + std::min(move, 0.0), bounds.low)),
          std::max(estimate, std::fmin(band[2] + std::max(move, 0.0), bounds.high))};
}

}  // namespace roguetail
