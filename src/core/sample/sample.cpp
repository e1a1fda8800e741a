#include "core/sample/sample.h"

#include <array>
#include <cmath>

namespace roguetail {
namespace {

// Each longer sort reads all the data again, so a short one takes a little more than it needs.
constexpr Index kLeastSort = 1 << 14;

// Breaks such as 10^(0.1 i) miss round numbers by a few bits.
constexpr double kNearBreak = 1e-9;

constexpr Kinds kTabled = kCounts | kBins | kWeights | kCensoring;

}  // namespace

Sample::Sample(const Observations& observations, Poll poll, bool any_sign)
    : observations_(observations), kinds_(observations.kinds()), poll_(poll) {
  if (has(kTabled)) {
    survey_table(table_.emplace(observations, poll));
  } else {
    survey_values();
  }
  if (has(kWeights) && !has(kCounts | kBins) && n_ < observations.size) {
    for (Index i = 0; i < observations.size; ++i) {
      if (observations.weights[i] != 0) kept_.push_back(observations.values[i]);
    }
  }
  ranked_ = positive_;
  if (!any_sign || positive_ == n_) return;
  ranked_ = table_ ? table_->count_while([](const Cell& row) { return row.low > -kInf; })
                   : n_ - std::count(observations.values, observations.values + n_, -kInf);
}

Sample::Sample(const Observations& observations, const Summary& summary, Poll poll)
    : observations_(observations), kinds_(observations.kinds()), poll_(poll), summarised_(true) {
  survey_table(table_.emplace(summary));
  ranked_ = positive_;
}

void Sample::survey_values() {
  const double* const data = observations_.values;
  const Index n = observations_.size;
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
  n_ = n;
  positive_ = positive;
  over_range_ = over_range;
  low_ = low;
  high_ = high;
}

void Sample::survey_table(const Table& table) {
  n_ = table.size();
  positive_ = table.count_while([](const Cell& row) { return row.low > 0; });
  over_range_ =
      std::min(positive_, table.count_while([](const Cell& row) { return row.value == kInf; }));
  if (positive_ == over_range_) return;
  low_ = table.value(positive_);
  high_ = table.value(over_range_ + 1);
  const std::vector<Cell>& rows = table.rows();
  reserve_large(spacings_before_, length(rows));
  spacings_before_.assign(table.place(positive_) + 1, 0);
  const std::size_t top = table.place(over_range_ + 1);
  std::pair<double, double> above = log_edges(top);
  for (std::size_t i = top + 1; i < spacings_before_.size(); ++i) {
    poll_at(static_cast<Index>(i));
    const Cell& row = rows[i - 1];
    const std::pair<double, double> here = log_edges(i);
    spacings_before_[i] = spacings_before_[i - 1] +
                          (real(row.last) - row.all().count / 2) * (above.first - above.second) +
                          real(row.last) * std::max(0.0, above.second - here.first);
    above = here;
  }
}

// The upper and lower ends of a row's spacings. A summary's cell reaches halfway to its neighbours,
// or else the steps of finely rounded observations would all fall on the cells' edges.
std::pair<double, double> Sample::log_edges(std::size_t place) const {
  const std::vector<Cell>& rows = table_->rows();
  const Cell& row = rows[place];
  if (!table_->is_spread(row)) {
    const double y = log_of(row.value);
    return {y, y};
  }
  const double most = std::min(row.high - row.low, row.low);
  const double above = place > 0 && row.high < high_ ? rows[place - 1].low - row.high : 0;
  const double below = row.last < positive_ ? row.low - rows[place + 1].high : 0;
  return {log_of(row.high + std::min(above, most) / 2),
          log_of(row.low - std::min(below, most) / 2)};
}

double Sample::spacings_to(Index rank) const {
  const std::size_t place = table_->place(rank + 1);
  const Cell& row = table_->rows()[place];
  if (!table_->is_spread(row)) return spacings_before_[place];
  const double inside = row.seen.count - real(row.last - rank);
  const auto [high, low] = log_edges(place);
  return spacings_before_[place] +
         (real(rank) - inside / 2) * inside / row.seen.count * (high - low);
}

void Sample::require(Kinds taken, const std::string& method, const char* remedy) const {
  constexpr std::array<const char*, 7> kNames{"counts",
                                              "bins",
                                              "a `resolution`",
                                              "weights",
                                              "censoring",
                                              "an `upper` limit",
                                              "the cells of a pool"};
  for (std::size_t bit = 0; bit < kNames.size(); ++bit) {
    if ((kinds_ & ~taken & (1U << bit)) != 0) {
      throw Error("method", method + " cannot honour " + kNames[bit] + ". " + remedy);
    }
  }
}

Index Sample::count_at_least(double threshold) const {
  if (has(kPooled)) {
    Index count = 0;
    for (Index stride = Index{1} << 53U; stride > 0; stride /= 2) {
      if (count + stride <= ranked_ && table_->value(count + stride) >= threshold) count += stride;
    }
    return count;
  }
  if (has(kTabled)) {
    const double least = has(kBins) ? threshold + std::abs(threshold) * kNearBreak : threshold;
    return std::min(ranked_,
                    table_->count_while([least](const Cell& row) { return row.high >= least; }));
  }
  const double* const data = observations_.values;
  return std::count_if(data, data + n_, [threshold](double value) { return value >= threshold; });
}

Index Sample::count_above(double threshold) const {
  if (!has(kBins)) return count_at_least(std::nextafter(threshold, kInf));
  const double least = threshold - std::abs(threshold) * kNearBreak;
  return table_->count_while([least](const Cell& row) { return row.low >= least; });
}

double Sample::log_of(double x) const {
  const double ratio = x / high_;
  return std::isnormal(ratio) ? std::log(ratio) : std::log(x) - std::log(high_);
}

Index Sample::run_end(Index rank, double tolerance) {
  if (table_) rank = table_->row(rank).last;
  if (table_ && tolerance == 0) return rank;
  const double least = value(rank) - tolerance;
  // Strides double until they leave the run, and then halve. A sort never splits exact ties.
  const Index most = tolerance == 0 ? x_.size : ranked_;
  const auto inside = [&](Index i) { return i <= most && value(i) >= least; };
  Index stride = 1;
  for (; inside(rank + stride); stride *= 2) rank += stride;
  while ((stride /= 2) > 0) {
    if (inside(rank + stride)) rank += stride;
  }
  return next_known(rank);
}

Cell Sample::span(Index first, Index last) {
  if (!table_) {
    const double low = value(last);
    return {low, low, value(first), last, Mass::of(last - first + 1), {}};
  }
  std::size_t place = table_->place(first);
  Cell cell = table_->part(place, first, last);
  while (cell.last < last) {
    const Cell row = table_->part(++place, first, last);
    cell = {row.value,
            row.low,
            cell.high,
            row.last,
            cell.seen + row.seen,
            cell.censored + row.censored};
  }
  return cell;
}

double Sample::spacings(Index from, Index to) {
  if (table_) return spacings_to(to) - spacings_to(from);
  const LogView y = logs(to + 1);
  double sum = 0;
  for (Index i = from + 1; i <= to; ++i) sum += y.spacing(i);
  return sum;
}

void Sample::sort_to(Index last_rank) {
  if (table_ || std::min(last_rank, ranked_) <= x_.size) return;
  const Index wanted = std::max({last_rank, 8 * x_.size, kLeastSort});
  x_ = {};
  y_.reset();
  logged_ = 0;
  if (positive_ > over_range_) {
    x_ = sort_top(observations_.values, n_, low_, high_, wanted, over_range_, poll_);
  } else {
    x_ = {allocate(over_range_), over_range_};
  }
  std::fill_n(x_.values.get(), over_range_, kInf);
  if (std::min(last_rank, ranked_) > positive_) sort_non_positive();
}

void Sample::sort_non_positive() {
  std::vector<double> sizes;
  for (Index i = 0; i < n_; ++i) {
    const double value = observations_.values[i];
    if (value < 0 && value > -kInf) sizes.push_back(-value);
  }
  Buffer all = allocate(ranked_);
  double* const zeros = std::copy_n(x_.values.get(), positive_, all.get());
  std::fill(zeros, all.get() + ranked_, 0);
  if (!sizes.empty()) {
    const auto [least, most] = std::minmax_element(sizes.begin(), sizes.end());
    const Index count = length(sizes);
    const SortedTop sorted = sort_top(sizes.data(), count, *least, *most, count, 0, poll_);
    for (Index i = 0; i < count; ++i) all[ranked_ - 1 - i] = -sorted.values[i];
  }
  x_ = {std::move(all), ranked_};
}

LogView Sample::logs(Index last_rank) {
  if (table_) throw std::logic_error("A table has no logarithm for each rank.");
  last_rank = std::min(last_rank, positive_);
  sort_to(last_rank);
  if (!y_) y_ = allocate(x_.size);
  for (Index i = logged_; i < last_rank; ++i) {
    poll_at(i);
    const double ratio = x_.values[i] / high_;
    y_[i] = ratio >= std::numeric_limits<double>::min() ? std::log(ratio)
                                                        : std::min(y_[i - 1], log_of(x_.values[i]));
  }
  logged_ = std::max(logged_, last_rank);
  return {y_.get(), last_rank};
}

LogView Sample::reranked_logs(Index trim, Index last_rank) {
  const LogView y = logs(last_rank);
  if (trim == 0) return y;
  if (trim != reranked_trim_) reranked_.clear();
  reranked_trim_ = trim;
  const Index size = y.size() - trim;
  reserve_large(reranked_, size);
  for (Index i = length(reranked_); i < size; ++i) {
    reranked_.push_back(i == 0 ? 0 : reranked_.back() - y.spacing(trim + i) / real(i));
  }
  return {reranked_.data(), size};
}

}  // namespace roguetail
