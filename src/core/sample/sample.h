// A sample's positive values in descending order, sorted and logged only as far as is asked for.
#pragma once

#include "core/base/common.h"
#include "core/sample/sort.h"

namespace roguetail {

// Descending logarithms, counted from 1 as in the formulas.
class LogView {
 public:
  LogView(const double* logs, Index size) : logs_(logs), size_(size) {}
  Index size() const { return size_; }
  const double* data() const { return logs_; }
  double operator()(Index i) const { return logs_[i - 1]; }
  double spacing(Index i) const { return real(i) * (logs_[i - 1] - logs_[i]); }

 private:
  const double* logs_;
  Index size_;
};

class Sample {
 public:
  // `data` holds no NaN and must outlive the sample. It is never written to.
  Sample(const double* data, Index n, Poll poll);

  const double* data() const { return data_; }
  Index size() const { return n_; }
  Index positive() const { return positive_; }  // m; over-range readings are among them
  Index over_range() const { return over_range_; }
  double smallest_positive() const { return low_; }
  double largest_finite() const { return high_; }
  Index count_at_least(double level) const;

  // Makes x(i) valid for i up to min(depth, m).
  void sort_to(Index depth);
  double x(Index i) const { return x_.values[i - 1]; }

  // ln(x / largest_finite()) down to min(depth, m). The ratio keeps the digits that a plain
  // logarithm loses near 1e300. A deeper call invalidates earlier views.
  LogView logs(Index depth);

  // Logarithms of a sample of m - trim values whose scaled spacings are U(trim + 1), U(trim + 2)
  // and so on. A method for whole samples, run on these, is its own trimmed form.
  LogView reranked_logs(Index trim, Index depth);

  Poll poller() const { return poll_; }
  void poll() const { poll_(); }
  void poll_at(Index step) const {
    if (step % kPollStride == kPollStride - 1) poll_();
  }

 private:
  static constexpr Index kPollStride = Index{1} << 14;

  const double* data_;
  Index n_;
  Poll poll_;
  Index positive_ = 0;
  Index over_range_ = 0;
  double low_ = kInf;
  double high_ = 0;
  SortedTop x_;
  Buffer y_;
  Index logged_ = 0;
  std::vector<double> reranked_;
  Index reranked_trim_ = 0;
};

}  // namespace roguetail
