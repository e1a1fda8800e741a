#include "core/regression/threshold.h"

#include "core/regression/linear_likelihood.h"

namespace roguetail {
namespace {

constexpr int kMostRounds = 10;
constexpr double kSettled = 0.1;  // a root mean square change of ln(spread) that needs no more
// A row on the curve has no distance from it, so this share of its last spread is added.
constexpr double kLeastDistance = 0.05;
// The check function is smoothed over a share of the gap from 0.8 to 1.25 times the count. A wider
// band would tie the curve's error to that of the tail's scale, and they are taken as independent.
// Where ties leave no gap, a share of the spread serves.
constexpr double kCountRatio = 1.25;
constexpr double kBandwidth = 1.0 / 12;
constexpr double kLeastBandwidth = 0.02;
constexpr double kFurthest = 1e4;         // in bandwidths: further values only have a side
constexpr double kCurveTolerance = 0.02;  // in log-likelihood, far below the curve's own error
constexpr double kHuge = 1e100;

Column reached_along(const Rows& rows) {
  Column along(rows.size());
  for (Index i = 0; i < rows.size(); ++i) along[i] = rows.family.along(rows.reached(i));
  return along;
}

// Values with the rows' weights and flags, and Kaplan and Meier's estimate of their law.
class Ranked {
 public:
  Ranked(const Rows& rows, Column values, Poll poll)
      : values_(bounded(std::move(values))),
        flags_(flags_of(rows)),
        sample_({values_.data(), rows.size(), nullptr, nullptr, rows.weights,
                 flags_.empty() ? nullptr : flags_.data()},
                poll, true) {
    if (sample_.table() != nullptr) shares_ = sample_.table()->shares_above();
  }

  double operator[](Index row) const { return values_[row]; }
  double at_rank(double rank) {
    return sample_.value(std::clamp<Index>(static_cast<Index>(rank), 1, sample_.ranked()));
  }
  double share_above(double value) const {
    const Index rank = sample_.count_above(value);
    if (shares_.empty() || rank == sample_.size()) return real(rank) / real(sample_.size());
    return shares_[sample_.table()->place(rank + 1)];
  }
  // A value that parts this many from the rest, or fewer if they are tied. It lies well between
  // two values, so that rounding decides nothing.
  double parting(Index count) {
    const double below = at_rank(real(count + 1));
    const double tied = 1e-9 * (1 + std::abs(below));
    const Index above = sample_.count_above(below + tied);
    return above > 0 ? below / 2 + at_rank(real(above)) / 2 : below + tied;
  }

 private:
  static Column bounded(Column values) {
    for (double& value : values) {
      if (std::isnan(value)) throw past_range();
      value = std::clamp(value, -kHuge, kHuge);
    }
    return values;
  }
  static std::vector<int> flags_of(const Rows& rows) {
    std::vector<int> flags(rows.flags != nullptr || rows.limit < kInf ? rows.size() : 0);
    for (Index i = 0; i < length(flags); ++i) flags[i] = rows.censored(i) ? 1 : 0;
    return flags;
  }

