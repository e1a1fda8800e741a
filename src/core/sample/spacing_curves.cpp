#include "core/sample/spacing_curves.h"

namespace roguetail {
namespace {

constexpr double kGrowth = 0.45;  // of a block over the ranks above it: a curve moves little in one
// The blocks go this far below a pile, where even slow compression has died away.
constexpr Index kPilesDeep = 12;
constexpr Index kFewestBelow = 80;
// They stop early where the spacings fall by this factor: that is a noise floor, not the tail. But
// the valley under a mode falls so too, within this many times its size.
constexpr double kFloorDrop = 3;
constexpr double kValleyEnd = 1.4;
// The lowest part of a pile, one in this many, is left out: it turns on just where the pile ends.
constexpr Index kFlank = 7;
constexpr Index kManyCodes = 200;  // a rounding this fine makes no pile broad
constexpr double kDenser = 1.1;    // a flat density is what a limit leaves of a wide signal
constexpr int kNeighbours = 4;     // the runs below a pile that show the rounding and the repeats

// No curve is exact. So a block has this relative error too, however many values it holds, and this
// much more for each factor of e in rank below the pile.
constexpr double kMisfit = 0.12;
constexpr double kMisfitBelow = 0.06;
// The blocks' dispersion has a prior at 1 that is worth this many of them. So lumpy data, which no
// curve fits, give weak evidence.
constexpr double kPriorBlocks = 20;
// Spacings under this share of the tail's have collapsed, and it does not matter how far.
constexpr double kCollapsed = 1e-3;
constexpr double kGammaError = 0.3;  // in logarithms: about the step between the gammas tried

// A free scale pays for its freedom. Its prior is flat in logarithms, down to a collapse.
double log_price_of_scale(double worth) {
  return std::max(0.0, std::log(-std::log(kCollapsed) * std::sqrt(worth / (2 * kPi))));
}

}  // namespace

// The positive values below the trimmed ones. A run of ties stands for the range from its value up
// to the next.
class SpacingCurves::Reader {
 public:
  Reader(Sample& sample, Index trimmed, Index pile)
      : all(sample.positive() - trimmed),
        size(pile),
        deepest(std::min((all + pile + 1) / 2, kPilesDeep * pile + kFewestBelow)),
        sample_(sample),
        trimmed_(trimmed) {
    read_rounding();
    if (sample.has(kBins)) {
      tie_width = sample.log_of(sample.span(trimmed + 1, trimmed + 1).high) - sample.log_of(x(1));
      independent = 1;
    }
    // A cluster of nearly equal values is one piece of evidence, as a run of repeats is.
    independent = std::min(independent, sample.serial().extremal);
    if (sample.serial().drifts && !sample.has(kCounts) && run_end(1) == 1) {
      independent = std::min(independent, visits() / real(size));
    }
  }

  Index run_end(Index i) { return sample_.run_end(trimmed_ + std::min(i, all)) - trimmed_; }
  double x(Index i) {
    const Index rank = trimmed_ + i;
    return sample_.has(kBins) ? sample_.span(rank, rank).low : sample_.value(rank);
  }
  double drop(Index from, Index to) { return sample_.log_of(x(from)) - sample_.log_of(x(to)); }

  // A pile on one code may be a mode that is two codes wide. A bin says nothing of its width.
  double breadth() {
    const Index median = (all + size + 1) / 2;
    const auto in_pile = [&](Index quarters) { return x(1 + quarters * (size - 1) / 4); };
    const double spread = (in_pile(1) - in_pile(3)) / (in_pile(2) - x(median));
    Index codes = 0;
    for (Index i = 1; i < median && codes < kManyCodes; i = run_end(i) + 1) ++codes;
    const bool coarse = run_end(1) > 1 && !sample_.has(kBins) && codes < kManyCodes;
    return coarse ? std::max(spread, 2 / real(codes)) : spread;
  }

  // The probability that the upper half of the blocks' values below the pile lie the denser.
  double crowding() {
    const Index last = run_end(size);
    const Index middle = run_end(std::max(last + 1, (last + deepest) / 2));
    const Index end = run_end(std::max(middle + 1, deepest));
    const double lower = x(middle) - x(end);
    const double lower_share = lower / (lower + kDenser * (x(last) - x(middle)));
    if (!(lower_share > 0)) return 0;
    return beta_probability(independent * real(end - middle), independent * real(middle - last),
                            lower_share);
  }

  // The spacings from one rank to another, which span `width` in ln x.
  Block block(Index from, Index to, double width) const {
    const double count = real(to - from);
    const double rank = real(from + to - 1) / 2;
    const double below = std::log(std::max(1.0, rank / real(size)));
    return {rank, width * (rank + real(trimmed_)) / count,
            1 / (1 / (independent * count) + square(kMisfit) + square(kMisfitBelow * below))};
  }

  const Index all;
  const Index size;
  Index deepest;
  double tie_width = kInf;  // the range in ln x that a run of ties in the pile stands for
  double independent = 1;   // the share of the values that count as evidence

