#include "core/model/groups.h"

#include <cmath>

#include "core/sample/cells.h"

namespace roguetail {
namespace {

constexpr Index kSmallestGroup = 8;  // enough for the deviance to be chi-squared

std::vector<double> negated(const Sample& sample) {
  std::vector<double> values;
  if (sample.table() != nullptr) return values;
  for (Index i = 0; i < sample.size(); ++i) {
    if (sample.observations().values[i] < 0) values.push_back(-sample.observations().values[i]);
  }
  return values;
}

}  // namespace

WholeSample::WholeSample(Sample& sample)
    : sample_(sample),
      negated_(negated(sample)),
      negative_({negated_.data(), length(negated_)}, sample.poller()) {
  sample_.sort_to(sample_.positive());
  negative_.sort_to(negative_.positive());
}

double WholeSample::operator()(Index rank) const {
  if (const Table* table = sample_.table()) {
    const Cell& row = table->row(rank);
    if (row.low == row.high || row.high == kInf) return row.value;
    if (row.low == -kInf) return row.high;
    const double share = (real(row.last - rank) + 0.5) / row.all().count;
    return row.low * (1 - share) + row.high * share;
  }
  if (rank <= sample_.positive()) return sample_.x(rank);
  const Index from_below = size() + 1 - rank;
  return from_below <= negative_.size() ? -negative_.x(from_below) : 0;
}

Index WholeSample::count_above(double value) const {
  Index above = 0;
  for (Index most = size(); above < most;) {
    const Index middle = (above + most + 1) / 2;
    if ((*this)(middle) > value) {
      above = middle;
    } else {
      most = middle - 1;
    }
  }
  return above;
}

Cell WholeSample::run(Index rank) const {
  if (const Table* table = sample_.table()) return table->row(rank);
  const double value = (*this)(rank);
  return {value, value, value, count_above(std::nextafter(value, -kInf)), {}, {}};
}

double WholeSample::upper() const {
  if (!sample_.has(kUpper)) return kInf;
  return upper_edge(sample_, find_grid(sample_, 0, sample_.positive()));
}

Groups make_groups(const WholeSample& x, double low, Index trim) {
  const Index n = x.size();
  Index last = x.count_above(low);
  // A threshold within a bin moves down to its edge.
  if (last > 0 && x.run(last).low < low) {
    low = x.run(last).low;
    last = x.run(last).last;
  }
  Groups groups;
  groups.upper = x.upper();
  groups.censored = trim > 0;
  if (trim < n) groups.largest = x.run(trim + 1).low;
  Index done = 0;
  const auto close = [&](Index rank, double edge) {
    groups.counts.push_back(real(rank - done));
    groups.edges.push_back(edge);
    done = rank;
  };
  const auto step = [&] {
    const Index from_bottom = std::max((n - done) / 3, n / 2000);
    return std::max(kSmallestGroup, std::min({done / 4, last / 40, from_bottom}));
  };
  for (Index wanted = std::max(trim, kSmallestGroup); wanted < last; wanted = done + step()) {
    const Cell run = x.run(wanted);
    const Index rank = run.last;
    if (rank + kSmallestGroup > last) break;
    // Below over-range readings, all that is known is that they exceed the largest finite one.
    const double below = x.run(rank + 1).high;
    const double above = run.low < kInf ? run.low : std::nextafter(below, kInf);
    close(rank, above / 2 + below / 2);
  }
  if (low > -kInf) close(last, low);
  groups.counts.push_back(real(n - done));
  std::reverse(groups.edges.begin(), groups.edges.end());
  std::reverse(groups.counts.begin(), groups.counts.end());
  return groups;
}

Groups split_top(Groups groups, const WholeSample& x, Index trim) {
  const Groups fine = make_groups(x, groups.edges.back(), trim);
  groups.counts.pop_back();
  groups.counts.insert(groups.counts.end(), fine.counts.begin() + 1, fine.counts.end());
  groups.edges.insert(groups.edges.end(), fine.edges.begin() + 1, fine.edges.end());
  groups.censored = fine.censored;
  return groups;
}

}  // namespace roguetail
