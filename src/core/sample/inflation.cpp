#include "core/sample/inflation.h"

#include <cmath>

namespace roguetail {
namespace {

// How many values exceed each number of the ascending `thresholds` after the first, which they
// reach.
std::vector<double> count_scores(const double* values, Index size, std::vector<double> thresholds) {
  const std::size_t scores = thresholds.size();
  // Each threshold halves the observations, so a branch on the first few could not be predicted.
  constexpr std::size_t kSummed = 5;
  thresholds.resize(scores + kSummed, kInf);
  const double* const at = thresholds.data();
  std::vector<Index> counts(scores + 1, 0);
  for (Index i = 0; i < size; ++i) {
    const double x = values[i];
    const auto above = [&](std::size_t threshold) {
      return static_cast<std::size_t>(x > at[threshold]);
    };
    auto passed = static_cast<std::size_t>(x >= at[0]) + above(1) + above(2) + above(3) + above(4);
    if (x > at[kSummed]) {
      while (x > at[passed]) ++passed;
    }
    ++counts[passed];
  }
  return {counts.begin() + 1, counts.end()};
}

}  // namespace

// An observation's score is the number of thresholds that it exceeds, which stands for its
// logarithm and is free of outliers. Each factor is the variance of sums over stretches of the run,
// over that of independent observations. Neighbouring stretches are compared, so that a drift does
// not count.
Inflation::Inflation(Sample& sample, Index deepest) {
  if (!sample.serial().inflates()) return;
  if (sample.has(kCounts)) {
    estimate_ = sample.observations().order.column("estimate");
    share_ = sample.observations().order.column("share");
    lowest_ = real(sample.positive());
    return;
  }
  constexpr Index kFewest = 60;
  const Index n = sample.size();
  const Index lowest = std::min(sample.ranked(), 8 * std::max(deepest, kFewest));
  lowest_ = real(lowest);
  std::vector<double> thresholds;
  for (Index rank = lowest; rank > 1; rank /= 2) thresholds.push_back(threshold_at(sample, rank));

  const auto stretches = static_cast<Index>(std::sqrt(real(n)));
  const Index size = n / stretches;
  std::vector<std::vector<double>> counts;
  std::vector<double> totals(thresholds.size(), 0);
  for (Index i = 0; i < stretches; ++i) {
    sample.poll();
    counts.push_back(count_scores(sample.in_order() + i * size, size, thresholds));
    for (std::size_t s = 0; s < totals.size(); ++s) totals[s] += counts.back()[s];
  }

  // For the sum of `influence` over the scores from `first` up, which is centred here.
  const auto factor = [&](std::size_t first, const auto& influence) {
    double sum = 0;
    double squares = 0;
    for (std::size_t s = first; s < totals.size(); ++s) {
      sum += totals[s] * influence(s);
      squares += totals[s] * square(influence(s));
    }
    double jumps = 0;
    for (Index i = 1; i < stretches; ++i) {
      double jump = 0;
      for (std::size_t s = first; s < totals.size(); ++s) {
        jump += (counts[i][s] - counts[i - 1][s]) * influence(s);
      }
      jumps += square(jump) / 2;
    }
    const double independent = squares - square(sum) / real(size * stretches);
    return independent > 0.5 ? jumps * real(stretches) / real(stretches - 1) / independent : kNaN;
  };
  for (std::size_t first = 0; first < 2 || (lowest >> first) >= kFewest; ++first) {
    double count = 0;
    double scores = 0;
    for (std::size_t s = first; s < totals.size(); ++s) {
      count += totals[s];
      scores += totals[s] * static_cast<double>(s);
    }
    estimate_.push_back(
        factor(first, [&](std::size_t s) { return static_cast<double>(s) - scores / count; }));
    share_.push_back(factor(first, [](std::size_t /*s*/) { return 1.0; }));
  }
}

// One threshold's factor is noisy, so it is averaged with its neighbours.
double Inflation::at(const std::vector<double>& factors, Index rank) const {
  const double place = std::min(std::log2(lowest_ / real(rank)), real(length(factors) - 1));
  double sum = 0;
  double total = 0;
  for (Index i = 0; i < length(factors); ++i) {
    if (std::isnan(factors[i])) continue;
    const double weight = std::exp(-square(real(i) - place) / 3);
    sum += weight * factors[i];
    total += weight;
  }
  return total > 0 ? std::max(1.0, sum / total) : 1;
}

}  // namespace roguetail
