// The default method: an average over where the tail ends and over how it leaves a power law.
// ?k_auto sets out the method; bench/README.md says how its constants were tuned and tested.
#include <array>
#include <cmath>

#include "core/numerics/special.h"
#include "core/sample/ties.h"
#include "core/selectors/selector.h"

namespace roguetail {
namespace {

// The logarithm of the mean spacing over some ranks: nearly normal about ln(gamma) + departure.
struct Block {
  Index last;
  double level;
  double variance;
  double log_share;  // ln(middle rank / m)
};

std::vector<Block> make_blocks(Sample& sample, Index trim) {
  constexpr Index kSmallest = 5;
  const Index m = sample.positive();
  std::vector<Index> ends;  // descending
  for (Index u = m - trim - 1; u >= kSmallest; u -= std::max(kSmallest, (u + 4) / 5)) {
    ends.push_back(trim + u);
  }
  std::vector<Block> blocks;
  Index first = trim + 1;
  double sum = 0;
  double weight = 0;
  const auto close = [&](Index last) {
    blocks.push_back({last, std::log(sum) - digamma(weight), trigamma(weight),
                      std::log(real(first + last) / real(2 * m))});
    first = last + 1;
    sum = weight = 0;
  };
  CellReader cells(sample.logs(m), trim);
  Cell cell{};
  while (cells.next(cell)) {
    sample.poll_at(cell.last);
    sum += cell.weight * cell.mean;
    weight += cell.weight;
    if (cell.last < ends.back()) continue;
    while (ends.size() > 1 && ends.back() <= cell.last) ends.pop_back();
    if (sum > 0) close(cell.last);
  }
  if (sum > 0) close(cell.last);
  return blocks;
}

// The departure is b h + c h q, where q = (rank / m)^r and h = -ln(1 - q).
struct Shape {
  double b_mean;
  double b_sd;
  double c_sd;
};
enum ShapeName { kFlat, kSteady, kCurved };
constexpr std::array<Shape, 3> kShapes{{{0, 0, 0}, {0.4, 0.55, 0}, {-1.2, 0.55, 3.3}}};
constexpr double kRoughness = 0.02;  // no trend is exact: a block may leave it by this much of h

// ln(gamma), b and c, or the terms that multiply them.
using Vector = std::array<double, 3>;

std::vector<Vector> design(const std::vector<Block>& blocks, double r) {
  std::vector<Vector> rows;
  for (const Block& block : blocks) {
    const double q = std::exp(r * block.log_share);
    const double h = -std::log1p(-q);
    rows.push_back({1, h, h * q});
  }
  return rows;
}

// One shape with one r, fitted to the blocks down to `end`.
struct Candidate {
  ShapeName shape;
  std::size_t rate;  // which r
  std::size_t end;
  Vector mean;
  double variance;  // of ln(gamma)
  double log_variance;
  double score;  // ln of the marginal likelihood, with the prior on r
};

// A Kalman filter: each block updates the regression, and so gives one more candidate.
void add_candidates(const std::vector<Block>& blocks, const std::vector<Vector>& rows,
                    ShapeName name, std::size_t rate, double log_prior,
                    std::vector<Candidate>& out) {
  const Shape& shape = kShapes[name];
  Vector mean{blocks[0].level, shape.b_mean, 0};
  std::array<Vector, 3> cov{{{100, 0, 0}, {0, square(shape.b_sd), 0}, {0, 0, square(shape.c_sd)}}};
  double misfit = 0;
  double determinant = 1;
  for (std::size_t b = 0; b < blocks.size(); ++b) {
    Vector gain{};
    double spread = blocks[b].variance + (name == kFlat ? 0 : square(kRoughness * rows[b][1]));
    double error = blocks[b].level;
    for (std::size_t i = 0; i < 3; ++i) {
      gain[i] = cov[i][0] + cov[i][1] * rows[b][1] + cov[i][2] * rows[b][2];
      spread += gain[i] * rows[b][i];
      error -= mean[i] * rows[b][i];
    }
    for (std::size_t i = 0; i < 3; ++i) {
      const double share = gain[i] / spread;
      mean[i] += share * error;
      for (std::size_t j = 0; j < 3; ++j) cov[i][j] -= share * gain[j];
    }
    misfit += error * error / spread;
    determinant *= spread / blocks[b].variance;
    if (b == 0 && blocks.size() > 1) continue;
    if (misfit > 300 && b > 1) break;  // no later candidate can have any weight
    out.push_back({name, rate, b, mean, cov[0][0], std::log(cov[0][0]),
                   log_prior - (misfit + std::log(determinant)) / 2});
  }
}

struct Weighting {
  double reward;     // for each block that a candidate explains,
  double sharpness;  // and more for a precise one
  Vector prior;      // by shape
  double whole;      // for a power law that holds throughout
  double temperature;
  double precision;  // the power of 1 / variance
};
// The estimate trusts long, precise fits. The interval does less, and so allows for their bias.
constexpr Weighting kBold{0.83, 0.25, {0, 4.5, 3}, 5, 1.15, 3};
constexpr Weighting kCautious{0.8, 0.125, {0, 1.1, 1.1}, 1.4, 0.9, 1.6};

std::vector<double> weigh(const std::vector<Candidate>& candidates,
                          const std::vector<Block>& blocks, const Weighting& rule) {
  std::vector<double> rewards;
  double reward = 0;
  for (const Block& block : blocks) {
    reward += rule.reward + rule.sharpness * std::log1p(1 / (9 * block.variance));
    rewards.push_back(reward);
  }
  std::vector<double> weights;
  weights.reserve(candidates.size());
  for (const Candidate& c : candidates) {
    const double bonus = c.shape == kFlat && c.end + 1 == blocks.size() ? rule.whole : 0;
    const double score = c.score + rewards[c.end] + rule.prior[c.shape] + bonus;
    weights.push_back(score / rule.temperature - rule.precision * c.log_variance);
  }
  const double top = *std::max_element(weights.begin(), weights.end());
  double total = 0;
  for (double& weight : weights) {
    weight = weight < top - 25 ? 0 : std::exp(weight - top);
    total += weight;
  }
  for (double& weight : weights) weight /= total;
  return weights;
}

// By block: the weight of the candidates that reach it, and their mean departure there.
struct Trend {
  std::vector<double> support;
  std::vector<double> departure;
};

Trend mean_trend(const std::vector<Candidate>& candidates, const std::vector<double>& weights,
                 const std::vector<std::vector<Vector>>& designs) {
  const std::size_t size = designs[0].size();
  Trend trend{std::vector<double>(size, 0), std::vector<double>(size, 0)};
  for (std::size_t i = 0; i < candidates.size(); ++i) {
    const Candidate& c = candidates[i];
    for (std::size_t b = 0; weights[i] > 1e-6 && b <= c.end; ++b) {
      const Vector& row = designs[c.rate][b];
      trend.support[b] += weights[i];
      trend.departure[b] += weights[i] * (c.mean[1] * row[1] + c.mean[2] * row[2]);
    }
  }
  for (std::size_t b = 0; b < size; ++b) trend.departure[b] /= trend.support[b];
  return trend;
}

class Auto final : public Selector {
 public:
  explicit Auto(const Record& /*settings*/) {}

