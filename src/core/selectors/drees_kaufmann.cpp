// Drees and Kaufmann: k from the points where the Hill path first strays by two amounts.
#include <cmath>

#include "core/estimators/hill.h"
#include "core/selectors/selector.h"

namespace roguetail {
namespace {

// The first k with fluctuation(k) > r, or 0: where H(k) leaves some interval H(i) +- r / sqrt(i).
Index stopping_time(const Sample& sample, LogView y, double r) {
  RunningHill hill(y);
  double low = -kInf;
  double high = kInf;
  for (Index k = 1; k < y.size(); ++k) {
    sample.poll_at(k);
    const double estimate = hill(k);
    if (estimate < low || estimate > high) return k;
    const double radius = r / std::sqrt(real(k));
    low = std::max(low, estimate - radius);
    high = std::min(high, estimate + radius);
  }
  return 0;
}

double fluctuation(LogView y, Index k) {
  const double end = RunningHill(y)(k);
  RunningHill hill(y);
  double most = 0;
  for (Index i = 1; i <= k; ++i) most = std::max(most, real(i) * square(hill(i) - end));
  return std::sqrt(most);
}

class DreesKaufmann final : public Selector {
 public:
  explicit DreesKaufmann(const Record& settings)
      : factor_(settings.get("factor")), xi_(settings.get("xi")), lambda_(settings.get("lambda")) {}

  Selection choose(const Problem& problem) const override {
    const LogView y = problem.logs();
    const auto pilot_k = static_cast<Index>(2 * std::sqrt(real(y.size())));
    const double pilot = RunningHill(y)(pilot_k);
    const double r = factor_ * pilot * std::pow(real(y.size()), 0.25);
    const Index s = stopping_time(problem.sample, y, r);
    const Index t = stopping_time(problem.sample, y, std::pow(r, xi_));

    Selection result;
    result.details.set("pilot", pilot);
    result.details.set("r", r);
    trace(result.curve, problem, "gamma", 1, y.size() - 1, RunningHill(y));
    if (s == 0 || t == 0 || pilot == 0) {
      result.usable = real(pilot_k);
      result.fallback = "The Hill path has no stopping time, so k is the pilot's, 2 sqrt(m)";
      return result;
    }
    const Index earlier = std::max<Index>(1, static_cast<Index>(lambda_ * real(t)));
    double p = std::log(fluctuation(y, earlier) / fluctuation(y, t)) / std::log(lambda_) - 0.5;
    if (!(p > 0 && p < kInf)) p = 1;
    result.usable = std::pow(2 * p + 1, -1 / p) * std::pow(2 * pilot * pilot * p, 1 / (2 * p + 1)) *
                    std::pow(real(t) / std::pow(real(s), xi_), 1 / (1 - xi_));
    result.details.set("rho", -p);
    result.details.set("stop_near", real(problem.trim + t));
    result.details.set("stop_far", real(problem.trim + s));
    return result;
  }

 private:
  double factor_;
  double xi_;
  double lambda_;
};

const Selectors kDreesKaufmann("drees_kaufmann", Selectors::factory<DreesKaufmann>);

}  // namespace
}  // namespace roguetail
