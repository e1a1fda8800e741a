#include "core/checks/evidence.h"
#include "core/distribution/against_data.h"
#include "core/estimators/parametric.h"
#include "core/numerics/interpolate.h"

namespace roguetail {
namespace {

// The hazard is smooth and slow to compute, so it is interpolated between this many ranks.
constexpr int kKnots = 2000;
// The checks of shape also look this far below a short tail.
constexpr Index kFewestValues = 300;
constexpr double kMostLog = 700;  // exp() of more would overflow

Column hazard_values(Sample& sample, const KeptFit& fit, Index last_rank) {
  const FittedLaw fitted = fit.law();
  const Law& law = fitted.at(fitted.theta);
  const Index first = sample.over_range() + 1;
  const double top = sample.value(first);
  // Near 1e300, the logarithms of close values are all the same.
  const auto place = [&](double x) {
    return fitted.frame.origin > top / 2 ? x / top : std::log(x);
  };
  Column places;
  Column hazards;
  for (int i = kKnots - 1; i >= 0; --i) {
    const double rank = std::pow(real(last_rank - first + 1), i / (kKnots - 1.0));
    const double x = sample.value(first - 1 + std::llrint(rank));
    if (!places.empty() && place(x) == places.back()) continue;
    places.push_back(place(x));
    hazards.push_back(-law.log_survival_at(x));
  }
  Column values(last_rank, kInf);
  for (Index rank = first; rank <= last_rank; ++rank) {
    sample.poll_at(rank);
    const double hazard = interpolate(places, hazards, place(sample.value(rank)), {0, 0});
    values[rank - 1] = std::exp(std::clamp(fit.gamma * hazard, -kMostLog, kMostLog));
  }
  return values;
}

}  // namespace

Record hazard_scale_statistics(Sample& sample, const Estimator& estimator, const KeptFit& fit) {
  const auto trim = static_cast<Index>(fit.trim);
  const auto k = static_cast<Index>(fit.k);
  const Index last_rank =
      std::min(estimator.last_k(sample, trim), std::max(k, trim + kFewestValues)) + 1;
  sample.sort_to(last_rank);
  const Column values = hazard_values(sample, fit, std::max(last_rank, k + 1));
  Sample transformed({values.data(), length(values)}, sample.poller());
  const auto hill = Estimators::make("hill");
  Record out = gather_evidence(transformed, *hill, trim, k, length(values)).part("statistics");
  out.set("log_span", std::log(values[trim]));
  out.set("gain", fit.fields.get("loglik") -
                      power_log_likelihood(sample, *hill, {}, trim, k, fit.statistics.get("hill")));
  return out;
}

}  // namespace roguetail
