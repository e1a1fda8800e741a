#include "core/model/groups.h"

#include <cmath>

namespace roguetail {
namespace {

constexpr Index kSmallestGroup = 8;  // enough for the deviance to be chi-squared

std::vector<double> negated(const Sample& sample) {
  std::vector<double> values;
  for (Index i = 0; i < sample.size(); ++i) {
    if (sample.data()[i] < 0) values.push_back(-sample.data()[i]);
  }
  return values;
}

}  // namespace

WholeSample::WholeSample(Sample& sample)
    : sample_(sample),
      negated_(negated(sample)),
      negative_(negated_.data(), length(negated_), sample.poller()) {
  sample_.sort_to(sample_.positive());
  negative_.sort_to(negative_.positive());
}

double WholeSample::operator()(Index rank) const {
  if (rank <= sample_.positive()) return sample_.x(rank);
  const Index from_below = size() + 1 - rank;
  return from_below <= negative_.size() ? -negative_.x(from_below) : 0;
}

Index WholeSample::count_above(double level) const {
  Index above = 0;
  for (Index most = size(); above < most;) {
    const Index middle = (above + most + 1) / 2;
    if ((*this)(middle) > level) {
      above = middle;
    } else {
      most = middle - 1;
    }
  }
  return above;
}

Groups make_groups(const WholeSample& x, double low, Index trim) {
  const Index n = x.size();
  const Index last = x.count_above(low);
  Groups groups;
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
    const Index rank = x.count_above(std::nextafter(x(wanted), -kInf));
    if (rank + kSmallestGroup > last) break;
    // Below over-range readings, all that is known is that they exceed the largest finite one.
    const double above = x(rank) < kInf ? x(rank) : std::nextafter(x(rank + 1), kInf);
    close(rank, above / 2 + x(rank + 1) / 2);
  }
  if (low > -kInf) close(last, low);
  groups.counts.push_back(real(n - done));
  std::reverse(groups.edges.begin(), groups.edges.end());
  std::reverse(groups.counts.begin(), groups.counts.end());
  return groups;
}

}  // namespace roguetail
