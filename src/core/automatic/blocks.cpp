#include "core/automatic/blocks.h"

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
          std::log(share), 0};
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
  return blocks;
}

Blocks cell_blocks(const Sample& sample, const Cells& cells, double unrecorded) {
  constexpr double kNudge = 0.05;
  const std::vector<Step> own = steps(sample, cells, unrecorded);
  const std::vector<Step> nudged =
      unrecorded > 0 ? steps(sample, cells, unrecorded * std::exp(kNudge)) : own;
  const std::vector<double> shares = survival(cells).share;
  const double hidden = unrecorded / (cells.tail().weight + cells.rest.weight) * shares.back();
  const auto share_above = [&](std::size_t place) {
    return ((place > 0 ? shares[place - 1] : 0) + hidden) / (shares.back() + hidden);
  };
  double events = 0;
  for (std::size_t i = 0; i < own.size(); ++i) events += cells.list[cells.first + i].seen.count;
  std::vector<Index> ends = block_ends(static_cast<Index>(events));

  Blocks blocks{};
  Step sum;
  Step nudged_sum;
  std::size_t start = cells.first;
  const auto close = [&](std::size_t end) {
    if (!(sum.events > 0 && sum.exposure > 0)) return;
    blocks.list.push_back(new_block(cells.list[end - 1].last, sum.gamma() * sum.effective(),
                                    sum.effective(), (share_above(start) + share_above(end)) / 2));
    blocks.list.back().by_unrecorded = std::log(nudged_sum.gamma() / sum.gamma()) / kNudge;
    sum = nudged_sum = {};
    start = end;
  };
  // The lowest cell may be only partly filled, so it is a block of its own if it is large enough.
  const bool alone = cells.first + own.size() == cells.list.size() &&
                     cells.list.back().seen.count >= real(kSmallest);
  std::size_t size = own.size();
  if (!alone && size > 0 && cells.first + size == cells.list.size()) --size;
  events = 0;
  for (std::size_t i = 0; i < size; ++i) {
    const double seen = cells.list[cells.first + i].seen.count;
    // A block runs on to the next uncensored reading, which keeps its sum free of bias.
    if (seen > 0 && (events >= real(ends.back()) || (alone && i + 1 == size))) {
      while (ends.size() > 1 && real(ends.back()) <= events) ends.pop_back();
      close(cells.first + i);
    }
    events += seen;
    sum += own[i];
    nudged_sum += nudged[i];
  }
  const std::size_t before = blocks.list.size();
  close(cells.first + size);
  blocks.whole = alone ? before : blocks.list.size();
  return blocks;
}

}  // namespace roguetail
