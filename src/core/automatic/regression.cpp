#include "core/automatic/regression.h"

#include "core/numerics/special.h"

namespace roguetail {
namespace {

// A weight this far below the largest, in logarithms, is lost in the rounding of their sum.
constexpr double kLogNegligible = -37;

// The lowest block shows only how the values start, unless there is no other.
std::size_t modelled(const Slopes& slopes) {
  return std::max<std::size_t>(1, slopes.blocks.size() - 1);
}

}  // namespace

Design::Design(const Slopes& slopes, const Prior& prior, const Texture& its_texture)
    : texture(its_texture) {
  const double variance = square(texture.b.sd);
  double count = 0;
  double total = 0;
  double mean = 0;
  double squares = 0;
  double constant = 0;
  const std::size_t size = modelled(slopes);
  rows.reserve(size);
  for (std::size_t i = 0; i < size; ++i) {
    const Slope& block = slopes.blocks[i];
    const double trend = texture.trend(block.hazard);
    const double scatter = prior.scatter(texture, block.hazard);
    const double precision = 1 / (block.variance + scatter);
    const double deviation = trend - mean;
    total += precision;
    mean += precision / total * deviation;
    squares += precision * deviation * (trend - mean);
    constant += std::log(square(prior.free_range) * precision / (2 * kPi)) / 2;
    count += block.count;
    const bool enough = count >= real(kMinTail) || i + 1 == size;
    const double shrinkage = 1 + variance * squares;
    rows.push_back({trend, precision, scatter * precision, total, precision / total, mean,
                    variance / shrinkage,
                    enough ? constant - std::log(total * shrinkage) / 2 : -kInf});
  }
}

Response::Response(const Slopes& slopes, const Scale& scale) : rows(modelled(slopes)) {
  // A loop of their own is quicker, since no point waits for another.
  std::vector<ScalePoint> points(rows.size() + 1);
  for (std::size_t i = 0; i < points.size(); ++i) points[i] = point_at(scale, slopes.ends[i].place);
  double log_jacobian = 0;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    const double log_rise = std::log(points[i].y - points[i + 1].y);
    log_jacobian += points[i].log_derivative + slopes.blocks[i].log_drop - log_rise;
    if (!std::isfinite(log_jacobian)) {
      rows.resize(i);
      break;
    }
    rows[i] = {points[i + 1].y, log_rise - slopes.blocks[i].log_span, log_jacobian};
  }
}

Regression::Regression(const Design& design, const Response& response)
    : design_(design), response_(response), thresholds_(response.rows.size()) {
  const double b_mean = design.texture.b.mean;
  double mean = 0;
  double squares = 0;
  double products = 0;
  double best = -kInf;
  for (std::size_t i = 0; i < response.rows.size(); ++i) {
    const Design::Row& row = design.rows[i];
    const double z = response.rows[i].log_slope - b_mean * row.trend;
    const double deviation = z - mean;
    mean += row.share * deviation;
    squares += row.precision * deviation * (z - mean);
    products += row.precision * deviation * (row.trend - row.mean_trend);
    const double b = row.b_variance * products;
    const double weight =
        row.log_constant + response.rows[i].log_jacobian - (squares - b * products) / 2;
    thresholds_[i] = {weight, mean - b * row.mean_trend, b_mean + b};
    best = std::max(best, weight);
  }
  if (best == -kInf) return;
  double total = 0;
  Fitted sum;
  const Response::Row* row = response.rows.data();
  for (Threshold& each : thresholds_) {
    each.weight = each.weight - best > kLogNegligible ? std::exp(each.weight - best) : 0;
    total += each.weight;
    sum.intercept += each.weight * each.a;
    sum.threshold += each.weight * row++->foot;
  }
  total_ = total;
  fitted_ = {sum.intercept / total, sum.threshold / total};
  log_likelihood_ = best + std::log(total_);
}

// The hazard at a threshold is known from its rank. Above there it grows by each block's rise over
// its true slope, in the same way for every threshold, so their mixture needs only two moments.
std::pair<std::vector<Moments>, State> Regression::climb(const Slopes& slopes) const {
  std::vector<Moments> hazards;
  for (std::size_t end = 0; end < slopes.ends.size(); ++end) {
    hazards.push_back({slopes.knot(end).hazard, slopes.knot(end).variance});
  }
  State state;
  for (std::size_t i = thresholds_.size(); i-- > 0;) {
    const Design::Row& row = design_.rows[i];
    const auto [weight, a, b] = thresholds_[i];
    const Knot& foot = slopes.knot(i + 1);
    const double ab = -row.b_variance * row.mean_trend;
    state.add(weight / total_, {a, b, foot.hazard},
              {{{1 / row.total - ab * row.mean_trend, ab, 0},
                {ab, row.b_variance, 0},
                {0, 0, foot.variance}}});
    if (!(state.weight > 0)) continue;

    const Slope& block = slopes.blocks[i];
    const State::Vector fitted{1 - row.own, (1 - row.own) * row.trend, 0};
    const double noise = row.own * block.variance;
    const double residual = (1 - row.own) * response_.rows[i].log_slope - state.mean_of(fitted);
    const double growth =
        std::exp(block.log_span + residual + (state.variance_of(fitted) + noise) / 2);
    state.shift(kHazard, growth, {-growth * fitted[0], -growth * fitted[1], 0},
                square(growth) * noise);

    Mixture<1> hazard;
    hazard.add(std::max(0.0, 1 - state.weight), hazards[i]);
    hazard.add(state.weight, state.moments(kHazard));
    hazards[i] = hazard.moments();
  }
  return {hazards, state};
}

}  // namespace roguetail
