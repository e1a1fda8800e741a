// In a heavy tail the scaled spacings keep a mean near gamma right up to the top. Every kind of
// saturation makes them collapse there. The method is set out in ?detect_saturation.
#include "core/sample/pile.h"

#include "core/numerics/special.h"

namespace roguetail {
namespace {

// A stretch that misses one of these three could not win the weighing, so they only save that work.
constexpr double kCrowded = 0.15;  // its mean spacing is below this,
constexpr double kContrast = 0.4;  // below this share of the mean spacing under it,
constexpr double kChance = 5e-3;   // and this unlikely to be so by chance

constexpr double kLargestPile = 0.45;  // a larger share leaves too little to compare it with
constexpr Index kAlwaysScanned = 200;  // a few stray values above a pile can hide it this far
constexpr Index kReference = 40;       // so many spacings give their mean to a sixth
constexpr int kGapsForStep = 4;        // a rounding may be finer further down

// The cumulative sum that finds a pile's end moves by about 1 for each spacing outside it.
constexpr double kLostGain = 10;  // so it does not recover from such a fall,
constexpr double kClearGain = 3;  // and chance seldom gives such a rise
constexpr int kRounds = 4;        // the end has stopped moving by then

// The top quarter of a pile over its middle half, in width. It is over 1 for normal noise, and
// under 1/10 for compression.
constexpr double kNoisyTop = 0.35;
constexpr double kNoiseMargin = 0.35;  // of its lower half's width: another standard deviation
constexpr double kSoftMargin = 12;     // compression still bends values this many widths down,
constexpr double kUnbent = 4;          // but by only 2% at the limit over this

// The values below the trimmed ones, counted from 1 and sorted only as far as they are read.
class Top {
 public:
  Top(Sample& sample, Index trimmed) : sample_(sample), trimmed_(trimmed), sums_(1, 0) {}

  Index size() const { return sample_.positive() - trimmed_; }
  double y(Index i) { return sample_.log_of(sample_.value(trimmed_ + i)); }
  Index run_end(Index i) { return sample_.run_end(trimmed_ + i) - trimmed_; }

  // The mean of the scaled spacings after `from`, up to `to`.
  double mean(Index from, Index to) {
    while (gaps_ < kGapsForStep && run_end(stepped_ + 1) <= to) {
      stepped_ = run_end(stepped_ + 1);
      const double gap = y(stepped_) - y(stepped_ + 1);
      if (gap > 0 && gaps_++ < kGapsForStep) step_ = std::min(step_, gap);
    }
    if (sample_.table() != nullptr) {
      return sample_.spacings(trimmed_ + from, trimmed_ + to) / real(to - from);
    }
    if (to >= length(sums_)) {
      const LogView y = sample_.logs(trimmed_ + to + 1);
      for (Index i = trimmed_ + length(sums_); i <= trimmed_ + to; ++i) {
        sums_.push_back(sums_.back() + y.spacing(i));
      }
    }
    return (sums_[to] - sums_[from]) / real(to - from);
  }

  // The smallest of the top few gaps: the readings may have been rounded as coarsely as this.
  double step() const { return step_; }

  // The last spacing of the stretch that a pile of j spacings is compared with. It keeps clear of
  // the smallest values, whose spacings are huge wherever readings come near zero.
  Index reference_end(Index j) const { return std::min((size() + j) / 2, 2 * j + kReference); }
  double reference_below(Index j) { return mean(j, reference_end(j)); }

  Index count_from(double log_x) {
    Index count = 0;
    while (count < size() && y(count + 1) >= log_x) count = run_end(count + 1);
    return count;
  }

