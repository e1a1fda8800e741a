// Digitised observations: whether their ties matter, the grid that they lie on, and its rounding.
#pragma once

#include "core/sample/sample.h"

namespace roguetail {

// Whether the values from rank trim + 1 to `last_rank` have a run of ties that is long enough to
// matter.
bool ties_matter(Sample& sample, Index trim, Index last_rank);

// Whether they have none, and are bare or counted. Then each may be read as an exact value.
bool reads_as_exact(Sample& sample, Index trim, Index last_rank);

// The values that equal a threshold do not exceed it. So this is k, less those of them in the tail
// if they are an atom or a large part of it. A few of a rounding's ties are as likely to be above.
Index without_threshold_ties(Sample& sample, Index trim, Index k);

// The ranks, down to `last_rank`, that lie above the first atom: a value that holds much of the
// sample by itself, as zero does among rainfalls. No tail's law goes on through one.
Index above_atoms(Sample& sample, Index trim, Index last_rank);

// The values origin + i step. A step of zero is no grid.
struct Grid {
  double step = 0;
  double origin = 0;

  // Whether zero is on it, so that the observations are whole numbers in some unit.
  bool counts_from_zero() const;
  // The point halfway from the last code at or below x to the next. The hundredth of a step keeps a
  // code that was printed with few digits from counting as the one below.
  double halfway_above(double x) const {
    return origin + (std::floor((x - origin) / step + 0.01) + 0.5) * step;
  }
};

// The grid that was declared, or else the one that the untrimmed values down to `last_rank` lie on.
Grid find_grid(Sample& sample, Index trim, Index last_rank);

// Where one code gives way to the next. The default is halfway.
struct Rounding {
  double shift = 0;  // in steps: 1/2 for a digitiser that rounds down
  double zeta = 0;   // if positive: where a power law with this alpha becomes the zeta law

  // The true value at which observations pass `halfway`, a point halfway between two codes.
  double edge(double halfway, double step) const;
};

}  // namespace roguetail
