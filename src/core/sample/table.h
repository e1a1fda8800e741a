// Observations that come with counts, bins, weights or flags: one row for each distinct value, bin
// or cell of a summary.
#pragma once

#include "core/sample/observations.h"
#include "core/sample/summary.h"

namespace roguetail {

class Table {
 public:
  Table(const Observations& observations, Poll poll);
  explicit Table(const Summary& summary);

  // Descending. A count or a weight of zero makes no row.
  const std::vector<Cell>& rows() const { return rows_; }
  Index size() const { return rows_.empty() ? 0 : rows_.back().last; }

  // Which row holds a rank. Neighbouring ranks are found without a search.
  std::size_t place(Index rank) const;
  const Cell& row(Index rank) const { return rows_[place(rank)]; }

  // A summary's cell. Its first and last values are known, and the rest are spread evenly between.
  bool is_spread(const Cell& row) const { return !binned_ && row.low < row.high; }
  double value(Index rank) const;
  // What the row at `place` holds from one rank to another: all of it, unless it is spread.
  Cell part(std::size_t place, Index first, Index last) const;

  // Kaplan and Meier's share of the law above each row, and then a 1.
  std::vector<double> shares_above() const;

  // The last rank of the rows for which `holds` is true. Those must come first.
  template <typename Predicate>
  Index count_while(Predicate holds) const {
    const auto end = std::partition_point(rows_.begin(), rows_.end(), holds);
    return end == rows_.begin() ? 0 : (end - 1)->last;
  }

 private:
  void add_row(const Row& row);
  void add_bins(const Observations& observations);
  void add_values(const Observations& observations, Poll poll);

  bool binned_ = false;
  std::vector<Cell> rows_;
  mutable std::size_t hint_ = 0;
};

}  // namespace roguetail
