// Whether the rate of large observations changes slowly over a run.
#pragma once

#include "core/sample/serial.h"
#include "core/sample/timeline.h"

namespace roguetail {

// From the places of the `large` observations among n.
// Returns the factor by which a drift raises the chance that two large observations are close. It
// is infinite if nearly all of them lie in one quarter of the run: one burst is no series, and the
// order is then more likely that of size than of time.
double add_drift(const Places& large, Index n, Serial& serial);

// Spearman's normal score for a trend in values that are all extremes, such as block maxima.
// It is NaN if they are sorted. The sample must have no counts or bins.
double trend_score(Sample& sample);

}  // namespace roguetail
