#include "core/automatic/weights.h"

#include <cmath>

namespace roguetail {
namespace {

struct Weighting {
  double reward;                // for each block that a candidate explains,
  double sharpness;             // and more for a precise one
  std::array<double, 3> prior;  // by shape
  double whole;                 // for a power law that applies throughout
  double temperature;
  double precision;  // the power of 1 / variance
  double rounding;   // the power of a rounding's prior
};
constexpr Weighting kEstimate{0.83, 0.25, {0, 4.5, 3}, 5, 1.15, 3, 1.5};
constexpr Weighting kInterval{0.8, 0.125, {0, 1.1, 1.1}, 1.4, 0.9, 1.6, 0.4};

std::vector<double> log_weights(const Trends& trends, WeightsFor purpose) {
  const Weighting& rule = purpose == WeightsFor::kEstimate ? kEstimate : kInterval;
  const double coolness = 1 / rule.temperature;
  std::vector<double> weights(trends.candidates.size());
  // The candidates come in the order of their roundings.
  std::size_t next = 0;
  for (std::size_t rounding = 0; rounding < trends.rounded.size(); ++rounding) {
    const Blocks& blocks = trends.rounded[rounding];
    std::vector<double> rewards;
    double reward = rule.rounding * trends.log_priors[rounding];
    for (const Block& block : blocks.list) {
      reward += rule.reward + rule.sharpness * std::log1p(1 / (9 * block.variance));
      rewards.push_back(reward);
    }
    for (; next < weights.size() && trends.candidates[next].rounding == rounding; ++next) {
      const Candidate& c = trends.candidates[next];
      const bool whole = c.shape == kFlat && c.end + 1 >= blocks.whole;
      const double score =
          c.score + rewards[c.end] + rule.prior[c.shape] + (whole ? rule.whole : 0);
      weights[next] = score * coolness - rule.precision * c.log_variance;
    }
  }
  return weights;
}

}  // namespace

double best_log_weight(const Trends& trends) {
  const std::vector<double> weights = log_weights(trends, WeightsFor::kEstimate);
  return *std::max_element(weights.begin(), weights.end());
}

std::vector<double> weigh(const Trends& trends, WeightsFor purpose) {
  std::vector<double> weights = log_weights(trends, purpose);
  const double top = *std::max_element(weights.begin(), weights.end());
  double total = 0;
  for (double& weight : weights) {
    weight = weight < top - 25 ? 0 : std::exp(weight - top);
    total += weight;
  }
  const double share = 1 / total;
  for (double& weight : weights) weight *= share;
  return weights;
}

double weighted_mean(const Trends& trends, const std::vector<double>& weights, std::size_t term) {
  double mean = 0;
  for (std::size_t i = 0; i < weights.size(); ++i) {
    mean += weights[i] * trends.candidates[i].mean[term];
  }
  return mean;
}

}  // namespace roguetail
