// What the order of the observations shows: whether large ones cluster, and whether their rate
// drifts.
#pragma once

#include "core/base/record.h"

namespace roguetail {

class Sample;

// So small a chance of a false alarm that independent observations give one result in any order.
inline constexpr double kOrderChance = 1e-3;

// R/serial.R names these, in this order. Only a clustered or a seasonal sample changes any
// result.
enum class Order { kNone, kSorted, kIndependent, kClustered };

struct Serial {
  Order order = Order::kNone;
  double extremal = 1;     // the extremal index,
  double extremal_se = 0;  // and its relative error
  bool drifts = false;
  // The least and the greatest rate of large observations in an eighth of the run, over the mean.
  double slowest = kNaN;
  double fastest = kNaN;
  bool seasonal = false;

  // In a season, as in clusters, the many smaller values say less about the top than their number.
  bool inflates() const { return order == Order::kClustered || seasonal; }
};

// The value of a rank. Over-range observations lie above every threshold.
double threshold_at(Sample& sample, Index rank);

void add_serial(Record& out, const Serial& serial);

// Sample::serial() keeps its result.
Serial read_order(Sample& sample);

}  // namespace roguetail
