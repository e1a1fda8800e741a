#include "core/automatic/blocks.h"

#include <array>
#include <cmath>

#include "core/numerics/special.h"
#include "core/sample/hazard.h"

namespace roguetail {
namespace {

constexpr Index kSmallest = 5;

// The filter's arithmetic cannot follow a smaller one, which takes 10^9 readings in a block.
constexpr double kLeastVariance = 1e-9;

// How many of `spacings` lie down to the end of each block, descending.
std::vector<Index> block_ends(Index spacings) {
  std::vector<Index> ends{spacings};
  for (Index u = spacings; (u -= std::max(kSmallest, (u + 4) / 5)) >= kSmallest;) ends.push_back(u);
  return ends;
}

Block new_block(Index last, double sum, double count, double share) {
  return {last, std::log(sum) - digamma(count), std::max(kLeastVariance, trigamma(count)),
          std::log(share)};
}

// The code or bin at zero holds positive values too, and the trends depend on how many. This is
// their weight over the cells', as far as the lowest cell's density can account for them.
double share_near_zero(const Cells& cells) {
  const Stretch& lowest = cells.list.back();
  if (!(lowest.low > 0 && lowest.high > lowest.low)) return 0;
  const double weight = lowest.all().weight * lowest.low / (lowest.high - lowest.low);
  // Where all of those can be positive, the density may well rise toward zero.
  return (cells.rest.weight < 2 * weight ? cells.rest.weight : weight) / cells.tail().weight;
}

// The steps of one block.
struct Group {
  std::size_t first;
  std::size_t end;
  Step sum;
};

std::vector<Group> group_steps(const Cells& cells, const std::vector<Step>& steps) {
  // The lowest cell may be only partly filled, so it is a block of its own, or else left out.
  const bool lowest = cells.first + steps.size() == cells.list.size();
  const bool alone = lowest && cells.list.back().seen.count >= real(kSmallest);
  const std::size_t size = steps.size() - static_cast<std::size_t>(lowest && !alone);
  const auto seen = [&cells](std::size_t i) { return cells.list[cells.first + i].seen.count; };
  double events = 0;
  for (std::size_t i = 0; i < size; ++i) events += seen(i);
  std::vector<Index> ends = block_ends(static_cast<Index>(events));

  std::vector<Group> groups;
  Group group{0, 0, {}};
  const auto close = [&] {
    if (!(group.sum.events > 0 && group.sum.exposure > 0)) return;
    groups.push_back(group);
    group = {group.end, group.end, {}};
  };
  events = 0;
  for (std::size_t i = 0; i < size; ++i) {
    // A block runs on to the next uncensored reading, which keeps its sum free of bias.
    if (seen(i) > 0 && (events >= real(ends.back()) || (alone && i + 1 == size))) {
      while (ends.size() > 1 && real(ends.back()) <= events) ends.pop_back();
      close();
    }
    events += seen(i);
    group.sum += steps[i];
    ++group.end;
  }
  close();
  return groups;
}

// The factor by which uneven weights raise each block's variance. It is pooled over neighbours,
// because a small block's own factor goes with its own error.
std::vector<double> costs_of_weights(const std::vector<Group>& groups) {
  constexpr double kPooled = 300;
  std::vector<double> costs;
  for (std::size_t b = 0; b < groups.size(); ++b) {
    double count = 0;
    double cost = 0;
    for (std::size_t i = b; i < groups.size() && count < kPooled; ++i) {
      count += groups[i].sum.count;
      cost += square(groups[i].sum.count) / groups[i].sum.effective();
    }
    costs.push_back(cost / count);
  }
  return costs;
}

// Weights that follow the value tie the blocks together. This is the sandwich variance of their
// precision-weighted mean down to each one, over the variance that independent blocks would give.
void add_inflation(const Cells& cells, const std::vector<Step>& steps,
                   const std::vector<Group>& groups, std::vector<Block>& blocks) {
  // A reading's influence is its weight times (pull if it is uncensored, less the load below it).
  // These are sums of squared weights, times 1, the influence so far, and its square.
  std::array<double, 3> sums{cells.trimmed().squares, 0, 0};
  const auto take = [&sums](double load) {
    sums[2] += load * (load * sums[0] - 2 * sums[1]);
    sums[1] -= load * sums[0];
  };
  double precision = 0;
  for (std::size_t b = 0; b < groups.size(); ++b) {
    const Group& group = groups[b];
    const double pull = 1 / (blocks[b].variance * group.sum.events);
    for (std::size_t i = group.first; i < group.end; ++i) {
      const Stretch& cell = cells.list[cells.first + i];
      const double load = pull * steps[i].drop / group.sum.gamma();
      const double own = cell.seen.count > 0 ? pull * steps[i].events / cell.seen.weight : 0;
      take(load / 2);
      sums[0] += cell.all().squares;
      sums[1] += cell.seen.squares * own;
      sums[2] += cell.seen.squares * square(own);
      take(load / 2);
    }
    precision += 1 / blocks[b].variance;
    blocks[b].inflation = std::max(1.0, sums[2] / precision);
  }
}

}  // namespace

Blocks exact_blocks(Sample& sample, Index trim) {
  const Index m = sample.positive();
  sample.sort_to(m);
  const std::vector<Index> ends = block_ends(m - trim - 1);
  Blocks blocks{};
  Index done = trim;
  for (auto end = ends.rbegin(); end != ends.rend(); ++end) {
    const Index last = trim + *end;
    const double sum = sample.spacings(done, last);
    if (!(sum > 0)) continue;
    blocks.list.push_back(
        new_block(last, sum, real(last - done), real(done + 1 + last) / real(2 * m)));
    done = last;
  }
  blocks.whole = blocks.list.size();
  blocks.log_positive = std::log(real(m) / real(sample.size()));
  return blocks;
}

Blocks cell_blocks(const Sample& sample, const Cells& cells, double unrecorded) {
  constexpr double kNudge = 0.05;
  const std::vector<Step> own = steps(sample, cells, unrecorded);
  const std::vector<Step> nudged =
      unrecorded > 0 ? steps(sample, cells, unrecorded * std::exp(kNudge)) : own;
  const std::vector<double> shares = survival(cells).share;
  const double hidden = unrecorded / (cells.tail().weight + cells.rest.weight) * shares.back();
  const double positive = shares.back() * (1 + share_near_zero(cells)) + hidden;
  const auto share_above = [&](std::size_t step) {
    const std::size_t place = cells.first + step;
    return ((place > 0 ? shares[place - 1] : 0) + hidden) / positive;
  };

  const std::vector<Group> groups = group_steps(cells, own);
  const std::vector<double> costs = costs_of_weights(groups);
  Blocks blocks{{}, groups.size(), std::log(positive / (1 + hidden))};
  for (std::size_t b = 0; b < groups.size(); ++b) {
    const auto& [first, end, sum] = groups[b];
    Block block = new_block(cells.list[cells.first + end - 1].last, sum.gamma() * sum.count,
                            sum.count, (share_above(first) + share_above(end)) / 2);
    if (sample.has(kWeights)) {
      // The logarithm of a sum of uneven weights runs low.
      block.log_slope -= std::log1p((costs[b] - 1) / sum.count) / 2;
      block.variance *= costs[b];
    }
    Step moved;
    for (std::size_t i = first; i < end; ++i) moved += nudged[i];
    if (unrecorded > 0) block.by_unrecorded = std::log(moved.gamma() / sum.gamma()) / kNudge;
    blocks.list.push_back(block);
  }
  if (groups.size() > 1 && cells.first + groups.back().end == cells.list.size()) --blocks.whole;
  if (sample.has(kWeights)) add_inflation(cells, own, groups, blocks.list);
  return blocks;
}

void allow_for_clusters(Blocks& blocks, const Inflation& inflation, bool each) {
  for (Block& block : blocks.list) {
    const double factor = inflation.of_estimate(block.last);
    // The logarithm of a more variable sum runs lower.
    block.log_slope += std::log1p((factor - 1) * block.variance) / 2;
    (each ? block.variance : block.inflation) *= factor;
  }
}

}  // namespace roguetail
