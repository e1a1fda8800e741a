// The power law on a tail of cells.
#pragma once

#include "core/laws/rate.h"
#include "core/sample/cells.h"

namespace roguetail {

// Adds a cell whose edges are `low` and `high` on the likelihood's scale.
inline void add_cell(RateLikelihood& likelihood, const Cell& cell, double low, double high,
                     double share = 1) {
  likelihood.add(low, high, cell.seen * share);
  likelihood.add(low / 2 + high / 2, kInf, cell.censored * share);
}

// The rate is alpha. Both log-likelihoods have densities in ln x, so they can be compared.
RateFit fit_pareto(const Sample& sample, const Cells& cells);
double exponential_loglik(const Sample& sample, const Cells& cells);

// The weight that a power law through the tail puts above `upper`.
double unrecorded_weight(const Sample& sample, const Cells& cells, double alpha);

struct RoundingChoice {
  Rounding rounding;
  double log_prior;
  bool exact = true;  // or else it stands for the shifts around it too
};

// The ways in which a power law may have been put on the cells' grid. Rounding to the nearest is
// first, and the zeta law's, where there is one, last.
std::vector<RoundingChoice> roundings(const Sample& sample, const Cells& cells);

// The cells under the rounding that makes their tail most like a power law.
Cells with_likeliest_rounding(const Sample& sample, const Cells& cells);

}  // namespace roguetail
