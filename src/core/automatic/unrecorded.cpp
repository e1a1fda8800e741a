#include "core/automatic/unrecorded.h"

#include <cmath>

#include "core/automatic/weights.h"
#include "core/laws/pareto.h"

namespace roguetail {
namespace {

constexpr int kStarts = 4;

// From a truncated power law through the top k values; at least a trace, which can then grow.
double guess(const Sample& sample, Cells cells, double k) {
  const Mass all = cells.tail();
  while (cells.end > cells.first + 3 && real(cells.list[cells.end - 2].last) >= k) --cells.end;
  const double alpha = fit_pareto(sample, cells).rate;
  if (!(alpha > 0)) return kNaN;
  return std::clamp(unrecorded_weight(sample, cells, alpha), 1e-3 * all.weight / all.count,
                    10 * all.weight);
}

struct Solution {
  double unrecorded;
  double log_weight;
};

// The blocks are only nearly linear in the unrecorded weight, so they are made again as it moves.
Solution settle(const Sample& sample, const Cells& cells, double unrecorded) {
  for (int round = 1;; ++round) {
    Trends trends;
    trends.add(cell_blocks(sample, cells, unrecorded), 0);
    if (trends.candidates.empty()) return {unrecorded, -kInf};
    const double move = weighted_mean(trends, weigh(trends, WeightsFor::kEstimate), 3);
    if (!(std::abs(move) > 0.01) || round == 12) return {unrecorded, best_log_weight(trends)};
    unrecorded *= std::exp(std::clamp(move, -1.0, 1.0));
  }
}

}  // namespace

// From a poor start only short fits survive, and those ask for no change. So there are several.
double find_unrecorded(const Sample& sample, const Cells& cells) {
  if (cells.upper == kInf) return 0;
  const double longest = std::max(50.0, real(sample.positive()) / 5);
  Solution best{cells.tail().weight, -kInf};
  for (int start = 0; start < kStarts; ++start) {
    const double from =
        guess(sample, cells, longest * std::pow(50 / longest, real(start) / kStarts));
    const bool known = best.log_weight > -kInf && std::abs(std::log(from / best.unrecorded)) < 0.5;
    if (known || std::isnan(from)) continue;
    const Solution found = settle(sample, cells, from);
    if (found.log_weight > best.log_weight) best = found;
  }
  return best.unrecorded;
}

}  // namespace roguetail
