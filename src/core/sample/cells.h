// A sample as a list of cells, in which a tied or digitised value stands for its range.
#pragma once

#include "core/sample/grid.h"

namespace roguetail {

// A cell among its neighbours.
struct Stretch : Cell {
  double floor;    // the top of the next cell, so that nothing was seen from there to `low`
  Index distinct;  // how many cells were merged into it
};

// Reads cells downward from below rank `after`, whose run of ties is passed over.
class CellReader {
 public:
  CellReader(Sample& sample, const Grid& grid, Index after);

  Index done() const { return done_; }
  // The next cell, merged with as many more as end by rank `most`. There must be one.
  Stretch next(Index most = 0);

 private:
  Cell run(Index first);
  Cell widened(const Cell& run, double gap_above);
  double extent(const Cell& run, double gap) const;

  Sample& sample_;
  double step_;
  Index done_;
  double gap_above_ = kNaN;
};

// A few hundred cells from the largest finite value down. Neighbours are merged while they hold
// under 2% of the observations above them, which loses nothing that can be measured.
struct Cells {
  std::vector<Stretch> list;
  std::size_t first = 0;  // the first that is not trimmed
  std::size_t end = 0;    // the first below the tail
  Mass over_range;
  Mass rest;                    // the observations below the list
  double share_above_rest = 1;  // the share of the law that lies above those
  double upper = kInf;          // observations above this were not recorded
  Grid grid;
  Rounding rounding;

  Mass trimmed() const;
  Mass tail() const;  // with the trimmed observations
  double edge() const { return list[end - 1].floor; }
  // These cells, which must be rounded to the nearest, under another rounding.
  Cells with(const Rounding& other) const;
};

inline constexpr Index kGrain = 50;
inline constexpr Index kFineGrain = 2000;

// The tail holds the whole of the cell with rank k, and the trimmed part the whole of its last.
// Cells are merged up to one in `grain` of the observations above them.
Cells read_cells(Sample& sample, const Grid& grid, Index trim, Index k, Index last_rank,
                 Index grain = kGrain);

// The true value above which observations were not recorded.
double upper_edge(const Sample& sample, const Grid& grid);

}  // namespace roguetail
