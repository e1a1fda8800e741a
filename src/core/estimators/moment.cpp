// The moment estimator of Dekkers, Einmahl and de Haan. The log-excesses are taken to be
// generalised Pareto with index g: their mean gives gamma's positive part, and g its negative part.
// Trimmed values stand at the largest that is trusted, and the law's moments are cut off alike.
#include "core/estimators/parametric.h"
#include "core/laws/gpd.h"
#include "core/numerics/quadrature.h"

namespace roguetail {
namespace {

// The integral of exp(-rate t) from 0 to `top_hazard`.
double decay(double rate, double top_hazard) {
  if (top_hazard == kInf) return 1 / rate;
  return std::abs(rate) < 1e-12 ? top_hazard : -std::expm1(-rate * top_hazard) / rate;
}

// The first two moments of the law with index g and scale 1, cut off where its cumulative hazard is
// `top_hazard`.
double first_moment(double g, double top_hazard) { return decay(1 - g, top_hazard); }

double second_moment(double g, double top_hazard) {
  if (std::abs(g) < 1e-5) {
    return (second_moment(-2e-5, top_hazard) * (2e-5 - g) +
            second_moment(2e-5, top_hazard) * (2e-5 + g)) /
           4e-5;
  }
  return 2 * (decay(1 - 2 * g, top_hazard) - decay(1 - g, top_hazard)) / g;
}

struct Solution {
  double gamma;
  double scale;  // in units of the threshold
};

Solution solve(double first, double second, double top_hazard) {
  double g = 1 - 0.5 / (1 - first * first / second);
  if (top_hazard < kInf) {
    const auto gap = [&](double at) {
      return second_moment(at, top_hazard) / square(first_moment(at, top_hazard)) -
             second / first / first;
    };
    constexpr double kLeast = -50;
    constexpr double kMost = 0.95;
    g = gap(kLeast) < 0 && gap(kMost) > 0 ? find_root(gap, kLeast, kMost, 1e-13) : kNaN;
  }
  const double scale = first / first_moment(g, top_hazard);
  return {scale / (1 - g) + g, scale};
}

// k times the asymptotic covariance of gamma and ln(scale). Each spacing moves both moments, and
// the spacings are independent.
Covariance spread(double gamma, double top_hazard) {
  const double g = std::min(gamma, 0.0);
  top_hazard = std::min(top_hazard, 25.0);
  const double first = first_moment(g, top_hazard);
  const double second = second_moment(g, top_hazard);
  const auto slope = [&](const auto& moment) {
    constexpr double kStep = 1e-4;
    return std::log(moment(g + kStep, top_hazard) / moment(g - kStep, top_hazard)) / (2 * kStep);
  };
  const double first_slope = slope(first_moment);
  const double second_slope = slope(second_moment);
  const double trimmed = std::exp((g - 1) * top_hazard);
  Covariance sum{0, 0, 0};
  for (const Node& node : legendre_nodes()) {
    const double t = top_hazard * node.place;
    const double in_first = (trimmed + first - first_moment(g, t)) / first;
    const double in_second =
        (2 * trimmed * decay(-g, top_hazard) + second - second_moment(g, t)) / second;
    const double in_g = (in_second - 2 * in_first) / (second_slope - 2 * first_slope);
    const double in_scale = in_first - first_slope * in_g;
    const double in_gamma = in_g + std::max(gamma, 0.0) * (in_scale + in_g / (1 - g));
    const double weight = node.weight * top_hazard * std::exp(t);
    sum = {sum.aa + weight * square(in_gamma), sum.ab + weight * in_gamma * in_scale,
           sum.bb + weight * square(in_scale)};
  }
  return sum;
}

// The first of those, which has a closed form with no trimming.
double variance(double gamma, double top_hazard) {
  if (top_hazard < kInf) return spread(gamma, top_hazard).aa;
  if (gamma >= 0) return 1 + square(gamma);
  return square(1 - gamma) * (1 - 2 * gamma) * (1 - gamma + 6 * square(gamma)) /
         ((1 - 3 * gamma) * (1 - 4 * gamma));
}

// The solution for a k that never falls. No term of the sums is negative, so nothing cancels.
class RunningMoments {
 public:
  RunningMoments(Sample& sample, Index trim) : sample_(sample), trim_(trim), k_(trim) {}

  Index k() const { return k_; }
  double top_hazard() const { return trim_ > 0 ? std::log(real(k_) / real(trim_)) : kInf; }

  Solution operator()(Index k) {
    const LogView y = sample_.logs(k + 1);
    for (; k_ < k; ++k_) {
      const double before = first_;
      first_ += y.spacing(k_ + 1);
      second_ += (y(k_ + 1) - y(k_ + 2)) * (before + first_);
    }
    // Equal log-excesses have no spread to go by, but for rounding.
    if (!(real(k) * second_ > (1 + 1e-12) * square(first_))) return {kNaN, kNaN};
    return solve(first_ / real(k), second_ / real(k), top_hazard());
  }

 private:
  Sample& sample_;
  Index trim_;
  Index k_;
  double first_ = 0;
  double second_ = 0;
};

class Moment final : public ParametricEstimator {
 public:
  explicit Moment(const Record& /*settings*/) {}
  const char* law() const override { return "gpd"; }
  bool may_end() const override { return true; }
  Index fewest() const override { return 2; }

  void path(Sample& sample, Index trim, Lengths ks, Path& out) const override {
    RunningMoments moments(sample, trim);
    for (Index row = 0; row < ks.size(); ++row) {
      sample.poll_at(row);
      out.gamma[row] = moments(ks[row]).gamma;
      out.se[row] = std::sqrt(variance(out.gamma[row], moments.top_hazard()) / real(ks[row]));
    }
  }

  Fitter fitter(Sample& sample, Index trim, bool /*ranges*/) const override {
    return [&sample, trim, moments = std::optional<RunningMoments>()](Index k,
                                                                      double origin) mutable {
      if (!moments || k < moments->k()) moments.emplace(sample, trim);
      const Solution found = (*moments)(k);
      const Covariance c = spread(found.gamma, moments->top_hazard());
      return given_gpd(
          origin, found.gamma, origin * found.scale,
          {variance(found.gamma, moments->top_hazard()) / real(k), c.ab / real(k), c.bb / real(k)});
    };
  }
};

const Estimators kMoment("moment", Estimators::factory<Moment>);

}  // namespace
}  // namespace roguetail
