// Lepski's rule: a tail is too long once its estimate leaves those of shorter tails by more than
// chance allows. ?k_auto sets out the method, and bench/tune-laws.R fits its constants.
#include "core/automatic/law_length.h"

#include "core/estimators/own_law.h"
#include "core/laws/misfit.h"

namespace roguetail {
namespace {

constexpr double kRatio = 1.25;  // between neighbouring tail lengths
constexpr double kShortest = 30;
constexpr double kCritical = 3;   // in standard errors of a difference
constexpr double kUnfit = 1e-3;   // a p-value of the law itself
constexpr std::size_t kBack = 3;  // steps from the longest that passes to the one that is used
constexpr std::size_t kSafe = 5;  // and on to one whose bias is small beside its error
constexpr std::size_t kSafeIfWhole = 3;

// The first parameter is nearer to normal than gamma is.
struct Trial {
  Index k;
  double first;
  double variance;
  double gamma;
  double se;
};

bool agrees(const Trial& longer, const Trial& shorter) {
  // The variance of the difference is the difference of the variances, which is noisy near zero.
  const double share = 1 - real(shorter.k) / real(longer.k);
  const double variance = std::max(shorter.variance - longer.variance, share * shorter.variance);
  return square(longer.first - shorter.first) <= square(kCritical) * variance;
}

}  // namespace

Selection choose_for_law(const Problem& problem) {
  Sample& sample = problem.sample;
  const Index trim = problem.trim;
  const Index last = problem.estimator.last_k(sample, trim);
  sample.sort_to(last + 1);
  const bool ranges = reads_ranges(sample, trim, true);
  const Grid grid = ranges ? find_grid(sample, trim, sample.ranked()) : Grid{};
  Fitter fit_at = problem.estimator.own_law()->fitter(sample, trim, ranges);

  std::vector<Trial> trials;
  std::size_t passed = 0;
  const double all = real(last - trim);
  const int steps = static_cast<int>(std::max(0.0, std::log(all / kShortest) / std::log(kRatio)));
  Index done = trim;
  // A few trials past the first failure show it in the plot.
  for (int step = steps; step >= 0 && trials.size() < passed + 4; --step) {
    const auto wanted = trim + static_cast<Index>(std::round(all / std::pow(kRatio, step)));
    const Index k = std::min(last, sample.run_end(std::min(last, wanted)));
    if (std::exchange(done, k) == k) continue;
    sample.poll();
    const FittedLaw fit = fit_at(k, sample.threshold(k));
    const Trial trial{k, fit.theta[0], fit.covariance.aa, fit.gamma(), fit.se()};
    if (!(trial.variance > 0 && trial.variance < kInf)) continue;
    const auto with = [&trial](const Trial& shorter) { return agrees(trial, shorter); };
    if (passed == trials.size() && std::all_of(trials.begin(), trials.end(), with) &&
        (passed == 0 || !(misfit(sample, grid, trim, k, fit).p_value < kUnfit))) {
      ++passed;
    }
    trials.push_back(trial);
  }

  Selection result;
  std::array<std::vector<double>, 3> columns;
  for (const Trial& trial : trials) {
    columns[0].push_back(real(trial.k));
    columns[1].push_back(trial.gamma);
    columns[2].push_back(trial.se);
  }
  if (trials.empty()) {
    result.usable = all;
    result.details.set("doubt", 1);
    return result;
  }
  result.curve.set("k", columns[0]);
  result.curve.set("gamma", columns[1]);
  result.curve.set("se", columns[2]);

  const bool whole = passed == trials.size();
  const auto before = [](std::size_t i, std::size_t by) { return i - std::min(i, by); };
  const std::size_t place = before(passed - 1, whole ? 0 : kBack);
  const Trial& used = trials[place];
  const Trial& safe = trials[before(place, whole ? kSafeIfWhole : kSafe)];
  result.usable = real(used.k - trim);
  result.details.set("agrees_to", real(trials[passed - 1].k));
  result.details.set(
      "doubt", std::max(1.0, (safe.variance + square(safe.first - used.first)) / used.variance));
  return result;
}

}  // namespace roguetail
