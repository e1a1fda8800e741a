#include "core/sample/table.h"

#include <array>
#include <cmath>

#include "core/sample/sort.h"

namespace roguetail {
namespace {

double middle(double low, double high) {
  if (high == kInf) return kInf;
  return low > 0 ? std::sqrt(low) * std::sqrt(high) : low / 2 + high / 2;
}

}  // namespace

Table::Table(const Observations& observations, Poll poll)
    : binned_(observations.breaks != nullptr) {
  if (observations.breaks != nullptr) {
    add_bins(observations);
  } else if (observations.highest == nullptr) {
    add_values(observations, poll);
  } else {
    for (Index i = 0; i < observations.size; ++i) {
      add_row({observations.values[i], observations.highest[i],
               static_cast<Index>(observations.counts[i])});
    }
  }
  Index rank = 0;
  for (Cell& row : rows_) row.last = rank += static_cast<Index>(row.all().count);
}

Table::Table(const Summary& summary) {
  rows_.reserve(summary.size());
  for (const Row& row : summary) add_row(row);
}

void Table::add_row(const Row& row) {
  if (row.count == 0) return;
  // One observation has one value, and a shift of the baseline may have rounded two rows to one.
  const double high = row.count > 1 ? row.high : row.low;
  if (rows_.empty() || rows_.back().high != row.low) {
    rows_.push_back({row.low < high ? middle(row.low, high) : high, row.low, high, size(), {}, {}});
  }
  rows_.back().last += row.count;
  rows_.back().seen += Mass::of(row.count);
}

double Table::value(Index rank) const {
  const Cell& cell = row(rank);
  if (!is_spread(cell)) return cell.value;
  const double share = real(cell.last - rank) / (cell.seen.count - 1);
  return share == 1 ? cell.high : std::min(cell.high, cell.low + share * (cell.high - cell.low));
}

Cell Table::part(std::size_t place, Index first, Index last) const {
  const Cell& cell = rows_[place];
  if (!is_spread(cell)) return cell;
  const Index top = cell.last - static_cast<Index>(cell.seen.count) + 1;
  if (first <= top && last >= cell.last) return cell;
  first = std::max(first, top);
  last = std::min(last, cell.last);
  const double low = value(last);
  const double high = value(first);
  return {
      std::clamp(middle(low, high), low, high), low, high, last, Mass::of(last - first + 1), {}};
}

void Table::add_bins(const Observations& observations) {
  for (Index i = observations.size - 1; i >= 0; --i) {
    if (observations.counts[i] == 0) continue;
    const double low = observations.breaks[i];
    const double high = std::min(observations.breaks[i + 1], observations.upper);
    rows_.push_back({middle(low, high),
                     low,
                     high,
                     0,
                     Mass::of(static_cast<Index>(observations.counts[i])),
                     {}});
  }
}

void Table::add_values(const Observations& observations, Poll poll) {
  const auto at = [](const double* column, Index i) { return column != nullptr ? column[i] : 1; };
  std::vector<Placed> order;
  reserve_large(order, observations.size);
  Index steps = 0;
  double heaviest = 0;  // the unit of weight, so that squares cannot overflow
  for (Index i = observations.size - 1; i >= 0; --i) {
    poll_in_loop(poll, steps++);
    if (at(observations.counts, i) == 0 || at(observations.weights, i) == 0) continue;
    order.emplace_back(observations.values[i], i);
    heaviest = std::max(heaviest, at(observations.weights, i));
  }
  sort_placed(order, poll);
  Index distinct = 0;
  for (std::size_t i = 0; i < order.size(); ++i) {
    distinct += static_cast<Index>(i == 0 || order[i].first != order[i - 1].first);
  }
  reserve_large(rows_, distinct);

  // The other columns are read out of order. Fetched together, their cache misses overlap.
  struct Observation {
    double weight;
    double count;
    bool censored;
  };
  std::array<Observation, 256> fetched{};
  for (std::size_t first = 0; first < order.size(); first += fetched.size()) {
    const std::size_t size = std::min(fetched.size(), order.size() - first);
    for (std::size_t j = 0; j < size; ++j) {
      const Index i = order[first + j].second;
      fetched[j] = {at(observations.weights, i), at(observations.counts, i),
                    observations.censored != nullptr && observations.censored[i] != 0};
    }
    for (std::size_t j = 0; j < size; ++j) {
      poll_in_loop(poll, steps++);
      const double value = order[first + j].first;
      if (rows_.empty() || rows_.back().value != value) {
        rows_.push_back({value, value, value, 0, {}, {}});
      }
      const double weight = fetched[j].weight / heaviest;
      (fetched[j].censored ? rows_.back().censored : rows_.back().seen) +=
          Mass{1, weight, square(weight)} * fetched[j].count;
    }
  }
}

std::vector<double> Table::shares_above() const {
  std::vector<double> shares;
  reserve_large(shares, length(rows_) + 1);
  double above = 0;
  for (const Cell& row : rows_) {
    above += row.censored.weight;
    shares.push_back(above / (above + row.seen.weight));
    above += row.seen.weight;
  }
  shares.push_back(1);
  for (std::size_t i = rows_.size(); i-- > 0;) shares[i] *= shares[i + 1];
  return shares;
}

std::size_t Table::place(Index rank) const {
  const auto holds = [&](std::size_t i) {
    return i < rows_.size() && rank <= rows_[i].last && (i == 0 || rank > rows_[i - 1].last);
  };
  if (holds(hint_)) return hint_;
  if (holds(hint_ + 1)) return ++hint_;
  const auto before = [rank](const Cell& row) { return row.last < rank; };
  return hint_ = std::partition_point(rows_.begin(), rows_.end(), before) - rows_.begin();
}

}  // namespace roguetail
