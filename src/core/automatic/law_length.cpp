// The estimates at nested tail lengths have independent steps. This weighs where the law starts to
// apply, and whether the steps drift above there, as they do where it is only approached.
// vignette("method") states the model, and bench/tune-laws.R fits its constants.
#include "core/automatic/law_length.h"

#include "core/estimators/parametric.h"
#include "core/laws/deviance_test.h"
#include "core/numerics/mixture.h"
#include "core/numerics/special.h"
#include "core/sample/inflation.h"

namespace roguetail {
namespace {

constexpr double kRatio = 1.25;  // between neighbouring tail lengths
// The estimates of shorter or coarser tails are far from normal.
constexpr double kShortest = 30;
constexpr int kFewestDistinct = 5;
// A p-value of the law itself. An estimate on a bound takes no steps, however badly it fits.
constexpr double kUnfit = 1e-3;

// A bias is in units of the estimate's error from one observation.
constexpr double kRate = 0.8;        // it grows as this power of k,
constexpr double kDrift = 0.3;       // to this standard deviation in the whole sample
constexpr double kStepScale = 0.65;  // the scale of its Cauchy steps below the threshold
constexpr double kAllowance = 2.8;   // on the variance, because one rate does not suit every law
// A law with no free offset takes up less of the body's bend, so its bias is less predictable.
constexpr double kAllowanceFromZero = 5.6;

// A bias fades toward the top, so it moves quantiles less than noise of its size does.
constexpr double kBiasWeight = 0.5;

// `first` is the law's invariant(), which is nearer to normal than gamma is.
struct Trial {
  Index k;
  double count;  // the independent observations that its tail is worth
  double first;
  double variance;
  double gamma;
  double se;
  bool fits;
  double threshold = 0;  // the probability that the law starts to apply here
};

std::vector<Trial> run_trials(const Problem& problem, Index last) {
  Sample& sample = problem.sample;
  const Index trim = problem.trim;
  const bool ranges = reads_ranges(sample, trim, true);
  const Grid grid = ranges ? find_grid(sample, trim, sample.ranked()) : Grid{};
  Fitter fit_at = problem.estimator.parametric()->fitter(sample, trim, ranges);
  const Inflation inflation(sample, last);

  std::vector<Trial> trials;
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
    FittedLaw fit = fit_at(k, sample.threshold(k));
    if (!(fit.covariance.aa > 0 && fit.covariance.aa < kInf)) continue;
    const DevianceTest test = deviance_test(sample, grid, trim, k, fit);
    const bool fits = std::isnan(test.p_value) ||
                      chi_square_tail(test.deviance / inflation.of_estimate(k), test.df) >= kUnfit;
    fit.inflate(inflation.of_estimate(k));
    const auto [first, variance] = fit.invariant();
    trials.push_back(
        {k, real(k - trim) / fit.inflation, first, variance, fit.gamma(), fit.se(), fits});
  }
  return trials;
}

// The share by which the precision grows from the trial before. It grows as k does, or as a higher
// power where a longer tail also spans more. That is read from earlier trials, so that this step
// cannot hide itself.
double growth_to(const std::vector<Trial>& trials, std::size_t i, Index trim) {
  constexpr std::size_t kEarlier = 4;
  const auto log_ratio = [trim](const Trial& shorter, const Trial& longer) {
    return std::log(real(longer.k - trim) / real(shorter.k - trim));
  };
  const Trial& first = trials[i - std::min(i, kEarlier)];
  const Trial& last = trials[std::max<std::size_t>(1, i - 1)];
  const double power = std::log(first.variance / last.variance) / log_ratio(first, last);
  return std::expm1(std::max(1.0, power) * log_ratio(trials[i - 1], trials[i]));
}

// The first parameter, given a threshold and whether there is a drift.
struct Hypothesis {
  std::size_t trial;
  double weight;
  Moments first;
};

// The steps' scores are regressed on the drift, down to each threshold in turn.
void add_hypotheses(const std::vector<Trial>& trials, double drift, Index trim,
                    std::vector<Hypothesis>& hypotheses) {
  double evidence = 0;  // for no drift, against Cauchy steps
  double squares = 0;
  double products = 0;
  double before = 0;
  for (std::size_t i = 0; i < trials.size(); ++i) {
    const Trial& trial = trials[i];
    const double bias = drift * std::pow(real(trial.k) / real(trials.back().k), kRate);
    if (i > 0) {
      const double growth = growth_to(trials, i, trim);
      const double score = (trial.first - trials[i - 1].first) / std::sqrt(trial.variance * growth);
      const double information = trial.count / growth;
      const double free = 1 + square(kStepScale) * information;
      evidence +=
          std::log(kPi * free / 2) / 2 + std::log1p(square(score) / free) - square(score) / 2;
      squares += square(bias - before) * information;
      products += (bias - before) * std::sqrt(information) * score;
    }
    before = bias;
    const double size = products / (1 + squares);
    const double unit = bias * std::sqrt(trial.variance * trial.count);
    hypotheses.push_back(
        {i,
         evidence + (size * products - std::log1p(squares)) / 2,
         {trial.first - size * unit, trial.variance + square(unit) / (1 + squares)}});
  }
}

// An exact law and a drift are equally likely beforehand, and so are the thresholds.
std::vector<Hypothesis> weigh_hypotheses(const std::vector<Trial>& trials, Index trim) {
  std::vector<Hypothesis> hypotheses;
  for (const double drift : {0.0, kDrift}) add_hypotheses(trials, drift, trim, hypotheses);
  double best = -kInf;
  for (const Hypothesis& hypothesis : hypotheses) best = std::max(best, hypothesis.weight);
  double total = 0;
  for (Hypothesis& hypothesis : hypotheses)
    total += hypothesis.weight = std::exp(hypothesis.weight - best);
  for (Hypothesis& hypothesis : hypotheses) hypothesis.weight /= total;
  return hypotheses;
}

// The allowances are for gamma's interval. The light laws have none, and bench/light-laws.R shows
// that their quantiles cover without one.
double allowance(const char* law) {
  if (parameter_names(law)[0] != "gamma") return 1;
  return Laws::make(law)->any_sign() ? kAllowance : kAllowanceFromZero;
}

}  // namespace

