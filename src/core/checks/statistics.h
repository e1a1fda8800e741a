// The statistics that ?tail_diagnostics describes.
#pragma once

#include "core/estimators/estimator.h"
#include "core/sample/cells.h"

namespace roguetail {

// How a tail departs from a power law.
struct Departures {
  double upper = kNaN;  // gamma in the top quarter of the tail
  double lower = kNaN;  // and in the rest
  double drift_se = kNaN;
  double gamma = kNaN;  // by maximum likelihood
  double distinct = 0;
  Estimate qq{kNaN, kNaN};
  double against_exponential = kNaN;  // the power law's log-likelihood less the exponential's
  double distance = kNaN;
  double loglik = kNaN;  // of the power law, on exact values only
};

// On exact values from rank trim + 1 to k, which have closed forms; and on any cells.
Departures departures(Sample& sample, Index trim, Index k);
Departures departures(const Sample& sample, const Cells& cells);

// The two-sided KS distance from the fitted power law, times the root of the number of values.
double scaled_distance(Sample& sample, Index trim, Index k);
double scaled_distance(const Sample& sample, const Cells& cells);

// The rank above the widest gap at the top, or 0; and -ln of the chance of such a gap there.
struct Gap {
  Index rank = 0;
  double surprise = 0;
};
Gap widest_gap(Sample& sample, const Cells* cells, Index trim, Index k);

// Adds a normal score for a tail that is heavier than exponential; the widest gap; and an estimate
// of gamma that no offset moves, with and without the observations above that gap. `cells` is null
// for exact values, and `gamma` is their power law's.
void add_excesses(Record& out, Sample& sample, const Cells* cells, double gamma, Index trim,
                  Index k, Index last_rank);

// Adds the evidence that observations above the largest were dropped. `cells` is null for exact
// values.
void add_ending(Record& out, Sample& sample, const Cells* cells, Index trim, Index k);

}  // namespace roguetail