 private:
  // Below untied values a rounding is finer than their smallest gap. Below tied ones it is their
  // usual gap.
  void read_rounding() {
    const Index first = run_end(size);
    Index last = first;
    double runs = 0;
    for (; runs < kNeighbours && last < all; ++runs, last = run_end(last + 1)) {
      if (drop(last, last + 1) > 0) tie_width = std::min(tie_width, drop(last, last + 1));
    }
    if (runs == 0) return;
    independent = runs / real(last - first);
    tie_width = std::max(tie_width, (1 - independent) * drop(first, last) / runs);
  }

  // A series that wanders leaves a heap wherever it lingers, so only its returns to the pile count.
  double visits() {
    const double lowest = x(size);
    const double* const values = sample_.in_order();
    double count = 0;
    for (Index i = 0; i < sample_.size(); ++i) {
      count += static_cast<double>(values[i] >= lowest && (i == 0 || values[i - 1] < lowest));
    }
    return count;
  }

  Sample& sample_;
  Index trimmed_;
};

SpacingCurves::SpacingCurves(Sample& sample, Index trimmed, Index size) : size_(real(size)) {
  if (trimmed + size >= sample.positive()) return;
  Reader top(sample, trimmed, size);
  read_blocks(top);
  if (!informative()) return;
  prepare_trends();
  breadth_ = top.breadth();
  crowding_ = top.crowding();
}

// Blocks grow from the top to the pile's flank, and again from there, where a valley would be.
void SpacingCurves::read_blocks(Reader& top) {
  const Index flank = top.size - top.size / kFlank;
  Index done = top.run_end(1);
  if (done > 1) {
    blocks_.push_back(top.block(1, done, top.tie_width));
  } else if (2 * top.run_end(2) > top.size + 2 && top.drop(1, 2) > 2 * top.tie_width) {
    // One value lies over a heap of ties, which does not reach up to it.
    done = top.run_end(2);
    blocks_ = {top.block(1, 2, top.drop(1, 2)), top.block(2, done, top.tie_width)};
  }
  while (done < top.deepest) {
    if (done >= flank) done = std::max(done, top.run_end(top.size));
    const bool inside = done < top.size;
    const auto step = static_cast<Index>(kGrowth * real(inside ? done : done - flank));
    const Index next =
        top.run_end(std::min(inside ? flank : top.deepest, done + std::max<Index>(1, step)));
    if (next <= done || !(top.x(next) > 0)) break;
    const Block block = top.block(done, next, top.drop(done, next));
    const bool past_valley = real(done) > kValleyEnd * size_ + real(kFewestBelow) / 2;
    if (past_valley && block.mean < blocks_.back().mean / kFloorDrop) break;
    blocks_.push_back(block);
    done = next;
  }
  top.deepest = done;
}

void SpacingCurves::prepare_trends() {
  double worth = 0;
  double sum = 0;
  for (const Block& block : blocks_) {
    if (block.rank < size_) continue;
    worth += block.worth;
    sum += block.worth * block.mean;
  }
  for (Block& block : blocks_) {
    block.mean = std::max(block.mean, kCollapsed * sum / worth);
    const double log_mean = std::log(block.mean);
    const double below = std::log(std::max(1.0, block.rank / size_));
    for (std::size_t t = 0; t < kTrends.size(); ++t) {
      untrended_[t].push_back(block.worth * std::exp(log_mean - kTrends[t] * below));
      log_untrended_[t] += block.worth * (log_mean - kTrends[t] * below);
    }
  }
}

double SpacingCurves::likelihood(const Function& curve, const Freedom& freedom) const {
  Column inverses(blocks_.size(), 0);
  double log_curve = 0;
  double worth = 0;
  double own_worth = 0;
  double own_sum = 0;
  for (std::size_t b = 0; b < blocks_.size(); ++b) {
    const Block& block = blocks_[b];
    const double mean = curve(block.rank) + kCollapsed;
    log_curve += block.worth * std::log(mean);
    if (block.rank > freedom.own_scale.low && block.rank < freedom.own_scale.high) {
      own_worth += block.worth;
      own_sum += block.worth * block.mean / mean;
    } else {
      worth += block.worth;
      inverses[b] = 1 / mean;
    }
  }
  if (!(worth > 0)) return 0;
  if (own_worth > 0) log_curve += own_worth * std::log(own_sum / own_worth);
  const double log_price = log_price_of_scale(own_worth);

  double sum = 0;
  double count = 0;
  for (std::size_t t = 0; t < kTrends.size(); ++t) {
    if (kTrends[t] < freedom.trends.low || kTrends[t] > freedom.trends.high) continue;
    double scale = 0;
    for (std::size_t b = 0; b < blocks_.size(); ++b) scale += untrended_[t][b] * inverses[b];
    const double log_scale = std::log(scale / worth);
    const double deviance = 2 * (worth * log_scale + log_curve - log_untrended_[t]);
    const double miss =
        std::isnan(freedom.gamma) ? 0 : (log_scale - std::log(freedom.gamma)) / kGammaError;
    const double degrees = kPriorBlocks + real(length(blocks_) - 1);
    sum +=
        std::exp(-(degrees * std::log1p(deviance / kPriorBlocks) + square(miss)) / 2 - log_price);
    ++count;
  }
  return sum / count;
}

double SpacingCurves::likelihood_of_lumps() const {
  double log_price = 0;
  for (std::size_t b = 1; b < blocks_.size(); ++b)
    log_price += log_price_of_scale(blocks_[b].worth);
  return std::exp(-log_price);
}

}  // namespace roguetail
