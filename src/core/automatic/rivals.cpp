// A rival is a fixed curve that is taken out of the blocks. The trends then explain what is left,
// so that it gains nothing from the body.
#include "core/automatic/rivals.h"

#include <cmath>

#include "core/automatic/weights.h"
#include "core/numerics/special.h"

namespace roguetail {
namespace {

double evidence(Blocks blocks) {
  Trends trends;
  trends.add(std::move(blocks), 0, Rates::kFew);
  return log_evidence(trends);
}

// Each block's middle level, over the top block's.
std::vector<double> levels_of(const std::vector<Block>& blocks) {
  std::vector<double> levels{1};
  const auto local = [](const Block& block) { return std::exp(block.level - block.variance / 2); };
  for (std::size_t b = 1; b < blocks.size(); ++b) {
    const double fall = blocks[b].log_share - blocks[b - 1].log_share;
    levels.push_back(levels.back() *
                     std::exp(-fall * (local(blocks[b]) + local(blocks[b - 1])) / 2));
  }
  return levels;
}

}  // namespace

Rivals weigh_rivals(const Blocks& blocks) {
  const double settled = evidence(blocks);
  const auto against = [&](const auto& curve, double weak, double strong) {
    double sum = -kInf;
    for (const double strength : {weak, strong}) {
      Blocks left = blocks;
      for (std::size_t b = 0; b < left.list.size(); ++b) left.list[b].level += curve(b, strength);
      sum = log_sum(sum, evidence(std::move(left)) - settled);
    }
    return sum - std::log(2.0);
  };
  const std::vector<double> levels = levels_of(blocks.list);
  const auto fading = [&](std::size_t b, double power) {
    return power * std::log(0.6 - blocks.list[b].log_share);
  };
  const auto tapered = [&](std::size_t b, double rate) { return std::log1p(rate * levels[b]); };
  return {against(fading, 0.5, 1), against(tapered, 1.5, 10)};
}

}  // namespace roguetail
