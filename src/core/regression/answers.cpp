#include "core/regression/answers.h"

#include "core/numerics/special.h"

namespace roguetail {
namespace {

// An interval is the range over the coefficients' confidence ellipsoid. Its extreme points are
// found for the quantiles at these hazards above the threshold, and serve for all between.
constexpr std::array<double, 7> kHazards{0.03, 0.25, 0.8, 2, 4, 8, 16};
constexpr int kTurns = 3;        // toward each extreme point
constexpr double kNudge = 1e-6;  // of a predictor, for a slope
// A row of a long record stands for this share of those above it.
constexpr double kThinning = 0.01;
constexpr double kSortingHazard = 4;  // the rows are ranked by their quantile there

// The same law, about 0 and in multiples of its scale, so that a difference keeps its digits.
Moves quantile_slopes(const RowLaw& law, double log_p) {
  const RowLaw plain{law.family, 0, 1, law.shape, law.log_rate};
  Moves slopes{1, 0, 0, 0};
  for (const LinearPart part : {kLogScale, kShape, kRate}) {
    Moves nudge{};
    nudge[part] = kNudge;
    slopes[part] = law.scale * (plain.moved(nudge).along(log_p) - plain.along(log_p)) / kNudge;
  }
  return slopes;
}

struct Member {
  RowLaw law;
  double share;
  Matrix loadings;
};

// Some rows, each with its share, at one value of the coefficients.
class Mixed {
 public:
  Mixed(const std::vector<Member>& members, const Matrix& errors) : members_(&members) {
    for (const Member& member : members) {
      const Column by = cross(member.loadings, errors).values;
      laws_.push_back(member.law.moved({by[0], by[1], by[2], by[3]}));
    }
  }

  // The probability of exceeding x, from all rows or from those whose threshold lies above it.
  double log_survival(double x, bool only_below = false) const {
    double total = -kInf;
    for (std::size_t i = 0; i < laws_.size(); ++i) {
      if (only_below && x >= laws_[i].threshold()) continue;
      total = log_sum(total, std::log((*members_)[i].share) + laws_[i].log_survival(x));
    }
    return std::min(0.0, total);
  }

  double quantile(double log_p) const {
    Bounds ends{kInf, -kInf};
    for (const RowLaw& law : laws_) {
      const double along = law.along(log_p);
      ends = {std::min(ends.low, along), std::max(ends.high, along)};
    }
    const LawFamily& family = laws_[0].family;
    const auto gap = [&](double t) {
      return std::max(-1e300, log_survival(family.value(t))) - log_p;
    };
    if (!(ends.low < ends.high && ends.high < kInf && gap(ends.high) < 0))
      return family.value(ends.high);
    return family.value(gap(ends.low) > 0 ? find_root(gap, ends.low, ends.high, 0) : ends.low);
  }

  // The direction of the errors in which the quantile x rises fastest. Each row counts by its
  // density.
  Matrix steepest(double x, double log_p) const {
    Matrix direction{(*members_)[0].loadings.rows, 1};
    for (std::size_t i = 0; i < laws_.size(); ++i) {
      const RowLaw& law = laws_[i];
      const double own = laws_.size() == 1 ? log_p : law.log_survival(x);
      const double density =
          (*members_)[i].share * std::exp(own - log_p) / (law.along(own - kNudge) - law.along(own));
      const Moves slopes = quantile_slopes(law, own);
      const double factor = laws_.size() == 1 ? 1 / law.scale : density;
      if (!(own < 0 && std::isfinite(factor * slopes[kShape]))) continue;
      direction.add(product((*members_)[i].loadings, {slopes.data(), 4, 1}), 0, 0, factor);
    }
    return direction;
  }

  double log_share() const {
    double total = 0;
    for (std::size_t i = 0; i < laws_.size(); ++i)
      total += (*members_)[i].share * std::exp(laws_[i].log_rate);
    return std::log(total);
  }

  double index() const {
    double most = -kInf;
    for (const RowLaw& law : laws_)
      most = std::max(most, law.family.logged ? law.scale : law.shape);
    return most;
  }

 private:
  const std::vector<Member>* members_;
  std::vector<RowLaw> laws_;
};

class RegressionTail final : public FittedTail {
 public:
  RegressionTail(std::vector<Member> members, const RowLaws& laws, double z)
      : members_(std::move(members)), poll_(laws.poller()) {
    cases_.emplace_back(members_, Matrix{members_[0].loadings.rows, 1});
    log_share = cases_[0].log_share();
    threshold = -kInf;
    for (const double hazard : kHazards) {
      for (const double radius : {-z, z})
        cases_.push_back(extreme(log_share - hazard, laws.middle(), radius));
    }
    index = over_cases([](const Mixed& each) { return each.index(); });
  }
  RegressionTail(const RegressionTail&) = delete;
  RegressionTail& operator=(const RegressionTail&) = delete;

