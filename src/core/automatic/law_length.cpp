// After Lepski: a tail is too long once its estimate leaves the intervals of shorter tails.
// ?k_auto sets out the method, and bench/tune-laws.R fits its constants.
#include "core/automatic/law_length.h"

#include "core/estimators/parametric.h"
#include "core/laws/deviance_test.h"
#include "core/sample/inflation.h"

namespace roguetail {
namespace {

constexpr double kRatio = 1.25;  // between neighbouring tail lengths
constexpr double kShortest = 30;
constexpr int kFewestDistinct = 5;
constexpr double kCritical = 2.5;  // the normal quantile of the intervals
constexpr double kUnfit = 1e-3;    // a p-value of the law itself

constexpr Index kWindow = 6;   // the shorter trials that one must agree with
constexpr double kBack = 2.3;  // from the longest that passes to the one that is used: four trials

// A trial with this many times the variance has a bias that is small beside its error.
constexpr double kSafe = 5;
constexpr double kSafeIfWhole = 1.5;

// The first parameter is nearer to normal than gamma is.
struct Trial {
  Index k;
  double first;
  double variance;
  double gamma;
  double se;
  bool passes;
};

std::vector<Trial> run_trials(const Problem& problem, Index last) {
  Sample& sample = problem.sample;
  const Index trim = problem.trim;
  const bool ranges = reads_ranges(sample, trim, true);
  const Grid grid = ranges ? find_grid(sample, trim, sample.ranked()) : Grid{};
  Fitter fit_at = problem.estimator.parametric()->fitter(sample, trim, ranges);

  std::vector<Trial> trials;
  std::vector<Bounds> intervals;
  const double all = real(last - trim);
  Index shortest = trim;
  for (int i = 0; i < kFewestDistinct && shortest < last; ++i)
    shortest = sample.run_end(shortest + 1);
  Index done = trim;
  for (auto step = static_cast<int>(std::max(0.0, std::log(all / kShortest) / std::log(kRatio)));
       step >= 0; --step) {
    const auto wanted = trim + static_cast<Index>(std::round(all / std::pow(kRatio, step)));
    const Index k = std::min(last, sample.run_end(std::min(last, wanted)));
    if (std::exchange(done, k) == k || (k < shortest && step > 0)) continue;
    sample.poll();
    const FittedLaw fit = fit_at(k, sample.threshold(k));
    if (!(fit.covariance.aa > 0 && fit.covariance.aa < kInf)) continue;
    Trial trial{k, fit.theta[0], fit.covariance.aa, fit.gamma(), fit.se(), false};
    const auto excludes = [&trial](const Bounds& ends) {
      return trial.gamma < ends.low || trial.gamma > ends.high;
    };
    const auto window = intervals.end() - std::min(kWindow, length(intervals));
    trial.passes = std::none_of(window, intervals.end(), excludes) &&
                   !(deviance_test(sample, grid, trim, k, fit).p_value < kUnfit);
    trials.push_back(trial);
    intervals.push_back(gamma_interval(fit, kCritical));
  }
  return trials;
}

void trace_trials(const std::vector<Trial>& trials, Record& curve) {
  std::array<std::vector<double>, 4> columns;
  for (const Trial& trial : trials) {
    columns[0].push_back(real(trial.k));
    columns[1].push_back(trial.gamma);
    columns[2].push_back(trial.se);
    columns[3].push_back(static_cast<double>(trial.passes));
  }
  curve.set("k", columns[0]);
  curve.set("gamma", columns[1]);
  curve.set("se", columns[2]);
  curve.set("passes", columns[3]);
}

}  // namespace

Selection choose_for_law(const Problem& problem) {
  const Index usable = problem.estimator.last_k(problem.sample, problem.trim);
  problem.sample.sort_to(usable + 1);
  const Index last = above_atoms(problem.sample, problem.trim, usable);
  const std::vector<Trial> trials = run_trials(problem, last);
  Selection result;
  if (trials.empty()) {
    result.usable = real(last - problem.trim);
    result.details.set("doubt", 1);
    return result;
  }
  Index longest = length(trials) - 1;
  while (longest > 0 && !trials[longest].passes) --longest;
  if (!trials[longest].passes)
    result.fallback = "The law is rejected at every k, so k is the first one tried";

  const bool whole = longest == length(trials) - 1;
  const double most = real(trials[longest].k - problem.trim) / (whole ? 1 : kBack);
  Index place = longest;
  while (place > 0 && real(trials[place].k - problem.trim) > most) --place;
  const Trial& used = trials[place];
  const auto shorter = [&](double factor) {
    Index i = place;
    while (i > 0 && trials[i].variance < factor * used.variance) --i;
    return trials[i];
  };
  const Trial safe = shorter(kSafe);
  const Trial near = whole ? shorter(kSafeIfWhole) : safe;
  // Even where the whole sample passes, a distance that chance does not explain is bias.
  const double error = std::max(near.variance + square(near.first - used.first),
                                square(safe.first - used.first) - safe.variance);
  result.usable = real(used.k - problem.trim);
  const double clusters = Inflation(problem.sample, used.k).of_estimate(used.k);
  result.details.set("doubt", clusters * std::max(1.0, error / used.variance));
  result.details.set("passes_to", real(trials[longest].k));
  trace_trials(trials, result.curve);
  return result;
}

}  // namespace roguetail
