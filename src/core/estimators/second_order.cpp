#include "core/estimators/second_order.h"

#include <cmath>

namespace roguetail {
namespace {

Index floor_power(Index m, double power) { return static_cast<Index>(std::pow(real(m), power)); }

double scatter_about_median(std::vector<double> values) {
  if (!std::all_of(values.begin(), values.end(), [](double v) { return std::isfinite(v); })) {
    return kInf;
  }
  const auto middle = values.begin() + length(values) / 2;
  std::nth_element(values.begin(), middle, values.end());
  double median = *middle;
  if (values.size() % 2 == 0) median = (median + *std::max_element(values.begin(), middle)) / 2;
  double sum = 0;
  for (const double value : values) sum += square(value - median);
  return sum;
}

double estimate_rho(const Sample& sample, LogView y) {
  const Index first = floor_power(y.size(), 0.995);
  const Index last = std::min(y.size() - 1, floor_power(y.size(), 0.999));
  const auto rho = [](double a, double b, double c) {
    const double w = (a - b) / (b - c);
    return -std::abs(3 * (w - 1) / (w - 3));
  };
  std::vector<double> logged;
  std::vector<double> plain;
  // Sums of powers of y(i) - y(k + 1). Lowering the threshold only adds terms, so none cancel.
  double s1 = 0;
  double s2 = 0;
  double s3 = 0;
  for (Index k = 1; k <= last; ++k) {
    sample.poll_at(k);
    const double d = y(k) - y(k + 1);
    s3 += d * (3 * s2 + d * (3 * s1 + d * real(k)));
    s2 += d * (2 * s1 + d * real(k));
    s1 += d * real(k);
    if (k < first) continue;
    const double a = s1 / real(k);
    const double b = std::sqrt(s2 / real(2 * k));
    const double c = std::cbrt(s3 / real(6 * k));
    logged.push_back(rho(std::log(a), std::log(b), std::log(c)));
    plain.push_back(rho(a, b, c));
  }
  if (plain.empty()) return kNaN;
  return scatter_about_median(logged) <= scatter_about_median(plain) ? logged.back() : plain.back();
}

double estimate_b(const Sample& sample, LogView y, Index trim, double rho) {
  const Index last = std::min(y.size() - 1, trim + floor_power(y.size() - trim, 0.999));
  double d = 0;
  double d0 = 0;
  double d1 = 0;
  double d2 = 0;
  for (Index i = trim + 1; i <= last; ++i) {
    sample.poll_at(i);
    const double weight = std::pow(real(i) / real(last), -rho);
    const double spacing = y.spacing(i);
    d += weight;
    d0 += spacing;
    d1 += weight * spacing;
    d2 += weight * weight * spacing;
  }
  d /= real(last - trim);
  return std::pow(real(last) / real(y.size()), rho) * (d * d0 - d1) / (d * d1 - d2);
}

}  // namespace

double SecondOrder::hill_bias(Index k, Index trim, Index m) const {
  const double whole = b / (1 - rho) * std::pow(real(m) / real(k), rho);
  if (trim == 0) return whole;
  const double q = real(trim) / real(k);
  return whole * (1 - std::pow(q, 1 - rho)) / (1 - q);
}

SecondOrder second_order(Sample& sample, Index trim) {
  const Index m = sample.positive();
  const double rho = estimate_rho(sample, sample.reranked_logs(trim, m));
  const double b = rho < 0 ? estimate_b(sample, sample.logs(m), trim, rho) : kNaN;
  if (!std::isfinite(rho) || !std::isfinite(b)) {
    throw Error("estimate",
                "The second-order parameters cannot be estimated: the positive values are too few "
                "or too tied. Use the \"hill\" estimator with another choice of `k`.");
  }
  return {rho, b};
}

}  // namespace roguetail
