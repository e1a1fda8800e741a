// The ways in which a tail may leave a power law, each fitted down to every block.
#pragma once

#include <array>

#include "core/automatic/blocks.h"

namespace roguetail {

// The departure is b h + c h q, where q = (rank / m)^r and h = -ln(1 - q).
enum Shape { kFlat, kSteady, kCurved };

// ln(gamma), b, c and the change in ln(unrecorded weight); or the terms that multiply them.
using Terms = std::array<double, 4>;

// One shape with one r, fitted to one rounding's blocks down to `end`.
struct Candidate {
  Shape shape;
  std::size_t rounding;
  std::size_t design;
  std::size_t end;
  Terms mean;
  double variance;  // of ln(gamma)
  double log_variance;
  double score;  // ln of the marginal likelihood, with the prior on r
};

// `rounded` has the sample's blocks under each rounding.
struct Trends {
  std::vector<Blocks> rounded;
  std::vector<double> log_priors;  // of the roundings
  std::vector<std::vector<Terms>> designs;
  std::vector<Candidate> candidates;

  // The first rounding gets every shape. A trend can stand in for a rounding, so the others get
  // only the flat one.
  void add(Blocks blocks, double log_prior);

  double departure(const Candidate& candidate, std::size_t block) const {
    const Terms& row = designs[candidate.design][block];
    return candidate.mean[1] * row[1] + candidate.mean[2] * row[2];
  }
};

}  // namespace roguetail
