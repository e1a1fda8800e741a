// What the order of the readings shows: whether large ones cluster, and whether their rate drifts.
#pragma once

#include "core/base/common.h"

namespace roguetail {

class Sample;

// R/serial.R names these, in this order. Only a clustered sample changes any result.
enum class Order { kNone, kSorted, kIndependent, kClustered };

struct Serial {
  Order order = Order::kNone;
  double extremal = 1;     // the extremal index,
  double extremal_se = 0;  // and its relative error
  bool drifts = false;
  double slowest = kNaN;  // the least and the greatest rate of large readings in an eighth of the
  double fastest = kNaN;  // run, over their mean rate
};

// Sample::serial() keeps its result.
Serial read_order(Sample& sample);

// The factors by which clustering raises variances, at any rank.
class Inflation {
 public:
  explicit Inflation(Sample& sample);

  double of_estimate(Index rank) const { return at(estimate_, rank); }  // Hill's, down to there
  double of_share(Index rank) const { return at(share_, rank); }

 private:
  double at(const std::vector<double>& factors, Index rank) const;

  // One for each level, of which each has half as many readings above it as the last.
  std::vector<double> estimate_;
  std::vector<double> share_;
  double lowest_ = 0;
};

}  // namespace roguetail
