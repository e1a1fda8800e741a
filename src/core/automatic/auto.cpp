// The default method: an average over where the tail ends and over how it leaves a power law.
// ?k_auto sets out the method; bench/README.md says how its constants were tuned and tested.
#include <cmath>
#include <numeric>

#include "core/automatic/law_length.h"
#include "core/automatic/unrecorded.h"
#include "core/automatic/weights.h"
#include "core/laws/pareto.h"
#include "core/selectors/selector.h"

namespace roguetail {
namespace {

// The factor on the variance of a rounding that stands for its neighbours too.
constexpr double kInexactRounding = 4;

// The sample's blocks under one rounding.
struct RoundedBlocks {
  Blocks blocks;
  double log_prior;
};

std::vector<RoundedBlocks> rounded_blocks(const Problem& problem) {
  Sample& sample = problem.sample;
  const Index m = sample.positive();
  const Cells cells = read_cells(sample, find_grid(sample, problem.trim, m), problem.trim, m, m);
  if (cells.end == cells.first) throw_constant();
  const double unrecorded = find_unrecorded(sample, cells);
  const auto blocks = [&](const Rounding& rounding) {
    return cell_blocks(sample, cells.with(rounding), unrecorded);
  };
  const std::vector<RoundingChoice> choices = roundings(sample, cells);
  // A named estimator has one rounding, and needs a k at which that one applies.
  const bool zeta = problem.estimator.discrete() && choices.back().rounding.zeta > 0;
  std::vector<RoundedBlocks> rounded{{blocks(zeta ? choices.back().rounding : Rounding{}), 0}};
  for (std::size_t i = 1; problem.averaged && i < choices.size(); ++i) {
    rounded.push_back({blocks(choices[i].rounding), choices[i].log_prior});
    for (Block& block : rounded.back().blocks.list) {
      block.inflation *= choices[i].exact ? 1 : kInexactRounding;
    }
  }
  return rounded;
}

Trends trends_of(std::vector<RoundedBlocks> rounded, const Inflation& clusters, bool each) {
  if (rounded[0].blocks.list.empty()) throw_constant();
  Trends trends;
  for (RoundedBlocks& rounding : rounded) {
    allow_for_clusters(rounding.blocks, clusters, each);
    trends.add(std::move(rounding.blocks), rounding.log_prior);
  }
  return trends;
}

// The weighted means of the candidates' squared errors about an estimate, and of their distances.
struct ErrorMoments {
  double error = 0;
  double offset = 0;
};

ErrorMoments errors_about(double log_estimate, const Trends& trends) {
  const std::vector<double> weights = weigh(trends, WeightsFor::kInterval);
  ErrorMoments errors;
  for (std::size_t i = 0; i < weights.size(); ++i) {
    if (weights[i] == 0) continue;
    const Candidate& c = trends.candidates[i];
    errors.offset += weights[i] * (c.mean[0] - log_estimate);
    const double inflation = trends.rounded[c.rounding].list[c.end].inflation;
    errors.error += weights[i] * (inflation * c.variance + square(c.mean[0] - log_estimate));
  }
  return errors;
}

// By block: the weight of the candidates that reach it, and their mean departure there.
struct MeanTrend {
  std::vector<double> support;
  std::vector<double> departure;
  std::size_t rounding;  // the one with the most weight
};

MeanTrend mean_trend(const Trends& trends, const std::vector<double>& weights) {
  std::size_t size = 0;
  for (const Blocks& blocks : trends.rounded) size = std::max(size, blocks.list.size());
  MeanTrend trend{std::vector<double>(size, 0), std::vector<double>(size, 0), 0};
  std::vector<double> by_rounding(trends.rounded.size(), 0);
  for (std::size_t i = 0; i < weights.size(); ++i) {
    if (!(weights[i] > 1e-6)) continue;
    const Candidate c = trends.candidates[i];
    const double weight = weights[i];
    by_rounding[c.rounding] += weight;
    trend.support[c.end] += weight;
    for (std::size_t b = 0; b <= c.end; ++b) trend.departure[b] += weight * trends.departure(c, b);
  }
  std::partial_sum(trend.support.rbegin(), trend.support.rend(), trend.support.rbegin());
  for (std::size_t b = 0; b < size; ++b) trend.departure[b] /= trend.support[b];
  trend.rounding = std::max_element(by_rounding.begin(), by_rounding.end()) - by_rounding.begin();
  return trend;
}

// k is where a plain power law has the least expected error, within the modelled range.
void report(const Problem& problem, const Blocks& rounding, const MeanTrend& trend,
            double log_estimate, Selection& result) {
  const std::vector<Block>& blocks = rounding.list;
  // The lowest cell is used whole by a k that ends within it. Any other k has a known threshold.
  const auto last = [&](std::size_t b) {
    return std::min(problem.sample.next_known(blocks[b].last), problem.sample.positive() - 1);
  };
  double precision = 0;
  double bias = 0;
  double least = kInf;
  Index modelled = 0;
  for (std::size_t b = 0; b < blocks.size() && trend.support[b] >= 0.5; ++b) {
    precision += 1 / blocks[b].variance;
    bias += square(trend.departure[b]) / blocks[b].variance;
    modelled = last(b);
    if ((1 + bias) / precision < least || result.usable < real(kMinTail)) {
      least = (1 + bias) / precision;
      result.usable = real(modelled - problem.trim);
    }
  }
  result.details.set("modelled_to", real(modelled));

  std::array<std::vector<double>, 5> columns;
  for (std::size_t b = 0; b < blocks.size(); ++b) {
    columns[0].push_back(real(last(b)));
    columns[1].push_back(std::exp(blocks[b].log_slope));
    columns[2].push_back(std::sqrt(blocks[b].variance));
    columns[3].push_back(last(b) <= modelled ? std::exp(log_estimate + trend.departure[b]) : kNaN);
    columns[4].push_back(-blocks[b].log_share - rounding.log_positive);
  }
  result.curve.set("k", columns[0]);
  result.curve.set("local", columns[1]);
  result.curve.set("relative_se", columns[2]);
  result.curve.set("fitted", columns[3]);
  result.curve.set("depth", columns[4]);
}

// For the intervals of shares among the observations.
void report_clusters(const Inflation& inflation, Record& curve) {
  std::vector<double> factors = curve.column("k");
  for (double& value : factors) value = inflation.of_share(static_cast<Index>(value));
  curve.set("inflation", std::move(factors));
}

class Auto final : public Selector {
 public:
  explicit Auto(const Record& /*settings*/) {}
  Kinds takes(const Estimator& /*estimator*/) const override { return kEveryKind; }
  bool any_sign() const override { return true; }