Selection choose_for_law(const Problem& problem) {
  const Index usable = problem.estimator.last_k(problem.sample, problem.trim);
  problem.sample.sort_to(usable + 1);
  const Index last = above_atoms(problem.sample, problem.trim, usable);
  std::vector<Trial> trials = run_trials(problem, last);
  Selection result;
  if (trials.empty()) {
    result.usable = real(last - problem.trim);
    result.details.set("doubt", 1);
    return result;
  }
  const std::vector<Hypothesis> hypotheses = weigh_hypotheses(trials, problem.trim);
  Mixture<1> posterior;
  for (const Hypothesis& hypothesis : hypotheses) {
    posterior.add(hypothesis.weight, hypothesis.first);
    trials[hypothesis.trial].threshold += hypothesis.weight;
  }
  const double mean = posterior.moments().mean;

  const auto loss = [mean](const Trial& trial) {
    return trial.variance + kBiasWeight * square(trial.first - mean);
  };
  const Trial* used = trials.data();
  Index passes_to = 0;
  double applies = 1;
  for (const Trial& trial : trials) {
    // Past the threshold, a path may cross the mean by chance.
    const bool passes = applies >= 0.5 && trial.fits;
    if (passes && (passes_to == 0 || loss(trial) < loss(*used))) used = &trial;
    if (passes) passes_to = trial.k;
    result.curve.add_row({{"k", real(trial.k)},
                          {"gamma", trial.gamma},
                          {"se", trial.se},
                          {"passes", static_cast<double>(passes)},
                          {"probability", std::max(0.0, applies)}});
    applies -= trial.threshold;
  }
  if (passes_to == 0)
    result.fallback = "The law is rejected at every k, so k is the first one tried";
  const double error = posterior.moments().variance + square(used->first - mean);
  result.usable = real(used->k - problem.trim);
  result.details.set("doubt",
                     allowance(problem.estimator.law()) * std::max(1.0, error / used->variance));
  result.details.set("passes_to", real(passes_to));
  return result;
}

}  // namespace roguetail
