#include "core/sample/tail.h"

#include <cmath>

namespace roguetail {
namespace {

// A stretch of values is merged if its width is at most this share of its distance from where a
// log-density may be singular: the law's end above, and its pole below the origin.
constexpr double kCoarse = 0.15;
constexpr double kFine = 0.01;

// Moments of places between 0 and 1.
struct Moments {
  Mass mass;
  double first = 0;
  double second = 0;
  double third = 0;

  void add(double place, const Mass& more) {
    mass += more;
    first += more.weight * place;
    second += more.weight * place * place;
    third += more.weight * place * place * place;
  }

  // Calls use(place, mass) for one or two places that have these moments.
  template <typename Use>
  void gauss(const Use& use) const {
    if (!(mass.weight > 0)) return;
    const double mean = first / mass.weight;
    const double variance = second / mass.weight - square(mean);
    if (!(variance > 1e-8)) return use(mean, mass);
    const double skew = (third / mass.weight - mean * (3 * variance + square(mean))) / variance / 2;
    const double half_width = std::sqrt(square(skew) + variance);
    use(std::min(1.0, mean + skew + half_width), mass * ((half_width - skew) / (2 * half_width)));
    use(std::max(0.0, mean + skew - half_width), mass * ((half_width + skew) / (2 * half_width)));
  }
};

}  // namespace

void Tail::add(double low, double high, const Mass& mass) {
  if (!(mass.weight > 0)) return;
  if (ranges.empty() || ranges.back().low != low || ranges.back().high != high) {
    ranges.push_back({low, high, 0, 0});
  }
  ranges.back().weight += mass.weight;
  ranges.back().squares += mass.squares;
}

double Tail::top() const {
  double top = origin;
  for (const Range& range : ranges) top = std::max(top, range.low);
  return top;
}

Mass Tail::mass() const {
  Mass all;
  for (const Range& range : ranges) all += {0, range.weight, range.squares};
  all.count = square(all.weight) / all.squares;
  return all;
}

Tail tail_of(const Cells& cells) {
  Tail tail;
  if (cells.end == cells.first) return tail;
  const double step = cells.grid.step;
  tail.origin = cells.edge();
  tail.upper = cells.upper;
  tail.trimmed = cells.trimmed().count;
  if (std::abs(step - 1) < 1e-6 && cells.grid.counts_from_zero()) tail.whole = cells.rounding.shift;
  tail.add(cells.list[cells.first].high, kInf, cells.trimmed());
  for (std::size_t i = cells.first; i < cells.end; ++i) {
    const Stretch& cell = cells.list[i];
    const double width = cell.high - cell.low;
    tail.add(cell.low, cell.high, cell.seen);
    const double middle =
        cell.low > 0 ? std::sqrt(cell.low) * std::sqrt(cell.high) : cell.low + width / 2;
    tail.add(width > 0 ? middle : cell.low, kInf, cell.censored);
    if (cell.distinct > 1 && width > 0) {
      tail.offset -= cell.seen.weight * std::log(step > 0 ? width / step : width);
    }
  }
  return tail;
}

bool reads_ranges(Sample& sample, Index trim, bool automatic) {
  return sample.has(kBins | kResolution) ||
         (automatic && ties_matter(sample, trim, sample.ranked()));
}

TailReader::TailReader(Sample& sample, Index trim, bool ranges, bool maxima)
    : sample_(sample), trim_(trim), maxima_(maxima) {
  if (ranges) {
    grid_ = find_grid(sample, trim, sample.ranked());
  } else if (sample.table() == nullptr) {
    trimmed_ = Mass::of(trim);
  } else {
    sample.for_runs(1, trim,
                    [this](const Cell& run, double share) { trimmed_ += run.all() * share; });
  }
}

struct TailReader::Walk {
  Index k;
  double top;
  double pole;
  double share;
};

TailReader::Rule TailReader::rule(Index first, Index last) {
  const double low = sample_.value(last);
  const double width = sample_.value(first) - low;
  const auto place = [=](double x) { return width > 0 ? (x - low) / width : 0; };
  Moments seen;
  Moments censored;
  if (sample_.table() == nullptr) {
    for (Index rank = first; rank <= last; ++rank) seen.add(place(sample_.x(rank)), Mass::of(1));
  } else {
    sample_.for_runs(first, last, [&](const Cell& run, double share) {
      seen.add(place(run.value), run.seen * share);
      censored.add(place(run.value), run.censored * share);
    });
  }
  Rule result;
  for (const Moments* moments : {&seen, &censored}) {
    moments->gauss([&](double at, const Mass& mass) {
      const double x = std::min(low + at * width, sample_.value(first));
      result.points[result.size++] = {x, moments == &seen ? x : kInf, mass.weight, mass.squares};
    });
  }
  return result;
}

// Stretches are those of a binary tree on the ranks, so a tail does not depend on those read
// before.
void TailReader::cover(Index first, Index size, const Walk& walk, Tail& tail) {
  if (first > walk.k) return;
  const Index last = first + size - 1;
  if (last <= walk.k) {
    const double high = sample_.value(first);
    const double low = sample_.value(last);
    if (sample_.table() == nullptr && (size <= 2 || low == high)) {
      tail.add(high, high, Mass::of(size - size / 2));
      return tail.add(low, low, Mass::of(size / 2));
    }
    if (high - low <= walk.share * std::min(walk.top - high, low - walk.pole) || low == high) {
      const auto add = [&tail](const Rule& found) {
        for (int i = 0; i < found.size; ++i) {
          const Range& point = found.points[i];
          tail.add(point.low, point.high, {0, point.weight, point.squares});
        }
      };
      if (size < 16) return add(rule(first, last));
      const auto [entry, fresh] = rules_.try_emplace(first + size / 2);
      if (fresh) entry->second = rule(first, last);
      return add(entry->second);
    }
  }
  cover(first, size / 2, walk, tail);
  cover(first + size / 2, size / 2, walk, tail);
}

Tail TailReader::read(Index k, double origin, bool fine) {
  if (grid_) return tail_of(read_cells(sample_, *grid_, trim_, k, k, fine ? kFineGrain : kGrain));
  sample_.sort_to(k);
  Tail tail;
  tail.ranges.reserve(256);
  tail.origin = origin;
  tail.upper = sample_.observations().upper;
  tail.trimmed = real(trim_);
  const double top = sample_.value(trim_ + 1);
  tail.add(top, kInf, trimmed_);
  // The lowest eighth of a tail spans under half the distance to its pole, unless gamma is over 3.
  const double pole = maxima_ ? origin : origin - 2 * (sample_.value(k - (k - trim_) / 8) - origin);
  Index size = 1;
  while (size < k - trim_) size *= 2;
  cover(trim_ + 1, size, {k, top, pole, fine ? kFine : kCoarse}, tail);
  return tail;
}

}  // namespace roguetail
