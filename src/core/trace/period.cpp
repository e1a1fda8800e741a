#include "core/trace/period.h"

#include <cmath>

#include "core/numerics/special.h"

namespace roguetail {
namespace {

// The shorter gaps, whose multiples of a rough period are not in doubt, in ascending order.
std::vector<double> short_gaps(const std::vector<double>& times) {
  std::vector<double> gaps;
  for (std::size_t i = 1; i < times.size(); i += 1 + times.size() / 600) {
    gaps.push_back(times[i] - times[i - 1]);
  }
  std::sort(gaps.begin(), gaps.end());
  if (gaps.size() > 30) gaps.resize(gaps.size() * 4 / 5);
  return gaps;
}

struct Candidate {
  double period;
  double score;  // 1 if every gap is a multiple of it
};

// Least squares on ever longer gaps, starting with those up to about `reach`.
Candidate fit_gaps(const std::vector<double>& gaps, double period, double reach) {
  for (const double most : {1.5 * reach, 4 * reach, kInf}) {
    double products = 0;
    double squares = 0;
    for (const double gap : gaps) {
      const double count = std::round(gap / period);
      if (gap > most || std::abs(gap / period - count) > 0.3) continue;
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
  for (const double share : {0.1, 0.3, 0.6}) {
    const double gap = gaps[static_cast<std::size_t>(share * real(length(gaps)))];
    for (int parts = 1; parts <= 100 && gap / parts > 0.8 * kLeastPeriod; ++parts) {
      all.push_back(fit_gaps(gaps, gap / parts, gap));
      best = std::max(best, all.back().score);
    }
  }
  double longest = 0;
  for (const auto [period, score] : all) {
    if (score > 0.8 * best) longest = std::max(longest, period);
  }
  return longest > 0.99 * kLeastPeriod ? longest : kNaN;
}

}  // namespace

double rough_period(const std::vector<double>& times, double given) {
  const std::vector<double> gaps = short_gaps(times);
  if (std::isnan(given)) return suggest_period(gaps);
  return fit_gaps(gaps, given, std::max(given, gaps[gaps.size() / 10])).period;
}

}  // namespace roguetail