 private:
  Sample& sample_;
  Index trimmed_;
  std::vector<double> sums_;
  double step_ = kInf;
  Index gaps_ = 0;
  Index stepped_ = 0;
};

struct Candidate {
  double evidence = 0;  // zero if the top j spacings are no pile
  double reference = 0;
};

Candidate assess(Top& top, Index j, Index trimmed) {
  const Index end = top.reference_end(j);
  const double reference = top.reference_below(j);
  const double pile = top.mean(0, j) + top.step() * (0.5 + real(trimmed) / real(j));
  if (!(pile < kCrowded && pile < kContrast * reference)) return {};
  const double share = real(j) * pile / (real(j) * pile + real(end - j) * reference);
  if (beta_probability(real(j), real(end - j), share) > kChance) return {};
  return {real(j) * std::log(reference / pile), reference};
}

Candidate best_candidate(Top& top, Index tied, Index trimmed) {
  Candidate best;
  if (tied >= 3) best = assess(top, tied - 1, trimmed);
  for (Index j = 2; real(j) <= kLargestPile * real(top.size()); j += 1 + j / 8) {
    const Candidate candidate = assess(top, j, trimmed);
    if (candidate.evidence > best.evidence) best = candidate;
    if (j > kAlwaysScanned && top.mean(0, j) > kCrowded) break;
  }
  return best;
}

struct PileEnd {
  Index size;   // values in the pile
  double gain;  // how clearly it goes on past `from`
};

// Where spacings stop falling short of half the reference, by a cumulative sum.
PileEnd pile_end(Top& top, Index from, double reference) {
  PileEnd end{from, 0};
  double gain = 0;
  for (Index i = from; i < top.size() && gain > end.gain - kLostGain; ++i) {
    // Within a run of ties the sum always rises, so it is only read where the value changes.
    const Index first = std::exchange(i, top.run_end(i));
    if (i == top.size()) break;
    const double spacing = top.mean(first - 1, i) * real(i - first + 1);
    gain += 0.5 * real(i - first + 1) - spacing / reference;
    if (spacing > 0 && gain > end.gain) end = {i + 1, gain};
  }
  return end;
}

// ln x at a share of the way down a pile.
double within(Top& top, Index size, double share) {
  return top.y(1 + static_cast<Index>(share * real(size - 1)));
}

}  // namespace

Pile soft_pile(Sample& sample, Index trimmed, Index size) {
  Top top(sample, trimmed);
  const auto at = [&](double share) { return within(top, size, share); };
  const double margin = std::min(std::log(kUnbent), kSoftMargin * (at(0.1) - at(1)));
  return {PileKind::kSoft, size, top.count_from(std::min(at(1), at(0.1) - margin))};
}

Pile locate_pile(Sample& sample, Index trimmed) {
  Top top(sample, trimmed);
  if (top.size() <= 2 * kMinTail) return {};
  const Index tied = top.count_from(top.y(1));
  if (tied == top.size()) return {};
  const Pile ties = tied > 1 ? Pile{PileKind::kHard, tied, tied} : Pile{};

  // A wide bin or a coarse step hides a pile's spacings, but not its count.
  const Candidate best = best_candidate(top, tied, trimmed);
  if (best.evidence == 0) return tied >= kMinTail ? ties : Pile{};
  if (tied > 1 &&
      (tied + 2 > top.size() || pile_end(top, tied, top.reference_below(tied)).gain < kClearGain)) {
    return ties;
  }
  // A reference may itself be compressed, so it is taken again below each answer.
  PileEnd end = pile_end(top, tied, best.reference);
  for (int round = 0; round < kRounds && end.size + kMinTail < top.size(); ++round) {
    end = pile_end(top, tied, std::max(best.reference, top.reference_below(end.size)));
  }
  if (end.size == 1) return {};
  // Noise spreads a pile both ways; soft compression packs it ever tighter toward the top.
  const auto at = [&](double share) { return within(top, end.size, share); };
  if (!(at(0) - at(0.25) > kNoisyTop * (at(0.25) - at(0.75)))) {
    return soft_pile(sample, trimmed, end.size);
  }
  return {PileKind::kSmeared, end.size, top.count_from(at(1) - kNoiseMargin * (at(0.5) - at(1)))};
}

}  // namespace roguetail
