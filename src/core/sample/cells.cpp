#include "core/sample/cells.h"

#include <cmath>

namespace roguetail {
namespace {

// An empty code beside this many ties is not chance, so the grid is coarser there.
constexpr double kHeap = 12;

// The observations above and below a list that ends at rank `last`.
void add_unlisted(Sample& sample, Index last, Cells& cells) {
  if (sample.over_range() > 0) cells.over_range = sample.span(1, sample.over_range()).all();
  if (last == sample.size()) return;
  if (const Table* table = sample.table()) {
    cells.rest = sample.span(last + 1, sample.size()).all();
    cells.share_above_rest = table->shares_above()[table->place(last + 1)];
  } else {
    cells.rest = Mass::of(sample.size() - last);
    cells.share_above_rest = real(last) / real(sample.size());
  }
}

}  // namespace

CellReader::CellReader(Sample& sample, const Grid& grid, Index after)
    : sample_(sample),
      step_(grid.step),
      done_(after > 0 ? sample.run_end(after, grid.step / 4) : 0) {}

Cell CellReader::run(Index first) { return sample_.span(first, sample_.run_end(first, step_ / 4)); }

// How far a run's range extends across the gap to a neighbour.
double CellReader::extent(const Cell& run, double gap) const {
  if (step_ == 0) return run.seen.count > 1 && gap > 0 ? gap / 2 : 0;
  return gap < 1.5 * step_ || (gap > 0 && run.seen.count >= kHeap) ? gap / 2 : step_ / 2;
}

// A side with no neighbour mirrors the other.
Cell CellReader::widened(const Cell& run, double gap_above) {
  if (sample_.has(kBins)) return run;
  const bool lowest = run.last == sample_.ranked();
  const double gap_below = lowest ? gap_above : run.low - sample_.value(run.last + 1);
  Cell cell = run;
  cell.low -= extent(run, gap_below);
  cell.high = std::min(cell.high + extent(run, std::isnan(gap_above) ? gap_below : gap_above),
                       std::numeric_limits<double>::max());
  return cell;
}

Stretch CellReader::next(Index most) {
  Cell bottom = run(done_ + 1);
  // A summary's cell holds two distinct values at the least.
  Stretch stretch{widened(bottom, gap_above_), 0, sample_.is_spread(bottom.last) ? 2 : 1};
  if (bottom.last < most) {
    // The lowest cell stays alone, because it may be only partly filled.
    const Index last = std::min(most, sample_.ranked() - 1);
    Index first = done_ + 1;
    for (Index end = bottom.last; end < last; ++stretch.distinct) {
      const Index next_end = sample_.run_end(end + 1, step_ / 4);
      if (next_end > last) break;
      first = std::exchange(end, next_end) + 1;
    }
    if (first > done_ + 1) {
      const double high = stretch.high;
      bottom = run(first);
      static_cast<Cell&>(stretch) = sample_.span(done_ + 1, bottom.last);
      stretch.high = high;
      stretch.low = widened(bottom, sample_.value(first - 1) - bottom.high).low;
    }
  }
  done_ = stretch.last;
  stretch.floor = stretch.low;
  if (done_ < sample_.ranked()) {
    const Cell below = run(done_ + 1);
    gap_above_ = bottom.low - below.high;
    stretch.floor = std::min(stretch.low, widened(below, gap_above_).high);
  }
  return stretch;
}

Mass Cells::trimmed() const {
  Mass mass = over_range;
  for (std::size_t i = 0; i < first; ++i) mass += list[i].all();
  return mass;
}

Mass Cells::tail() const {
  Mass mass = trimmed();
  for (std::size_t i = first; i < end; ++i) mass += list[i].all();
  return mass;
}

Cells Cells::with(const Rounding& other) const {
  Cells moved = *this;
  moved.rounding = other;
  if (other.shift == 0 && other.zeta == 0) return moved;
  for (Stretch& cell : moved.list) {
    cell.high = other.edge(cell.high, grid.step);
    cell.low = std::min(cell.high, other.edge(cell.low, grid.step));
    cell.floor = std::min(cell.low, other.edge(cell.floor, grid.step));
  }
  moved.upper = other.edge(upper, grid.step);
  return moved;
}

double upper_edge(const Sample& sample, const Grid& grid) {
  const double upper = sample.observations().upper;
  if (grid.step == 0 || upper == kInf) return upper;
  return std::max(grid.halfway_above(upper), sample.largest_finite() + grid.step / 2);
}

Cells read_cells(Sample& sample, const Grid& grid, Index trim, Index k, Index last_rank,
                 Index grain) {
  Cells cells;
  cells.grid = grid;
  cells.upper = upper_edge(sample, grid);
  // Returns the last rank read. Cells grow with their distance from rank `from`.
  const auto read = [&](CellReader& reader, Index from, Index to) {
    while (reader.done() < to) {
      if (cells.list.size() % 16 == 15) sample.poll();
      const Index done = reader.done();
      cells.list.push_back(reader.next(std::min(to, done + (done - from) / grain)));
      cells.list.back().high = std::min(cells.list.back().high, cells.upper);
    }
    return reader.done();
  };
  CellReader saturated(sample, grid, sample.over_range());
  read(saturated, 0, trim);
  cells.first = cells.list.size();
  CellReader reader(sample, grid, trim);
  // A tail that ends within a cell starts at that cell's own edge.
  if (read(reader, trim, k) > k && cells.list.size() > cells.first) {
    cells.list.back().floor = cells.list.back().low;
  }
  cells.end = cells.list.size();
  add_unlisted(sample, read(reader, trim, last_rank), cells);
  return cells;
}

}  // namespace roguetail
