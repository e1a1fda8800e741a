// How well a curve explains the scaled spacings in and below a pile. They are nearly independent
// exponential variables, whose mean at each rank is the local gamma.
#pragma once

#include <array>

#include "core/numerics/special.h"
#include "core/sample/sample.h"

namespace roguetail {

class SpacingCurves {
 public:
  // The pile is the `size` positive values below the `trimmed` largest. Ranks count from its top.
  SpacingCurves(Sample& sample, Index trimmed, Index size);

  // Whether anything is left below the pile to compare it with.
  bool informative() const { return !blocks_.empty() && blocks_.back().rank >= size_; }
  // Whether ranks down to this are more than one block, so that they show a tail of their own.
  bool resolves(double rank) const { return length(blocks_) > 1 && blocks_[1].rank <= rank; }
  // The pile's interquartile range, over its distance from the median of the values below it.
  double breadth() const { return breadth_; }
  // The probability that the values below the pile grow denser toward it.
  double crowding() const { return crowding_; }

  struct Freedom {
    // Below the pile the curve is multiplied by the rank to a power in this range: 0 in a power
    // law, 1 in a uniform one, and negative above a noise floor.
    Bounds trends;
    Bounds own_scale = {};  // the ranks whose spacings have a scale of their own
    double gamma = kNaN;    // the scale that the rest must have, if the curve's shape depends on it
  };
  // The marginal likelihood of a curve, but for a factor that all share. It gives the mean spacing
  // at a rank, up to a scale.
  double likelihood(const Function& curve, const Freedom& freedom) const;
  // The same for no curve at all: each block has a scale of its own.
  double likelihood_of_lumps() const;

 private:
  struct Block {
    double rank;   // its middle
    double mean;   // of its scaled spacings
    double worth;  // the number of independent spacings that would give it as precisely
  };
  static constexpr std::array<double, 11> kTrends{-0.75, -0.5, -0.25, 0,   0.25, 0.5,
                                                  0.75,  1,    1.3,   1.6, 2};

  class Reader;
  void read_blocks(Reader& top);
  void prepare_trends();

  double size_;
  std::vector<Block> blocks_;
  double breadth_ = kNaN;
  double crowding_ = 0;
  // For each trend: the blocks' means without it, and the sum of their logarithms, both by worth.
  std::array<Column, kTrends.size()> untrended_;
  std::array<double, kTrends.size()> log_untrended_{};
};

}  // namespace roguetail