  Band log_survival(double x) const override {
    if (!answers(x)) return {kNaN, kNaN, kNaN};
    return over_cases([x](const Mixed& each) { return each.log_survival(x); });
  }

  Band quantile(double log_p) const override {
    const Band band = over_cases([log_p](const Mixed& each) { return each.quantile(log_p); });
    return answers(band[0]) ? band : Band{kNaN, kNaN, kNaN};
  }

 private:
  // The law says nothing below a row's threshold, so most of the probability must be other rows'.
  bool answers(double x) const {
    return !(cases_[0].log_survival(x, true) > cases_[0].log_survival(x) - std::log(2.0));
  }

  // Where a rate reaches 1 the turns may swing, so the furthest is kept.
  Mixed extreme(double log_p, const Column& middle, double radius) const {
    Mixed at = cases_[0];
    double x = at.quantile(log_p);
    std::pair<double, Mixed> furthest{x, at};
    for (int turn = 0; turn < kTurns; ++turn) {
      Matrix errors = with_length(at.steepest(x, log_p), radius);
      errors.add(as_column(middle));
      at = Mixed(members_, errors);
      x = at.quantile(log_p);
      if (radius * (x - furthest.first) > 0) furthest = {x, at};
    }
    return furthest.second;
  }

  template <typename F>
  Band over_cases(const F& f) const {
    if (members_.size() > 1) poll_();
    Column values;
    for (const Mixed& each : cases_) values.push_back(f(each));
    return envelope(values);
  }

  std::vector<Member> members_;
  Poll poll_;
  std::vector<Mixed> cases_;  // the estimate, and then points on the ellipsoid
};

}  // namespace

std::unique_ptr<FittedTail> tail_of_row(const RowLaws& laws, Index row, double z) {
  return std::make_unique<RegressionTail>(
      std::vector<Member>{{laws[row], 1, laws.loadings(row, "answers")}}, laws, z);
}

// The rows with the heaviest tails are taken one by one, and the rest in ever longer runs.
std::unique_ptr<FittedTail> tail_of_all(const RowLaws& laws, double z) {
  const Index n = laws.size();
  double rate = 0;
  double total = 0;
  for (Index i = 0; i < n; ++i) {
    rate += laws.rows().weight(i) * std::exp(laws[i].log_rate);
    total += laws.rows().weight(i);
  }
  std::vector<std::pair<double, Index>> ranked(n);
  for (Index i = 0; i < n; ++i)
    ranked[i] = {-laws[i].along(std::log(rate / total) - kSortingHazard), i};
  laws.poller()();
  std::sort(ranked.begin(), ranked.end());
  std::vector<Member> members;
  const std::vector<Index> firsts = thinned_ranks(0, n, kThinning);
  for (std::size_t run = 0; run + 1 < firsts.size(); ++run) {
    double weight = 0;
    for (Index i = firsts[run]; i < firsts[run + 1]; ++i)
      weight += laws.rows().weight(ranked[i].second);
    const Index middle = ranked[(firsts[run] + firsts[run + 1]) / 2].second;
    members.push_back({laws[middle], weight / total, laws.loadings(middle, "answers")});
  }
  return std::make_unique<RegressionTail>(std::move(members), laws, z);
}

Record row_parameters(const RowLaws& laws, double z) {
  std::array<std::array<Column, 3>, 4> columns;
  for (Index i = 0; i < laws.size(); ++i) {
    if (i % 256 == 0) laws.poller()();
    const Matrix loadings = laws.loadings(i, "parameters");
    const Matrix covariance = cross(loadings, loadings);
    for (int end = 0; end < 3; ++end) {
      Moves by{};
      for (int b = 0; b < 4; ++b) by[b] = Band{0, -z, z}[end] * std::sqrt(covariance(b, b));
      const RowLaw law = laws[i].moved(by);
      const Moves values{law.family.value(law.location), law.scale, law.shape,
                         std::exp(law.log_rate)};
      for (int b = 0; b < 4; ++b) columns[b][end].push_back(values[b]);
    }
  }
  Record all;
  for (int b = 0; b < 4; ++b) {
    const auto& [estimate, low, high] = columns[b];
    all.set_part(kPartNames[b], {{"estimate", estimate}, {"conf_low", low}, {"conf_high", high}});
  }
  return all;
}

}  // namespace roguetail
