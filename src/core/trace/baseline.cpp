#include "core/trace/baseline.h"

namespace roguetail {
namespace {

// From second differences, which a drift hardly moves.
double error_of(const std::vector<double>& means) {
  std::vector<double> bends;
  for (std::size_t k = 2; k < means.size(); k += 1 + means.size() / 20000) {
    bends.push_back(std::abs(means[k] - 2 * means[k - 1] + means[k - 2]));
  }
  return bends.empty() ? 0 : quantile_of(bends, 0.68) / std::sqrt(6.0);
}

double median_of_five(const std::vector<double>& values, Index k) {
  const auto at = [&](Index i) { return values[std::clamp<Index>(k, 2, length(values) - 3) + i]; };
  const double a = std::max(std::min(at(-2), at(-1)), std::min(at(1), at(2)));
  const double b = std::min(std::max(at(-2), at(-1)), std::max(at(1), at(2)));
  return std::clamp(at(0), std::min(a, b), std::max(a, b));
}

}  // namespace

Baseline smooth_baseline(const std::vector<double>& means, double least_error, double most_error) {
  const Index count = length(means);
  Baseline baseline{means, std::clamp(error_of(means), least_error, most_error)};
  if (count < 5) return baseline;
  // A stretch that holds the wake of a giant pulse is kept from its neighbours.
  std::vector<double> sums(count + 1);
  for (Index k = 0; k < count; ++k) {
    const double middle = median_of_five(means, k);
    sums[k + 1] = sums[k] + ((baseline.strays(means[k], middle) ? middle : means[k]) - means[0]);
  }
  const auto around = [&](Index k, Index reach) {
    const Index first = std::max<Index>(0, k - reach);
    const Index end = std::min(count, k + reach + 1);
    return (sums[end] - sums[first]) / real(end - first);
  };
  // Mallows's estimate of the squared error chooses how many neighbours to take in.
  const Index stride = 1 + count / 50000;
  Index best = 0;
  double least = 2;
  for (Index reach = 1; reach <= 128 && reach < count; reach *= 2) {
    double misfit = 0;
    double taken = 0;
    for (Index k = 0; k < count; k += stride, ++taken) {
      misfit += std::min(16.0, square((around(k, 0) - around(k, reach)) / baseline.error));
    }
    const double risk = misfit / taken + 2 / real(2 * reach + 1);
    if (risk < least) {
      least = risk;
      best = reach;
    }
  }
  for (Index k = 0; k < count; ++k) baseline.levels[k] = around(k, best) + means[0];
  return baseline;
}

}  // namespace roguetail
