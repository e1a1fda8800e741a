// The spacings i (x(i) - x(i + 1)) do not depend on an offset. In an exponential tail they have one
// mean at every rank, and in a heavy one that mean goes as i^-gamma.
#include <cmath>

#include "core/checks/statistics.h"
#include "core/laws/pareto.h"
#include "core/numerics/special.h"
#include "core/sample/hazard.h"

namespace roguetail {
namespace {

// An offset shows within this many values, however short the fitted tail is.
constexpr Index kForOffset = 220;

// Such spacings sum to its exposure. Its `hazard` is -ln of its middle rank.
struct Group : Step {
  double hazard;
  Index last;
};

double hazard_of(double first, Index last) {
  return -std::log((first - 0.5) * (real(last) + 0.5)) / 2;
}

std::vector<Group> on_values(Sample& sample, Index trim, Index k) {
  std::vector<Group> groups;
  for (Index first = trim + 1; first <= k; first = groups.back().last + 1) {
    const Index last = std::min(k, first + (first - trim) / 6);
    const double count = real(last - first + 1);
    const double drop = (sample.x(first) - sample.x(last + 1)) / sample.x(trim + 1);
    groups.push_back(
        {{count, real(first + last) / 2 * drop, count}, hazard_of(real(first), last), last});
  }
  return groups;
}

std::vector<Group> on_cells(const Sample& sample, const Cells& cells, double unrecorded) {
  std::vector<Group> groups;
  for (Step step : steps(sample, cells, unrecorded)) {
    const Stretch& cell = cells.list[cells.first + groups.size()];
    if (step.drop > 0) {
      step.exposure *= (cell.high - cell.floor) / cells.list[cells.first].high / step.drop;
    }
    groups.push_back({step, 0, cell.last});
  }
  // With weights, censoring or a limit, ranks do not give the cumulative hazard.
  const std::vector<double> shares = survival(cells).share;
  const double hidden =
      unrecorded > 0 ? unrecorded / cells.tail().weight * shares[cells.end - 1] : 0;
  for (std::size_t i = 0, place = cells.first; i < groups.size(); ++i, ++place) {
    const double above = place > 0 ? shares[place - 1] : shares[0] / (2 * real(groups[0].last) + 1);
    groups[i].hazard = -std::log((above + hidden) * (shares[place] + hidden)) / 2;
  }
  return groups;
}

// The regression of the spacings on their cumulative hazards, below rank `after` and down to rank
// k.
class Regression {
 public:
  Regression(const std::vector<Group>& groups, Index after, Index k)
      : first_(std::find_if(groups.begin(), groups.end(),
                            [after](const Group& g) { return g.last > after; })),
        end_(first_) {
    for (; end_ != groups.end() && (end_ - first_ < 3 || (end_ - 1)->last < k); ++end_) {
      events_ += end_->events;
      centre_ += end_->events * end_->hazard;
    }
    centre_ /= events_;
    for (auto group = first_; group != end_; ++group) {
      variance_ += group->variance * square(group->hazard - centre_);
      information_ += group->events * square(group->hazard - centre_);
    }
  }

  // Standard normal at the true gamma, if that is zero.
  double score(double gamma) const {
    double total = 0;
    double moment = 0;
    for (auto group = first_; group != end_; ++group) {
      const double weight = group->exposure * std::exp(gamma * (centre_ - group->hazard));
      total += weight;
      moment += weight * (group->hazard - centre_);
    }
    return events_ * moment / total / std::sqrt(variance_);
  }

  Estimate estimate() const {
    constexpr double kMost = 20;
    if (!(score(0) > 0 && score(kMost) < 0)) return {kNaN, kNaN};
    const double gamma = find_root([this](double at) { return score(at); }, 0, kMost, 1e-3);
    return {gamma, (1 + gamma) * std::sqrt(variance_) / information_};
  }

 private:
  std::vector<Group>::const_iterator first_;
  std::vector<Group>::const_iterator end_;
  double events_ = 0;
  double centre_ = 0;
  double variance_ = 0;
  double information_ = 0;
};

}  // namespace

void add_excesses(Record& out, Sample& sample, const Cells* cells, double gamma, Index trim,
                  Index k, Index last_rank) {
  // A chosen tail is often too short to tell, so the top fifth of the positive values is asked too.
  const Index wide = std::max(k, trim + (sample.positive() - trim) / 5);
  const Index shifted = std::max(k, trim + kForOffset);
  const std::vector<Group> groups =
      cells != nullptr ? on_cells(sample, *cells, unrecorded_weight(sample, *cells, 1 / gamma))
                       : on_values(sample, trim, std::min(std::max(wide, shifted), last_rank - 1));
  out.set("heaviness",
          std::fmax(Regression(groups, 0, k).score(0), Regression(groups, 0, wide).score(0)));
  const Estimate all = Regression(groups, 0, shifted).estimate();
  out.set("shift_free", {all.gamma, all.se});
  const Gap gap = widest_gap(sample, cells, trim, k);
  if (gap.rank == 0) return;
  out.set("outliers", real(gap.rank));
  out.set("outlier_gap", gap.surprise);
  const Estimate rest = Regression(groups, gap.rank + (gap.rank - trim) / 6, shifted).estimate();
  out.set("below_outliers", {rest.gamma, rest.se});
}

}  // namespace roguetail
