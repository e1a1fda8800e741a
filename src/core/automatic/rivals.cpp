// A rival is a fixed curve that is taken out of the blocks. The trends then explain what is left,
// so that it gains nothing from the body.
#include "core/automatic/rivals.h"

#include <cmath>

#include "core/automatic/weights.h"

namespace roguetail {
namespace {

// How much the taper has raised the local alpha at the top block, over alpha itself.
constexpr double kTaper = 0.5;

double evidence(Blocks blocks) {
  Trends trends;
  trends.add(std::move(blocks), 0, Rates::kFew);
  return best_log_weight(trends);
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
  const std::vector<double> levels = levels_of(blocks.list);
  Blocks fading = blocks;
  Blocks tapered = blocks;
  for (std::size_t b = 0; b < levels.size(); ++b) {
    // A log-normal law's local gamma goes nearly as the inverse root of its depth.
    fading.list[b].level += std::log(0.6 - blocks.list[b].log_share) / 2;
    tapered.list[b].level += std::log1p(kTaper * levels[b]);
  }
  return {evidence(std::move(fading)) - settled, evidence(std::move(tapered)) - settled};
}

}  // namespace roguetail
