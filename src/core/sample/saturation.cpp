// In a heavy tail the scaled spacings keep a mean near gamma right up to the top. Every kind of
// saturation makes them collapse there. The method is set out in ?detect_saturation.
#include "core/sample/saturation.h"

#include <cmath>

#include "core/numerics/special.h"

namespace roguetail {
namespace {

constexpr double kCrowded = 0.15;       // a pile's mean spacing is below this,
constexpr double kContrast = 0.25;      // below this share of the mean spacing under it,
constexpr double kSignificant = 1e-3;   // and this unlikely to be so by chance.
constexpr double kSurelyHeaped = 1e-6;  // the same where the law may end, as every end is crowded
constexpr double kLargestPile = 0.45;
constexpr Index kAlwaysScanned = 200;

// The values below the trimmed ones, counted from 1 and sorted only as far as they are read.
class Top {
 public:
  Top(Sample& sample, Index trimmed) : sample_(sample), trimmed_(trimmed), sums_(1, 0) {}

  Index size() const { return sample_.positive() - trimmed_; }
  double extremal_index() { return sample_.serial().extremal; }
  bool binned() const { return sample_.has(kBins); }
  double y(Index i) { return sample_.log_of(sample_.value(trimmed_ + i)); }
  Index run_end(Index i) { return sample_.run_end(trimmed_ + i) - trimmed_; }

