#include "core/laws/compare.h"

#include "core/base/mix.h"
#include "core/laws/likelihood.h"
#include "core/numerics/special.h"

namespace roguetail {
namespace {

constexpr int kSimulations = 1000;
constexpr int kCounted = 20;  // with fewer simulations above a gain, its p-value is extrapolated
constexpr double kMostValues = 400;      // from here on, the null distribution hardly changes
constexpr double kFewestForLimit = 100;  // with fewer, chi-squared rejects over 7% at the 5% level

// Rao and Scott's factor, by which weights raise the variance of a sum of `gaps`. The top counts
// most and is seen least, so the factor is never taken to be under the weight of an observation
// there: of the heaviest, if the evidence is what is missing above them.
double design_effect(const Tail& tail, const std::vector<double>& gaps, Nesting nesting) {
  Mass all;
  Mass top;
  double heaviest = 0;
  for (std::size_t i = 0; i < gaps.size(); ++i) {
    const Mass mass{0, tail.ranges[i].weight, tail.ranges[i].squares};
    all += mass * square(gaps[i]);
    if (i >= 5) continue;
    top += mass;
    heaviest = std::max(heaviest, mass.squares / mass.weight);
  }
  return std::max(nesting == Nesting::kIrregular ? heaviest : top.squares / top.weight,
                  all.squares / all.weight);
}

// What the other law gains on tails simulated from the power law. The seed is fixed, so that a
// p-value depends on the data alone.
std::vector<double> null_gains(const FittedLaw& null, const FittedLaw& other, Poll poll) {
  const double trimmed = null.tail.trimmed;
  const auto count =
      static_cast<Index>(std::clamp(null.tail.mass().count - trimmed, 3.0, kMostValues));
  // Past this gamma the gains no longer change, and the values would overflow.
  const double gamma = std::clamp(null.gamma(), 1e-6, 20.0);
  std::uint64_t state = 0;
  const auto uniform = [&state] {
    return (static_cast<double>(mix(state += kGoldenStep) >> 11U) + 0.5) / 9007199254740992.0;
  };
  std::vector<double> gains;
  std::vector<double> x(count + 1, 1);
  for (int round = 0; round < kSimulations; ++round) {
    if (round % 64 == 63) poll();
    // The top spacing matters most, and so it is spread evenly.
    for (Index i = count; i >= 1; --i) {
      const double u = i == 1 ? (round + 0.5) / kSimulations : uniform();
      x[i - 1] = x[i] * std::pow(u, -gamma / (std::min(trimmed, kMostValues) + real(i)));
    }
    Sample sample({x.data(), count + 1}, poll);
    Tail tail = TailReader(sample, 0, false).read(count, 1);
    if (trimmed > 0) {
      tail.trimmed = std::min(trimmed, kMostValues);
      tail.ranges.insert(tail.ranges.begin(), {x[0], kInf, tail.trimmed, tail.trimmed});
    }
    const auto best = [&tail](const FittedLaw& like) {
      const FittedLaw fit = fit_law(like.law, tail);
      return fit.exists() ? log_likelihood(*fit.law, tail, fit.theta) : kNaN;
    };
    const double gain = best(other) - best(null);
    gains.push_back(gain > 0 ? gain : 0);
  }
  std::sort(gains.begin(), gains.end(), std::greater<>());
  return gains;
}

// Far out, the share falls as that of a chi-squared variable on 2 degrees, which is the slowest.
double share_above(const std::vector<double>& gains, double gain) {
  if (gain > gains[kCounted])
    return std::exp(gains[kCounted] - gain) * (kCounted + 1) / kSimulations;
  return real(std::count_if(gains.begin(), gains.end(), [=](double g) { return g >= gain; })) /
         kSimulations;
}

}  // namespace

Comparison compare(const std::string& null_name, const FittedLaw& null, const FittedLaw& other,
                   Poll poll) {
  const Tail& tail = null.tail;
  const std::vector<Jet> first = TailLikelihood(*null.law, tail).terms(null.theta);
  const std::vector<Jet> second = TailLikelihood(*other.law, tail).terms(other.theta);
  std::vector<double> gaps;
  double ratio = 0;
  for (std::size_t i = 0; i < first.size(); ++i) {
    gaps.push_back(first[i].value - second[i].value);
    ratio += tail.ranges[i].weight * gaps.back();
  }

  const Nesting nesting = other.law->contains(null_name);
  const Mass mass = tail.mass();
  const bool short_tail = null_name == "pareto" && mass.count - tail.trimmed < kFewestForLimit;
  if (nesting == Nesting::kApart) {
    double variance = 0;
    for (std::size_t i = 0; i < gaps.size(); ++i) {
      variance += tail.ranges[i].squares * square(gaps[i] - ratio / mass.weight);
    }
    const double z = variance > 1e-18 * mass.squares ? ratio / std::sqrt(variance) : 0;
    ratio *= mass.weight / mass.squares;
    // The zeta law has no part in a simulated tail of exact values.
    const bool simulated = short_tail && z < 0 && std::isnan(tail.whole);
    const double least = simulated ? share_above(null_gains(null, other, poll), -ratio) : 0;
    return {nesting, ratio, z, std::max(least, normal_tail(-z))};
  }
  const double gain = ratio < 0 ? -ratio / design_effect(tail, gaps, nesting) : 0;
  if (!(gain > 1e-9 + 1e-15 * mass.count)) return {nesting, 0, 0, 1};
  const double p_value =
      nesting == Nesting::kIrregular || short_tail
          ? share_above(null_gains(null, other, poll), gain)
          : normal_tail(std::sqrt(2 * gain)) * (nesting == Nesting::kEdge ? 1 : 2);
  return {nesting, -gain, 2 * gain, p_value};
}

}  // namespace roguetail
