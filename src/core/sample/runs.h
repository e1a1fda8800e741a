// The empirical tail function.
#pragma once

#include "core/sample/sample.h"

namespace roguetail {

// A row for each distinct positive value or bin, descending, below the over-range readings.
struct Runs {
  std::vector<double> low;
  std::vector<double> last;   // rank
  std::vector<double> share;  // of the law, at or above `low`
  double over_range;          // the share above them all
};

Runs read_runs(Sample& sample);

}  // namespace roguetail