  Selection choose(const Problem& problem) const override {
    const std::vector<Block> blocks = make_blocks(problem.sample, problem.trim);
    if (blocks.empty()) throw_constant();

    std::vector<std::vector<Vector>> designs;
    std::vector<Candidate> candidates;
    for (int step = -8; step <= 8; ++step) {
      const double log_r = step * std::log(2.0) / 4;
      const std::size_t rate = designs.size();
      designs.push_back(design(blocks, std::exp(log_r)));
      if (step == 0) add_candidates(blocks, designs[rate], kFlat, rate, 0, candidates);
      for (const ShapeName shape : {kSteady, kCurved}) {
        add_candidates(blocks, designs[rate], shape, rate, -square(log_r - std::log(0.4)),
                       candidates);
      }
    }
    const std::vector<double> bold = weigh(candidates, blocks, kBold);
    const std::vector<double> cautious = weigh(candidates, blocks, kCautious);
    double level = 0;
    for (std::size_t i = 0; i < bold.size(); ++i) level += bold[i] * candidates[i].mean[0];
    double error = 0;
    double lean = 0;
    for (std::size_t i = 0; i < bold.size(); ++i) {
      lean += cautious[i] * (candidates[i].mean[0] - level);
      error += cautious[i] * (candidates[i].variance + square(candidates[i].mean[0] - level));
    }

    Selection result;
    result.details.set("gamma", std::exp(level));
    error = 0.9 * std::sqrt(error);
    result.details.set("relative_error", error);
    result.details.set("lean", std::clamp(0.8 * lean / error, -0.75, 0.75));
    report(blocks, mean_trend(candidates, bold, designs), level, problem.trim, result);
    return result;
  }

 private:
  // k is where a plain power law has the least expected error, within the modelled range.
  static void report(const std::vector<Block>& blocks, const Trend& trend, double level, Index trim,
                     Selection& result) {
    double precision = 0;
    double bias = 0;
    double least = kInf;
    Index modelled = 0;
    for (std::size_t b = 0; b < blocks.size() && trend.support[b] >= 0.5; ++b) {
      precision += 1 / blocks[b].variance;
      bias += square(trend.departure[b]) / blocks[b].variance;
      modelled = blocks[b].last;
      if ((1 + bias) / precision < least || result.usable < real(kMinTail)) {
        least = (1 + bias) / precision;
        result.usable = real(modelled - trim);
      }
    }
    result.details.set("modelled_to", real(modelled));

    std::array<std::vector<double>, 4> columns;
    for (std::size_t b = 0; b < blocks.size(); ++b) {
      columns[0].push_back(real(blocks[b].last));
      columns[1].push_back(std::exp(blocks[b].level));
      columns[2].push_back(std::sqrt(blocks[b].variance));
      columns[3].push_back(blocks[b].last <= modelled ? std::exp(level + trend.departure[b])
                                                      : kNaN);
    }
    result.curve.set("k", columns[0]);
    result.curve.set("local", columns[1]);
    result.curve.set("relative_se", columns[2]);
    result.curve.set("fitted", columns[3]);
  }
};

const Selectors kAuto("auto", Selectors::factory<Auto>);

}  // namespace
}  // namespace roguetail
