// A sample's observations by rank, from the largest. Bare doubles are sorted and logged only
// as far as is asked for. Anything else is a table, whose counts are never expanded; so is the
// summary that may stand in for a long vector.
#pragma once

#include <map>
#include <optional>

#include "core/sample/serial.h"
#include "core/sample/sort.h"
#include "core/sample/table.h"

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
  // Only the positive observations have a rank, unless the method can use those of `any_sign`.
  Sample(const Observations& observations, Poll poll, bool any_sign = false);
  // Bare values whose `summary` stands in for a sort.
  Sample(const Observations& observations, const Summary& summary, Poll poll);

  Kinds kinds() const { return kinds_; }
  bool has(Kinds kinds) const { return (kinds_ & kinds) != 0; }
  // Throws unless a method that honours `taken` can use this sample.
  void require(Kinds taken, const std::string& method, const char* remedy) const;

  const Observations& observations() const { return observations_; }
  const Table* table() const { return table_ ? &*table_ : nullptr; }
  // Values alone, each with its own place in the sort: no description, and no summary.
  bool is_bare() const { return kinds_ == 0 && !table_; }
  bool is_summarised() const { return summarised_ || has(kPooled); }
  Index size() const { return n_; }
  Index positive() const { return positive_; }  // m; over-range observations are among them
  Index ranked() const { return ranked_; }
  Index over_range() const { return over_range_; }
  double smallest_positive() const { return low_; }
  double largest_finite() const { return high_; }

  // Of the ranked observations, those that may reach a threshold, and those that surely exceed it.
  Index count_at_least(double threshold) const;
  Index count_above(double threshold) const;

  double value(Index rank) {
    if (table_) return table_->value(rank);
    if (rank > x_.size) sort_to(rank);
    return x(rank);
  }
  // ln(x / largest_finite()). The ratio keeps the digits that a plain logarithm loses near 1e300.
  double log_of(double x) const;

  // The last rank whose value is within `tolerance` of this rank's. A table's row is one run.
  Index run_end(Index rank, double tolerance = 0);
  // Whether this rank lies in a summary's cell, and the next at which that leaves nothing unknown.
  bool is_spread(Index rank) const { return table_ && table_->is_spread(table_->row(rank)); }
  Index next_known(Index rank) { return is_spread(rank) ? run_end(rank) : rank; }
  // The observations from one rank to another, as one cell. A table's ties and bins are taken
  // whole.
  Cell span(Index first, Index last);
  // Calls use(run, share) for the part of each run that lies within these ranks.
  template <typename Use>
  void for_runs(Index first, Index last, const Use& use) {
    for (Index step = 0; first <= last; ++step) {
      poll_at(step);
      const Index end = std::min(last, run_end(first));
      const Cell run = span(first, end);
      use(run, real(end - first + 1) / run.all().count);
      first = end + 1;
    }
  }
  // Where a tail of k observations begins: the next value, or the edge of a bin.
  double threshold(Index k) {
    return has(kBins) ? std::min(table_->row(k).low, table_->row(k + 1).high) : value(k + 1);
  }
  // The sum of U(from + 1) ... U(to), with every value taken as exact.
  double spacings(Index from, Index to);

  // The size() values in the order given, without those of no weight. Counts and bins have none.
  const double* in_order() const { return kept_.empty() ? observations_.values : kept_.data(); }
  const Serial& serial() { return serial_ ? *serial_ : serial_.emplace(read_order(*this)); }

  // What grid.cpp has found for each range of ranks, so that a fit looks only once.
  struct Ties {
    std::optional<bool> matter;
    std::optional<std::pair<double, double>> grid;
  };
  Ties& ties(Index trim, Index last_rank) { return ties_[{trim, last_rank}]; }

  // The rest is the fast path, which a table does not have.

  // Makes x(i) valid for i up to min(last_rank, ranked()).
  void sort_to(Index last_rank);
  double x(Index i) const { return x_.values[i - 1]; }

  // log_of() each value down to min(last_rank, m). A call for more invalidates earlier views.
  LogView logs(Index last_rank);

  // Logarithms of a sample of m - trim values whose scaled spacings are U(trim + 1), U(trim + 2)
  // and so on. A method for whole samples, run on these, is its own trimmed form.
  LogView reranked_logs(Index trim, Index last_rank);

  Poll poller() const { return poll_; }
  void poll() const { poll_(); }
  void poll_at(Index step) const { poll_in_loop(poll_, step); }

 private:
  void survey_values();
  void survey_table(const Table& table);
  void sort_non_positive();
  std::pair<double, double> log_edges(std::size_t place) const;
  double spacings_to(Index rank) const;

  Observations observations_;
  Kinds kinds_;
  Poll poll_;
  bool summarised_ = false;
  Index n_ = 0;
  Index positive_ = 0;
  Index ranked_ = 0;
  Index over_range_ = 0;
  double low_ = kInf;
  double high_ = 0;
  std::optional<Table> table_;
  std::optional<Serial> serial_;
  std::map<std::pair<Index, Index>, Ties> ties_;
  std::vector<double> kept_;
  std::vector<double> spacings_before_;  // for each positive row
  SortedTop x_;
  Buffer y_;
  Index logged_ = 0;
  std::vector<double> reranked_;
  Index reranked_trim_ = 0;
};

}  // namespace roguetail
