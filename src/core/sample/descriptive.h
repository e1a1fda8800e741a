// Statistics that describe a sample without a fit.
#pragma once

#include "core/sample/sample.h"

namespace roguetail {

// A row for each distinct positive value or bin, descending, below the over-range observations.
struct Runs {
  std::vector<double> low;
  std::vector<double> last;   // rank
  std::vector<double> share;  // of the law, at or above `low`
  double over_range;          // the share above them all
};

Runs read_runs(Sample& sample);

// Tail lengths from `first` on, one for each distinct value or bin, and then `last`.
Column run_lengths(Sample& sample, Index first, Index last);

// The table of ?tail_mean_excess.
Record mean_excess(const Runs& runs, Poll poll);

struct Weighted {
  double x;
  double weight;
};

// Those of ?rogue_stats, from values with positive weights, which may be `counted`.
Record rogue_statistics(std::vector<Weighted> values, bool counted, Poll poll);

}  // namespace roguetail
