#include "core/trace/baseline.h"

namespace roguetail {
namespace {

constexpr std::size_t kEnoughMeans = 20000;     // to estimate their error to 1%
constexpr std::size_t kEnoughStretches = 1000;  // to estimate their typical spread
constexpr Index kEnoughTrials = 50000;          // to choose between smoothers
constexpr double kWithinOneSd = 0.68;           // the share of a normal law
constexpr double kFewestQuiet = 4;              // samples, for a standard deviation worth having
constexpr double kTypicalSpread = 0.6;          // a quantile: that of few samples runs low
constexpr Index kMostNeighbours = 128;          // on each side; more would hardly lower the error

// From second differences, which a drift hardly moves.
double error_of(const std::vector<double>& means) {
  std::vector<double> bends;
  for (std::size_t k = 2; k < means.size(); k += stride_for(means.size(), kEnoughMeans)) {
    bends.push_back(std::abs(means[k] - 2 * means[k - 1] + means[k - 2]));
  }
  return bends.empty() ? 0 : quantile_of(bends, kWithinOneSd) / std::sqrt(6.0);
}

double median_of_five(const std::vector<double>& values, Index k) {
  const auto at = [&](Index i) { return values[std::clamp<Index>(k, 2, length(values) - 3) + i]; };
  const double a = std::max(std::min(at(-2), at(-1)), std::min(at(1), at(2)));
  const double b = std::min(std::max(at(-2), at(-1)), std::max(at(1), at(2)));
  return std::clamp(at(0), std::min(a, b), std::max(a, b));
}

}  // namespace

std::vector<double> quiet_means(const Trace& trace, const std::vector<double>& starts,
                                Window quiet) {
  std::vector<double> means;
  means.reserve(starts.size());
  for (const double start : starts) {
    trace.poll_at(length(means));
    const Run run(trace, start, quiet);
    means.push_back(run.sum(trace) / run.count());
  }
  // A frame at an end may have no quiet samples.
  const auto known =
      std::find_if(means.begin(), means.end(), [](double mean) { return !std::isnan(mean); });
  double last = known == means.end() ? trace[0] : *known;
  for (double& mean : means) last = mean = std::isnan(mean) ? last : mean;
  return means;
}

double quiet_spread(const Trace& trace, const std::vector<double>& starts, Window quiet) {
  std::vector<double> spreads;
  for (std::size_t k = 0; k < starts.size(); k += stride_for(starts.size(), kEnoughStretches)) {
    const Run run(trace, starts[k], quiet);
    if (run.count() < kFewestQuiet) continue;
    const double mean = run.sum(trace) / run.count();
    double squares = 0;
    for (Index i = run.first; i <= run.last; ++i) squares += square(trace[i] - mean);
    spreads.push_back(std::sqrt(squares / (run.count() - 1)));
  }
  return spreads.empty() ? kInf : quantile_of(spreads, kTypicalSpread);
}

void carry_forward(std::vector<double>& levels, double share) {
  for (std::size_t k = 0; k + 1 < levels.size(); ++k)
    levels[k] += share * (levels[k + 1] - levels[k]);
}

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
  const auto around = [&](Index k, Index half_width) {
    const Index first = std::max<Index>(0, k - half_width);
    const Index end = std::min(count, k + half_width + 1);
    return (sums[end] - sums[first]) / real(end - first);
  };
  // Mallows's estimate of the squared error chooses how many neighbours to take in.
  const Index stride = 1 + count / kEnoughTrials;
  Index best = 0;
  double least = 2;  // the risk of taking in none
  for (Index half_width = 1; half_width <= kMostNeighbours && half_width < count; half_width *= 2) {
    double squares = 0;
    double taken = 0;
    for (Index k = 0; k < count; k += stride, ++taken) {
      squares +=
          std::min(square(kStray), square((around(k, 0) - around(k, half_width)) / baseline.error));
    }
    const double risk = squares / taken + 2 / real(2 * half_width + 1);
    if (risk < least) {
      least = risk;
      best = half_width;
    }
  }
  for (Index k = 0; k < count; ++k) baseline.levels[k] = around(k, best) + means[0];
  return baseline;
}

}  // namespace roguetail
