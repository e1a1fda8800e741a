// The statistics of exact values.
#include <cmath>

#include "core/checks/statistics.h"
#include "core/estimators/hill.h"
#include "core/laws/distance.h"

namespace roguetail {
namespace {

// Both laws are censored at the trim.
void add_likelihoods(Sample& sample, Index trim, Index k, Departures& found) {
  const LogView y = sample.logs(k + 1);
  const double top = sample.x(trim + 1);
  const double count = real(k - trim);
  double excess = 0;
  double logs = 0;
  for (Index i = trim + 1; i <= k; ++i) {
    excess += (sample.x(i) - sample.x(i + 1)) / top * real(i);
    logs += y(i) - y(trim + 1);
  }
  found.against_exponential = count * std::log(excess / count / found.gamma) - logs;
  found.loglik = -count * (1 + std::log(found.gamma) + std::log(top)) - logs;
}

}  // namespace

Departures departures(Sample& sample, Index trim, Index k) {
  const Index count = k - trim;
  const Index quarter = (count + 3) / 4;
  const double upper = sample.spacings(trim, trim + quarter);
  const double lower = sample.spacings(trim + quarter, k);
  Departures found;
  found.upper = upper / real(quarter);
  found.lower = lower / real(count - quarter);
  found.drift_se = std::sqrt(1 / real(quarter) + 1 / real(count - quarter));
  found.gamma = (upper + lower) / real(count);
  Index distinct = 1;
  for (Index i = trim + 1; i < k; ++i)
    distinct += static_cast<Index>(sample.x(i) > sample.x(i + 1));
  found.distinct = real(distinct);
  if (count >= 2) found.qq = Estimators::make("qq")->at(sample, trim, k);
  add_likelihoods(sample, trim, k, found);
  found.distance = scaled_distance(sample, trim, k);
  return found;
}

double scaled_distance(Sample& sample, Index trim, Index k) {
  const LogView y = sample.reranked_logs(trim, k + 1);
  const Index count = k - trim;
  const double hill = RunningHill(y)(count);
  if (!(hill > 0)) return kNaN;
  Index witness = count / 2;
  return largest_gap(ParetoDistance(y, count, y(count + 1), hill, true), witness) /
         std::sqrt(real(count));
}

}  // namespace roguetail
