#include "core/automatic/trends.h"

#include <cmath>

namespace roguetail {
namespace {

struct Prior {
  double b_mean;
  double b_sd;
  double c_sd;
};
constexpr std::array<Prior, 3> kPriors{{{0, 0, 0}, {0.4, 0.55, 0}, {-1.2, 0.55, 3.3}}};
constexpr double kRoughness = 0.02;  // no trend is exact: a block may leave it by this much of h

std::vector<Terms> design(const std::vector<Block>& blocks, double r) {
  std::vector<Terms> rows;
  rows.reserve(blocks.size());
  for (const Block& block : blocks) {
    const double q = std::min(std::exp(r * block.log_share), 1 - 1e-15);
    const double h = -std::log1p(-q);
    rows.push_back({1, h, h * q, -block.by_unrecorded});
  }
  return rows;
}

// A loop that is written out, so that its arrays can stay in registers.
template <std::size_t... Places, typename Step>
void for_each_of(std::index_sequence<Places...> /*places*/, const Step& step) {
  (step(std::integral_constant<std::size_t, Places>()), ...);
}

// A Kalman filter in the first N terms: each block updates the regression, and so gives one more
// candidate. It takes the newest rounding and design.
template <std::size_t N>
void filter(Trends& trends, Shape shape, double log_prior) {
  const std::vector<Block>& blocks = trends.rounded.back().list;
  const std::vector<Terms>& rows = trends.designs.back();
  constexpr auto kTerms = std::make_index_sequence<N>();
  const Prior& prior = kPriors[shape];
  Terms mean{blocks[0].log_slope, prior.b_mean, 0, 0};
  std::array<Terms, 4> cov{
      {{100, 0, 0, 0}, {0, square(prior.b_sd), 0, 0}, {0, 0, square(prior.c_sd), 0}, {0, 0, 0, 1}}};
  double misfit = 0;
  double determinant = 1;
  for (std::size_t b = 0; b < blocks.size(); ++b) {
    const Terms row = rows[b];
    Terms gain{};
    double spread = blocks[b].variance + (shape == kFlat ? 0 : square(kRoughness * row[1]));
    double error = blocks[b].log_slope;
    for_each_of(kTerms, [&](auto i) {
      gain[i] = cov[i][0] + cov[i][1] * row[1] + cov[i][2] * row[2];
      if constexpr (N > 3) gain[i] += cov[i][3] * row[3];
      spread += gain[i] * row[i];
      error -= mean[i] * row[i];
    });
    for_each_of(kTerms, [&](auto i) {
      const double share = gain[i] / spread;
      mean[i] += share * error;
      for_each_of(kTerms, [&](auto j) { cov[i][j] -= share * gain[j]; });
    });
    misfit += error * error / spread;
    determinant *= spread / blocks[b].variance;
    if (determinant > 1e200) log_prior -= std::log(std::exchange(determinant, 1)) / 2;
    if (b == 0 && blocks.size() > 1) continue;
    if (misfit > 300 && b > 1) break;  // no later candidate can have any weight
    // Filled in place, which is quicker than a copy.
    trends.candidates.emplace_back() = {shape,
                                        trends.rounded.size() - 1,
                                        trends.designs.size() - 1,
                                        b,
                                        mean,
                                        cov[0][0],
                                        std::log(cov[0][0]),
                                        log_prior - (misfit + std::log(determinant)) / 2};
  }
}

}  // namespace

void Trends::add(Blocks blocks, double log_prior) {
  if (blocks.list.empty()) return;
  const auto fit = blocks.list[0].by_unrecorded != 0 ? filter<4> : filter<3>;
  const int steps = rounded.empty() ? 8 : 0;
  candidates.reserve(candidates.size() + (4 * steps + 3) * blocks.list.size());
  rounded.push_back(std::move(blocks));
  log_priors.push_back(log_prior);
  for (int step = -steps; step <= steps; ++step) {
    const double log_r = step * std::log(2.0) / 4;
    designs.push_back(design(rounded.back().list, std::exp(log_r)));
    if (step == 0) fit(*this, kFlat, 0);
    if (steps == 0) break;
    for (const Shape shape : {kSteady, kCurved}) {
      fit(*this, shape, -square(log_r - std::log(0.4)));
    }
  }
}

}  // namespace roguetail
