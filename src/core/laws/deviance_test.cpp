// On the scale of a law's own cumulative hazard, each block of ranks should hold as many
// observations as it has exposure. The blocks shrink toward the top, where laws differ most.
#include "core/laws/deviance_test.h"

#include "core/numerics/special.h"

namespace roguetail {
namespace {

constexpr double kFewestInBlock = 6;
constexpr Index kCoarseGrain = 8;

// A range's mean hazard, above that at its lower edge.
double mean_within(double width) {
  if (width > 700) return 1;
  return width < 1e-6 ? width / 2 : 1 - width / std::expm1(width);
}

struct Tally {
  Mass seen;
  double exposure = 0;

  double effective() const { return seen.weight > 0 ? square(seen.weight) / seen.squares : 0; }
  double deviance() const {
    const double ratio = exposure / seen.weight;
    return 2 * effective() * (ratio - 1 - std::log(ratio));
  }
};

std::vector<Tally> tallies(const FittedLaw& fit) {
  const Tail& tail = fit.tail;
  const Law& law = fit.at(fit.theta);
  const double cut = std::exp(law.log_survival_at(tail.upper));
  const auto hazard = [&](double x) {
    return cut > 0
               ? std::log1p(-cut) - std::log(std::max(0.0, std::exp(law.log_survival_at(x)) - cut))
               : -law.log_survival_at(x);
  };

  const double most = tail.mass().count / 4;
  std::vector<Tally> blocks(1);
  double above = 0;    // the weight in the blocks that are closed
  double inside = 0;   // and in the open one
  double ceiling = 0;  // the hazard at which the open one ends
  double counted = 0;
  const auto close = [&](double floor) {
    blocks.back().exposure += above * (ceiling - floor) - inside * floor;
    above += std::exchange(inside, 0);
    counted += blocks.back().effective();
    ceiling = floor;
  };
  for (const Range& range : tail.ranges) {
    const bool seen = range.high < kInf;
    const double low = hazard(range.low);
    // If the law ends at the largest value, that value's hazard is infinite, so it is left out.
    if (law.may_end() && range.low == fit.frame.top && !(low < 20)) continue;
    const double high = seen && range.high > range.low ? hazard(range.high) : low;
    if (seen && blocks.back().effective() >= std::max(kFewestInBlock, std::min(counted, most))) {
      close(high);
      blocks.emplace_back();
    }
    blocks.back().exposure += range.weight * (low + mean_within(high - low));
    if (seen) blocks.back().seen += {0, range.weight, range.squares};
    inside += range.weight;
  }
  close(0);
  if (blocks.size() > 1 && blocks.back().effective() < kFewestInBlock) {
    const Tally last = blocks.back();
    blocks.pop_back();
    blocks.back() = {blocks.back().seen + last.seen, blocks.back().exposure + last.exposure};
  }
  return blocks;
}

}  // namespace

DevianceTest deviance_test(Sample& sample, const Grid& grid, Index trim, Index k,
                           const FittedLaw& fit) {
  const FittedLaw on_cells =
      fit_law(fit.law, tail_of(read_cells(sample, grid, trim, k, k, kCoarseGrain)),
              fit.tail.ranges.empty() ? nullptr : &fit.theta);
  if (!on_cells.exists()) return {};
  const std::vector<Tally> blocks = tallies(on_cells);
  // The two parameters were not fitted to the blocks, and so take between 0 and 2 degrees: fewer on
  // a bound.
  const auto [given, variance] = fit.invariant();
  DevianceTest found{on_cells.gamma(),
                     std::abs(on_cells.invariant().first - given) / std::sqrt(variance), 0,
                     real(length(blocks) - (on_cells.bound == nullptr ? 1 : 0))};
  for (const Tally& block : blocks) found.deviance += block.deviance();
  if (found.df >= 2 && found.deviance < kInf) {
    found.p_value = chi_square_tail(found.deviance, found.df);
  }
  return found;
}

}  // namespace roguetail
