// One component of the prior is a linear Gaussian state-space model for the blocks' log slopes.
// This gives its marginal likelihood at every threshold in one pass down the blocks, and its
// posterior in one pass back up.
#pragma once

#include "core/automatic/prior.h"

namespace roguetail {

// A symmetric matrix in the level and the coefficient.
struct Symmetric {
  double aa = 0;
  double ab = 0;
  double bb = 0;
};

// A quantity that is correlated with the level and the coefficient.
struct Linked {
  double mean = 0;
  double variance = 0;
  double with_a = 0;
  double with_b = 0;
};

// The posterior of the log slope, less the component's fall, and of the coefficient.
struct State {
  double a = 0;
  double b = 0;
  Symmetric cov;
  Linked hazard;  // at a block's foot
  Linked value;   // y, past the data

  // Moves up by `change` in the trend.
  void advance(double change);
  // Adds `amount` to one of the linked quantities. `rate` is the amount's derivative in a.
  void add(Linked& sum, double amount, double rate) const;
};

// The variance that the wanders add over a step of `span` in t and of `change` in the trend. `slow`
// is the slow trend there.
Symmetric wander(const Texture& texture, double span, double change, double slow);

// What all components share: each trend at each block.
using TrendTable = std::vector<std::array<double, kTrends>>;
TrendTable trend_table(const Slopes& slopes);

class Filter {
 public:
  // All must outlive this. Below the threshold, a log slope is uniform over `free_range`. The
  // lowest threshold has the log odds `log_whole` against each other one.
  Filter(const Component& component, const Slopes& slopes, const TrendTable& trends,
         double free_range, double log_whole);

  // ln of the marginal likelihood, summed over the thresholds.
  double log_likelihood() const { return log_likelihood_; }

  // Calls visit(block, share, state) from the lowest block up. `share` is the probability that the
  // threshold is at or below its foot, and the state is given that.
  template <typename Visit>
  State smooth(const Visit& visit) const {
    State state;
    double share = 0;
    for (std::size_t b = rows_.size(); b-- > 0;) {
      share += rows_[b].weight;
      if (!(share > 0)) continue;
      start_at(b, rows_[b].weight / share, state);
      visit(b, share, state);
      if (b > 0) climb(b, state);
    }
    state.a += centre_;
    return state;
  }

 private:
  // The likelihood of a block and those above it is exp(-s' precision s / 2 + shift' s) in its
  // state s, but for a constant.
  struct Row {
    Symmetric precision;
    std::array<double, 2> shift{};
    double weight = 0;  // of the threshold at its foot
  };

  double observed(std::size_t block) const;
  Symmetric wander_above(std::size_t block) const;
  double change_above(std::size_t block) const;
  State started(const Row& row) const;
  void start_at(std::size_t block, double share, State& state) const;
  void climb(std::size_t block, State& state) const;

  const Component& component_;
  const Slopes& slopes_;
  const TrendTable& trends_;
  double centre_ = 0;  // the top block's log slope, which keeps the sums small
  std::vector<Row> rows_;
  double log_likelihood_ = -kInf;
};

}  // namespace roguetail
