#include "core/trace/period.h"

#include <array>

#include "core/numerics/special.h"
#include "core/trace/trace.h"

namespace roguetail {
namespace {

constexpr std::size_t kEnoughGaps = 600;  // for a rough period
// Of more than a few gaps, the longest fifth span so many periods that their count is unsure.
constexpr std::size_t kFewGaps = 30;
constexpr double kShortShare = 0.8;
// The fit takes in gaps up to these multiples of the first, as the period gets more precise.
constexpr std::array<double, 3> kStages{1.5, 4, kInf};
constexpr double kMostPhase = 0.3;  // periods: a gap further from a multiple ends at a stray peak
// Whole fractions of these quantiles of the gaps are tried. The very shortest may be a stray's.
constexpr std::array<double, 3> kTriedGaps{0.1, 0.3, 0.6};
constexpr int kMostDivisor = 100;      // as when one pulse in a hundred is clear
constexpr double kRoughError = 0.8;    // one gap may be this share of what the fit makes of it
constexpr double kNearlyAsGood = 0.8;  // of the best score: jitter costs a true period little more

// The shorter gaps, whose multiples of a rough period are not in doubt, in ascending order.
std::vector<double> short_gaps(const std::vector<double>& times) {
  std::vector<double> gaps;
  for (std::size_t i = 1; i < times.size(); i += stride_for(times.size(), kEnoughGaps)) {
    gaps.push_back(times[i] - times[i - 1]);
  }
  std::sort(gaps.begin(), gaps.end());
  if (gaps.size() > kFewGaps)
    gaps.resize(static_cast<std::size_t>(kShortShare * real(length(gaps))));
  return gaps;
}

struct Candidate {
  double period;
  double score;  // 1 if every gap is a multiple of it
};

// Least squares on ever longer gaps, starting with those up to about `first`.
Candidate fit_gaps(const std::vector<double>& gaps, double period, double first) {
  for (const double stage : kStages) {
    double products = 0;
    double squares = 0;
    for (const double gap : gaps) {
      const double count = std::round(gap / period);
      if (gap > stage * first || std::abs(gap / period - count) > kMostPhase) continue;
      products += gap * count;
      squares += count * count;
    }
    if (squares > 0) period = products / squares;
  }
  double score = 0;
  for (const double gap : gaps) score += gap > period / 2 ? std::cos(2 * kPi * gap / period) : 0;
  return {period, score / real(length(gaps))};
}

// Every whole fraction of the period fits too, so this is the longest that fits nearly as well.
double suggest_period(const std::vector<double>& gaps) {
  std::vector<Candidate> all;
  double best = 0;
  for (const double share : kTriedGaps) {
    const double gap = gaps[static_cast<std::size_t>(share * real(length(gaps)))];
    for (int parts = 1; parts <= kMostDivisor && gap / parts > kRoughError * kLeastPeriod;
         ++parts) {
      all.push_back(fit_gaps(gaps, gap / parts, gap));
      best = std::max(best, all.back().score);
    }
  }
  double longest = 0;
  for (const auto [period, score] : all) {
    if (score > kNearlyAsGood * best) longest = std::max(longest, period);
  }
  return longest > kLeastEstimate ? longest : kNaN;
}

}  // namespace

double rough_period(const std::vector<double>& times, double given) {
  const std::vector<double> gaps = short_gaps(times);
  if (std::isnan(given)) return suggest_period(gaps);
  const double short_gap = gaps[static_cast<std::size_t>(kTriedGaps[0] * real(length(gaps)))];
  return fit_gaps(gaps, given, std::max(given, short_gap)).period;
}

}  // namespace roguetail
