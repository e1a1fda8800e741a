#include "core/sample/sample.h"

#include <cmath>

namespace roguetail {
namespace {

// Each deeper sort reads all the data again, so a shallow one takes a little more than it needs.
constexpr Index kLeastSort = 1 << 14;

}  // namespace

Sample::Sample(const double* data, Index n, Poll poll) : data_(data), n_(n), poll_(poll) {
  Index positive = 0;
  Index over_range = 0;
  double low = kInf;
  double high = 0;
  for (Index i = 0; i < n; ++i) {
    const double value = data[i];
    positive += static_cast<Index>(value > 0);
    over_range += static_cast<Index>(value == kInf);
    low = std::min(low, value > 0 ? value : kInf);
    high = std::max(high, value < kInf ? value : 0);
  }
  positive_ = positive;
  over_range_ = over_range;
  low_ = low;
  high_ = high;
}

Index Sample::count_at_least(double level) const {
  return std::count_if(data_, data_ + n_, [level](double value) { return value >= level; });
}

void Sample::sort_to(Index depth) {
  if (std::min(depth, positive_) <= x_.size) return;
  const Index wanted = std::max({depth, 8 * x_.size, kLeastSort});
  x_ = {};
  y_.reset();
  logged_ = 0;
  if (positive_ > over_range_) {
    x_ = sort_top(data_, n_, low_, high_, wanted, over_range_, poll_);
  } else {
    x_ = {allocate(over_range_), over_range_};
  }
  std::fill_n(x_.values.get(), over_range_, kInf);
}

LogView Sample::logs(Index depth) {
  depth = std::min(depth, positive_);
  sort_to(depth);
  if (!y_) y_ = allocate(x_.size);
  for (Index i = logged_; i < depth; ++i) {
    poll_at(i);
    const double ratio = x_.values[i] / high_;
    y_[i] = ratio >= std::numeric_limits<double>::min()
                ? std::log(ratio)
                : std::min(y_[i - 1], std::log(x_.values[i]) - std::log(high_));
  }
  logged_ = std::max(logged_, depth);
  return {y_.get(), depth};
}

LogView Sample::reranked_logs(Index trim, Index depth) {
  const LogView y = logs(depth);
  if (trim == 0) return y;
  if (trim != reranked_trim_) reranked_.clear();
  reranked_trim_ = trim;
  const Index size = y.size() - trim;
  reranked_.reserve(size);
  for (Index i = length(reranked_); i < size; ++i) {
    reranked_.push_back(i == 0 ? 0 : reranked_.back() - y.spacing(trim + i) / real(i));
  }
  return {reranked_.data(), size};
}

}  // namespace roguetail
