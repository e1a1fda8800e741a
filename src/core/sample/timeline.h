// When the observations of a record were taken. ?tail_time sets out the rules, and R/record.R makes
// the `record`: its `start`, `end` and `step`, the `cycle` of its seasons, the times at which a
// step was `unobserved`, and the number of the other `steps`.
#pragma once

#include "core/base/record.h"

namespace roguetail {

using Places = std::vector<Index>;

// Some observations, as places on a line that has `room` of them.
struct Spread {
  Places places;
  Index room = 0;
  bool seasonal = false;  // whether a season was taken out
};

// What a place on that line is.
enum class Counting {
  kSteps,        // a step of the record, whether or not it has an observation
  kObservations  // an observation, however long after the last
};

struct Timeline {
  const double* times = nullptr;  // ascending, one for each value; null if there are none
  Record record = {};

  // Where the `large` among the values lie. Those at or below `skipped` take no place, and nor does
  // an unobserved step. A season is taken out, by giving its busy part more places.
  Spread spread(const double* values, Index size, const Places& large, double skipped,
                Counting counting) const;
};

// The usual `step` between ascending times, which is 0 if they are all the same; how many steps
// between them are `absent`; and how many of them are `repeated`.
Record survey_times(const double* times, Index size);

// Where each run of values above a threshold starts. A run ends with `gap` steps that hold none or,
// if that is a `duration`, with a longer time than that between two.
Places run_starts(const double* values, const double* times, Index size, double threshold,
                  double step, double gap, bool duration);

// The place of the largest value from each of `starts` up to the next, or -1 if none is a number.
Places largest_between(const double* values, const Places& starts);

}  // namespace roguetail
