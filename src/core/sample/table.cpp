#include "core/sample/table.h"

#include <cmath>

namespace roguetail {
namespace {

double middle(double low, double high) {
  if (high == kInf) return kInf;
  return low > 0 ? std::sqrt(low) * std::sqrt(high) : low / 2 + high / 2;
}

}  // namespace

Table::Table(const Readings& readings, Poll poll) {
  if (readings.breaks != nullptr) {
    add_bins(readings);
  } else {
    add_values(readings, poll);
  }
  Index rank = 0;
  for (Cell& row : rows_) row.last = rank += static_cast<Index>(row.all().count);
}

void Table::add_bins(const Readings& readings) {
  for (Index i = readings.size - 1; i >= 0; --i) {
    if (readings.counts[i] == 0) continue;
    const double low = readings.breaks[i];
    const double high = std::min(readings.breaks[i + 1], readings.upper);
    rows_.push_back(
        {middle(low, high), low, high, 0, Mass::of(static_cast<Index>(readings.counts[i])), {}});
  }
}

void Table::add_values(const Readings& readings, Poll poll) {
  const auto at = [](const double* column, Index i) { return column != nullptr ? column[i] : 1; };
  std::vector<std::pair<double, Index>> order;
  double heaviest = 0;  // the unit of weight, so that squares cannot overflow
  for (Index i = 0; i < readings.size; ++i) {
    if (at(readings.counts, i) == 0 || at(readings.weights, i) == 0) continue;
    order.emplace_back(readings.values[i], i);
    heaviest = std::max(heaviest, at(readings.weights, i));
  }
  unsigned steps = 0;
  const auto tick = [&steps, poll] {
    if (++steps % (1U << 20U) == 0) poll();
  };
  std::sort(order.begin(), order.end(), [&tick](const auto& a, const auto& b) {
    tick();
    return a > b;
  });
  Index distinct = 0;
  for (std::size_t i = 0; i < order.size(); ++i) {
    distinct += static_cast<Index>(i == 0 || order[i].first != order[i - 1].first);
  }
  rows_.reserve(distinct);
  for (const auto& [value, i] : order) {
    tick();
    if (rows_.empty() || rows_.back().value != value) {
      rows_.push_back({value, value, value, 0, {}, {}});
    }
    const double weight = at(readings.weights, i) / heaviest;
    const bool censored = readings.censored != nullptr && readings.censored[i] != 0;
    (censored ? rows_.back().censored : rows_.back().seen) +=
        Mass{1, weight, square(weight)} * at(readings.counts, i);
  }
}

std::vector<double> Table::shares_above() const {
  std::vector<double> shares;
  shares.reserve(rows_.size() + 1);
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