  Column values_;
  std::vector<int> flags_;
  Sample sample_;
  Column shares_;
};

Column standardised(Column along, const Column& heights, const Column& spreads) {
  for (Index i = 0; i < length(along); ++i) along[i] = (along[i] - heights[i]) / spreads[i];
  return along;
}

ThresholdCurve flat_curve(const Rows& rows, Column along, Index count,
                          const Predictor& covariates) {
  const auto middle = along.end() - std::min(count + 1, rows.size());
  std::nth_element(along.begin(), middle, along.end());
  ThresholdCurve curve{*middle, {}, Column(2 * rows.covariates.columns, 0.0)};
  double logs = 0;
  double apart = 0;
  for (const double t : along) {
    if (t == curve.centre || std::isinf(t)) continue;
    logs += std::log(std::abs(t - curve.centre));
    apart += 1;
  }
  curve.spread =
      covariates.raw(covariates.project(Column(rows.size(), logs / std::max(1.0, apart))));
  return curve;
}

// Regresses the logarithm of the rows' distance from the curve, and returns how far that moved it.
double refit_spread(const Column& along, const Column& heights, const Predictor& covariates,
                    const Column& spreads, ThresholdCurve& curve) {
  Column changes(along.size());
  for (std::size_t i = 0; i < along.size(); ++i) {
    const double distance = std::abs(along[i] - heights[i]) / spreads[i];
    changes[i] = distance < kInf ? std::log(distance + kLeastDistance) : 0;
  }
  const Column change = covariates.project(changes);
  const Column raw = covariates.raw(change);
  for (std::size_t j = 0; j < raw.size(); ++j) curve.spread[j] += raw[j];
  return norm(as_column(change));
}

// A smoothed check function is a logistic regression's term, with the share for every response. A
// censored row has its chance of lying above the curve, wherever that moves.
void refit_heights(const Rows& rows, const Column& along, const Column& heights,
                   const Column& spreads, Index count, ThresholdCurve& curve, Poll poll) {
  const Index n = rows.size();
  Predictor basis(curve.columns(rows.covariates, poll), {}, poll, kSameColumn);
  Column current(n);
  for (Index i = 0; i < n; ++i) current[i] = (heights[i] - curve.centre) / spreads[i];
  Column coefficients = basis.project(current);
  const auto residuals = [&](const Predictor& in) {
    Column found = long_product(in.columns, as_column(coefficients), poll).values;
    for (Index i = 0; i < n; ++i) found[i] = (along[i] - curve.centre) / spreads[i] - found[i];
    return found;
  };
  const Column constant = basis.project(Column(n, 1.0));
  const auto move = [&](const Column& by, double factor) {
    for (std::size_t j = 0; j < by.size(); ++j) coefficients[j] += factor * by[j];
  };

  Ranked before(rows, residuals(basis), poll);
  const double edge = before.parting(count);
  const double share = before.share_above(edge);
  const double gap =
      before.at_rank(real(count) / kCountRatio) - before.at_rank(real(count) * kCountRatio + 1);
  const double bandwidth = std::max(kLeastBandwidth, kBandwidth * gap);
  move(constant, edge);
  basis.offset.resize(n);
  Column chances(n, kNaN);
  double total = 0;
  for (Index i = 0; i < n; ++i) {
    basis.offset[i] = std::clamp((before[i] - edge) / bandwidth, -kFurthest, kFurthest);
    if (rows.censored(i) && before[i] <= edge) chances[i] = share / before.share_above(before[i]);
    total += rows.weight(i);
  }
  const auto term = [&](Index i, const Triple& eta) {
    const double weight = rows.weight(i) * real(n) / total;
    return std::isnan(chances[i]) ? logistic_term(eta[0], weight * share, weight)
                                  : logistic_term(eta[0], weight * (share - chances[i]), 0);
  };
  std::vector<Predictor> one;
  one.push_back(std::move(basis));
  const LinearLikelihood check(std::move(one), term, poll);
  move(check.maximise(Column(check.size(), 0.0), kCurveTolerance).coefficients, -bandwidth);
  move(constant, Ranked(rows, residuals(check.predictor(0)), poll).parting(count));
  curve.coefficients = check.predictor(0).raw(coefficients);
}

}  // namespace

ThresholdCurve ThresholdCurve::of(const Record& record) {
  return {record.get("centre"), record.column("spread"), record.column("coefficients")};
}

Record ThresholdCurve::record() const {
  return {{"centre", {centre}}, {"spread", spread}, {"coefficients", coefficients}};
}

Column ThresholdCurve::spreads(MatrixView covariates, Poll poll) const {
  Column found = long_product(covariates, as_column(spread), poll).values;
  for (double& each : found) each = std::exp(each);
  return found;
}

Matrix ThresholdCurve::columns(MatrixView covariates, Poll poll) const {
  const Column divisors = spreads(covariates, poll);
  Matrix all{covariates.rows, 2 * covariates.columns};
  for (Index j = 0; j < covariates.columns; ++j) {
    poll();
    for (Index i = 0; i < all.rows; ++i) all(i, j) = covariates(i, j) / divisors[i];
    all.add(covariates.some_columns(j, 1), 0, covariates.columns + j);
  }
  return all;
}

Column ThresholdCurve::heights(MatrixView covariates, Poll poll) const {
  const Matrix parts = long_product(covariates, {coefficients.data(), covariates.columns, 2}, poll);
  Column found = spreads(covariates, poll);
  for (Index i = 0; i < parts.rows; ++i) found[i] = centre + parts(i, 0) + found[i] * parts(i, 1);
  return found;
}

ThresholdCurve fit_curve(const Rows& rows, Index count, const ThresholdCurve* near, Poll poll) {
  const Column along = reached_along(rows);
  const Predictor covariates(rows.covariates, {}, poll);
  ThresholdCurve curve = near != nullptr ? *near : flat_curve(rows, along, count, covariates);
  Column spreads = curve.spreads(rows.covariates, poll);
  for (int round = 0; round < kMostRounds; ++round) {
    const Column heights = curve.heights(rows.covariates, poll);
    ThresholdCurve next = curve;
    const double change = refit_spread(along, heights, covariates, spreads, next);
    if (round > 0 && change < kSettled) break;
    curve = std::move(next);
    spreads = curve.spreads(rows.covariates, poll);
    refit_heights(rows, along, heights, spreads, count, curve, poll);
  }
  return curve;
}

Column thresholds_on(const ThresholdCurve& curve, const Rows& rows, double floor, Poll poll) {
  Column found = curve.heights(rows.covariates, poll);
  for (double& each : found) each = std::max(floor, rows.family.value(each));
  return found;
}

// Standardised by any curve of the body, the rows have about one law.
Column chances_above(const Rows& rows, const ThresholdCurve* curve, Poll poll) {
  Column chances(rows.size());
  bool undecided = false;
  double exceedances = 0;
  for (Index i = 0; i < rows.size(); ++i) {
    exceedances += chances[i] = rows.exceeds(i) ? 1 : 0;
    undecided = undecided || rows.undecided(i);
  }
  if (!undecided) return chances;
  const ThresholdCurve body =
      curve != nullptr ? *curve : fit_curve(rows, static_cast<Index>(exceedances), nullptr, poll);
  const Column heights = body.heights(rows.covariates, poll);
  const Column spreads = body.spreads(rows.covariates, poll);
  const Ranked ranked(rows, standardised(reached_along(rows), heights, spreads), poll);
  for (Index i = 0; i < rows.size(); ++i) {
    if (!rows.undecided(i)) continue;
    const double threshold = (rows.family.along(rows.edge(i)) - heights[i]) / spreads[i];
    chances[i] = std::min(1.0, ranked.share_above(threshold) / ranked.share_above(ranked[i]));
  }
  return chances;
}

}  // namespace roguetail