  // The mean of the scaled spacings after `from`, up to `to`.
  double mean(Index from, Index to) {
    while (gaps_ < 4 && run_end(stepped_ + 1) <= to) {
      stepped_ = run_end(stepped_ + 1);
      const double gap = y(stepped_) - y(stepped_ + 1);
      if (gap > 0 && gaps_++ < 4) step_ = std::min(step_, gap);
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
  Index reference_end(Index j) const { return std::min((size() + j) / 2, 2 * j + 40); }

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

double reference_below(Top& top, Index j) { return top.mean(j, top.reference_end(j)); }

struct Candidate {
  double evidence = 0;  // zero if the top j spacings are no pile
  double reference = 0;
};

Candidate assess(Top& top, Index j, Index trimmed) {
  const Index end = top.reference_end(j);
  const double reference = reference_below(top, j);
  const double pile = top.mean(0, j) + top.step() * (0.5 + real(trimmed) / real(j));
  if (!(pile < kCrowded && pile < kContrast * reference)) return {};
  const double share = real(j) * pile / (real(j) * pile + real(end - j) * reference);
  // One cluster of nearly equal readings is no pile, so the test counts clusters.
  const double index = top.extremal_index();
  if (beta_probability(index * real(j), index * real(end - j), share) > kSignificant) return {};
  return {real(j) * std::log(reference / pile), reference};
}

struct PileEnd {
  Index size;   // values in the pile
  double gain;  // how clearly it goes on past `from`
};

// Where spacings stop falling short of half the reference, by a cumulative sum.
PileEnd pile_end(Top& top, Index from, double reference) {
  PileEnd end{from, 0};
  double gain = 0;
  for (Index i = from; i < top.size() && gain > end.gain - 10; ++i) {
    // Within a run of ties the sum always rises, so it is only read where the value changes.
    const Index first = std::exchange(i, top.run_end(i));
    if (i == top.size()) break;
    const double spacing = top.mean(first - 1, i) * real(i - first + 1);
    gain += 0.5 * real(i - first + 1) - spacing / reference;
    if (spacing > 0 && gain > end.gain) end = {i + 1, gain};
  }
  return end;
}

// No reading gets far past a detector's limit, but for one glitch. So this is a heap within the
// law.
bool lies_under_a_tail(Top& top, Index size) {
  const double middle = top.y((size + 1) / 2);
  const double above = std::expm1(top.y(2) - middle);
  return above > 0.2 && above > -2.5 * std::expm1(top.y(size) - middle);
}

// Clipping heaps more readings on one value than clusters, repeats or small counts do on those
// below it, though not than wide bins do. The run of ties follows `before` values.
bool ties_recur(Top& top, Index before) {
  if (top.binned()) return false;
  Index done = top.run_end(before + 1);
  const Index tied = done - before;
  for (int run = 0; run < 3 && done < top.size(); ++run) {
    const Index last = top.run_end(done + 1);
    if (last - done >= tied) return true;
    done = last;
  }
  return false;
}

// Whether the middle of a pile is one coarse step, which holds no more than those below it.
bool is_one_step(Top& top, Index size) {
  Index before = 0;
  while (top.run_end(before + 1) < (size + 1) / 2) before = top.run_end(before + 1);
  const Index last = top.run_end(before + 1);
  return last > before + 1 && last < top.size() && top.y(last) - top.y(last + 1) > 0.1 &&
         ties_recur(top, before);
}

Saturation search_spacings(Sample& sample, Index trimmed) {
  Top top(sample, trimmed);
  if (top.size() <= 2 * kMinTail) return {Pile::kNone, trimmed};
  const Index tied = top.count_from(top.y(1));

  Candidate best;
  if (tied >= 3 && tied < top.size()) best = assess(top, tied - 1, trimmed);
  for (Index j = 2; real(j) <= kLargestPile * real(top.size()); j += 1 + j / 8) {
    const Candidate candidate = assess(top, j, trimmed);
    if (candidate.evidence > best.evidence) best = candidate;
    if (j > kAlwaysScanned && top.mean(0, j) > kCrowded) break;
  }
  if (best.evidence == 0) return {Pile::kNone, trimmed};

  if (tied > 1 &&
      (tied + 2 > top.size() || pile_end(top, tied, reference_below(top, tied)).gain < 3)) {
    return ties_recur(top, 0) ? Saturation{Pile::kNone, trimmed}
                              : Saturation{Pile::kHard, trimmed + tied};
  }
  // A reference may itself be compressed, so it is taken again below each answer.
  PileEnd end = pile_end(top, tied, best.reference);
  for (int round = 0; round < 4 && end.size + kMinTail < top.size(); ++round) {
    end = pile_end(top, tied, std::max(best.reference, reference_below(top, end.size)));
  }

  if (lies_under_a_tail(top, end.size) || is_one_step(top, end.size)) return {Pile::kNone, trimmed};

  // Noise spreads a pile both ways; soft compression packs it ever tighter toward the top.
  const auto at = [&](double share) {
    return top.y(1 + static_cast<Index>(share * real(end.size - 1)));
  };
  if (at(0) - at(0.25) > 0.35 * (at(0.25) - at(0.75))) {
    return {Pile::kSmeared, trimmed + top.count_from(at(1) - 0.35 * (at(0.5) - at(1)))};
  }
  const double margin = std::min(std::log(4.0), 12 * (at(0.1) - at(1)));
  return {Pile::kSoft, trimmed + top.count_from(std::min(at(1), at(0.1) - margin))};
}

// Whether the top cell holds `factor` times the readings of the next, for its width.
bool top_cell_overflows(Sample& sample, Index trimmed, double factor) {
  const Cell top = sample.span(trimmed + 1, sample.run_end(trimmed + 1));
  if (top.last == sample.ranked() || top.seen.count < real(kMinTail)) return false;
  const Cell next = sample.span(top.last + 1, sample.run_end(top.last + 1));
  const auto width = [&next](const Cell& bin) {
    return next.low > 0 ? std::log(bin.high / bin.low) : bin.high - bin.low;
  };
  const double wider = sample.has(kBins) ? width(top) / width(next) : 1;
  const double expected = factor * std::max(1.0, wider) * next.seen.count;
  return top.seen.count > expected + 3 * std::sqrt(expected + top.seen.count);
}

// Whether some stretch at the top of a pile lies far denser in x than the readings below it. In a
// tail that merely ends, the density never rises.
bool heaps_up(Sample& sample, Index trimmed, Index pile) {
  // Widths reach the next value below, so that ties have one too.
  const auto width = [&](Index after, Index last) {
    return sample.value(after + 1) - sample.value(last + 1);
  };
  for (Index count = pile; count >= 3; count = count * 2 / 3) {
    const Index last = sample.run_end(trimmed + count);
    const Index end = sample.run_end(std::min(sample.ranked(), last + count / 2 + 10));
    // Noise scatters the very top of a pile.
    const Index first = sample.run_end(trimmed + 1 + count / 8);
    if (end >= sample.ranked() || first + 1 >= last) continue;
    const double inside = width(first, last - 1);
    const double below = width(last - 1, end);
    const double within = real(last - 1 - first);
    const double under = real(end - last + 1);
    if (inside > 0 && below / under > 2 * inside / within &&
        beta_probability(within, under, inside / (inside + below)) < kSurelyHeaped) {
      return true;
    }
  }
  return false;
}

// Ties on the top value are a heap if those below have none.
bool untied_below(Sample& sample, Index rank) {
  Index ties = 0;
  for (Index i = rank + 1; i < std::min(sample.ranked(), rank + 2 * kMinTail); ++i) {
    ties += static_cast<Index>(sample.value(i) == sample.value(i + 1));
  }
  return ties < 2;
}

}  // namespace

Saturation detect_saturation(Sample& sample, Index trimmed, bool may_end) {
  const Saturation none{Pile::kNone, trimmed};
  if (trimmed >= sample.ranked()) return none;
  const Saturation hard{Pile::kHard, sample.run_end(trimmed + 1)};
  if (may_end) {
    const Saturation found = detect_saturation(sample, trimmed);
    const bool heaped = found.pile == Pile::kHard ? untied_below(sample, found.trim)
                                                  : heaps_up(sample, trimmed, found.trim - trimmed);
    if (heaped) return found;
    return top_cell_overflows(sample, trimmed, 2) ? hard : none;
  }
  if (trimmed >= sample.positive()) return none;
  // Spacings also shrink below an upper limit, so with one, only ties on the top value count.
  if (sample.has(kUpper)) return top_cell_overflows(sample, trimmed, 2) ? hard : none;
  const Saturation found = search_spacings(sample, trimmed);
  if (found.pile == Pile::kNone) {
    // A wide bin hides a pile's spacings, but not its count.
    return sample.has(kBins) && top_cell_overflows(sample, trimmed, 1) ? hard : none;
  }
  // Censored readings may crowd anywhere, and already say that they are not the true values.
  if (!sample.has(kCensoring)) return found;
  const Cell pile = sample.span(trimmed + 1, std::min(found.trim, trimmed + 2 * kMinTail));
  return pile.seen.count > (found.pile == Pile::kHard ? 2 : pile.censored.count) ? found : none;
}

}  // namespace roguetail