  Selection choose(const Problem& problem) const override {
    if (problem.estimator.parametric() != nullptr) return choose_for_law(problem);
    Sample& sample = problem.sample;
    sample.sort_to(sample.positive());
    const Inflation clusters(sample, sample.positive());
    const bool clustered = sample.serial().inflates();
    const std::vector<RoundedBlocks> rounded =
        reads_as_exact(sample, problem.trim, sample.positive())
            ? std::vector<RoundedBlocks>{{exact_blocks(sample, problem.trim), 0}}
            : rounded_blocks(problem);
    const Trends trends = trends_of(rounded, clusters, true);
    const std::vector<double> weights = weigh(trends, WeightsFor::kEstimate);
    const double log_estimate = weighted_mean(trends, weights, 0);
    ErrorMoments errors = errors_about(log_estimate, trends);
    if (clustered) {
      // Noisier blocks hide a trend, so the errors of the blocks as they stand are added. That has
      // a limit, because clusters of equal values leave those too noisy for any trend.
      const ErrorMoments plain = errors_about(log_estimate, trends_of(rounded, clusters, false));
      const double share = std::min(1.0, 4 * errors.error / plain.error);
      errors = {errors.error + share * plain.error,
                errors.offset + std::sqrt(share) * plain.offset};
    }

    Selection result;
    result.details.set("gamma", std::exp(log_estimate));
    const double error = 0.9 * std::sqrt(errors.error);
    result.details.set("relative_error", error);
    result.details.set("lean", std::clamp(0.8 * errors.offset / error, -0.75, 0.75));
    const MeanTrend trend = mean_trend(trends, weights);
    report(problem, trends.rounded[trend.rounding], trend, log_estimate, result);
    if (clustered) report_clusters(clusters, result.curve);
    return result;
  }
};

const Selectors kAuto("auto", Selectors::factory<Auto>);

}  // namespace
}  // namespace roguetail
