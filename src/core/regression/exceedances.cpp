#include "core/regression/exceedances.h"

#include "core/laws/gpd_form.h"
#include "core/numerics/special.h"

namespace roguetail {
namespace {

constexpr double kTolerance = 1e-11;  // in log-likelihood
constexpr double kPenalty = 100;      // for each row, on the square of its shape's shortfall
constexpr double kFirstShape = 0.1;
constexpr double kNarrow = 1e-7;  // in scales: the difference across less is mostly rounding
constexpr double kSureOdds = 30;  // the logarithm, for rows that all exceed their threshold

bool is_narrow(const Bounds& cell) { return cell.high - cell.low <= kNarrow; }

// The log-likelihood of one cell.
Jet cell_term(bool maxima, const Bounds& cell, const Jet& location, const Jet& log_scale,
              const Jet& shape) {
  const Jet rate = exp(-log_scale);
  const auto form = [&](double at) { return GpdForm(shape, (-location + at) * rate); };
  if (is_narrow(cell)) {
    const GpdForm law = form(cell.low);
    const Jet density = law.log_density(1) - log_scale;
    return maxima ? density - exp(law.log_survival(1)) : density;
  }
  const auto log_above = [&](double at) {
    return at < kInf ? form(at).log_survival(1) : Jet{-kInf};
  };
  if (!maxima) return log_between(log_above(cell.low), log_above(cell.high));
  const auto log_below = [&](double at) {
    const Jet events = log_above(at);
    return events.value == -kInf && at < location.value ? events : -exp(events);
  };
  return log_between(log_below(cell.high), log_below(cell.low));
}

double shape_penalty(double shape) { return kPenalty * square(std::min(0.0, shape - kLeastShape)); }

std::vector<Index> exceeding(const Rows& rows) {
  std::vector<Index> used;
  for (Index i = 0; i < rows.size(); ++i) {
    if (rows.exceeds(i)) used.push_back(i);
  }
  return used;
}

Column centres_of(const Rows& rows, const std::vector<Index>& used, Poll poll) {
  if (rows.family.maxima) {
    return fit_curve(rows, rows.size() / 2, nullptr, poll).heights(rows.covariates, poll);
  }
  Column centres;
  centres.reserve(used.size());
  for (const Index i : used) centres.push_back(rows.family.along(rows.thresholds[i]));
  return centres;
}

// ln of each value's distance from its centre. One that lies on it takes the mean of the others.
Column log_distances(const Rows& rows, const std::vector<Index>& used, const Column& centres) {
  Column logs(used.size());
  double sum = 0;
  double count = 0;
  for (std::size_t i = 0; i < used.size(); ++i) {
    logs[i] = std::log(std::abs(rows.family.along(rows.reached(used[i])) - centres[i]));
    sum += std::isfinite(logs[i]) ? logs[i] : 0;
    count += std::isfinite(logs[i]) ? 1 : 0;
  }
  for (double& each : logs) each = std::isfinite(each) ? each : sum / std::max(1.0, count);
  return logs;
}

double mean_of(const Column& values) {
  double sum = 0;
  for (const double value : values) sum += value;
  return sum / real(length(values));
}

double effective_weight(const Rows& rows, const std::vector<Index>& used) {
  Mass mass;
  for (const Index i : used) mass += {1, rows.weight(i), square(rows.weight(i))};
  return mass.squares / mass.weight;
}

// They are worked out at the mean `rate`.
Column edge_offsets(const Rows& rows, const TailPart& tail, double rate) {
  const Column shapes = tail.fitted(kShape);
  Column offsets = tail.fitted(kLogScale);
  const auto odds = [](double log_p) {
    return std::clamp(log_p - log_complement(std::min(0.0, log_p)), -kSureOdds, kSureOdds);
  };
  for (Index i = 0; i < rows.size(); ++i) {
    const double excess = rows.family.along(rows.edge(i)) - rows.family.along(rows.thresholds[i]);
    const double hazard = gpd_hazard(shapes[i], excess / std::exp(offsets[i]));
    offsets[i] = odds(std::log(rate) - hazard) - odds(std::log(rate));
  }
  return offsets;
}

std::vector<Predictor> rate_predictor(const Rows& rows, const ThresholdCurve* curve, Poll poll) {
  std::vector<Predictor> one;
  if (curve == nullptr) {
    one.emplace_back(rows.covariates, Column(), poll);
  } else {
    one.emplace_back(curve->columns(rows.covariates, poll), Column(), poll, kSameColumn);
  }
  return one;
}

}  // namespace

TailPart::TailPart(const Rows& rows, Poll poll)
    : rows_(rows),
      poll_(poll),
      used_(exceeding(rows)),
      centres_(centres_of(rows, used_, poll)),
      unit_(std::exp(mean_of(log_distances(rows, used_, centres_)))),
      weight_unit_(effective_weight(rows, used_)),
      likelihood_(
          predictors(), [this](Index i, const Triple& at) { return term(i, at); }, poll) {
  // An excess is taken first, so that a large offset costs no digits.
  for (Index i = 0; i < length(used_); ++i) {
    const auto [low, high] = rows.cell(used_[i], rows.ranges);
    const auto along = [&](double x) { return (rows.family.along(x) - centres_[i]) / unit_; };
    cells_.push_back({along(low), along(high)});
    if (rows.ranges && !rows.family.maxima) edges_.push_back(along(rows.edge(used_[i])));
  }
  // A wide enough scale makes every value likely. In this unit a row's term is a few at the
  // maximum.
  constexpr double kHopeless = 1e3;
  constexpr int kMostLifts = 40;
  for (int lift = 0; lift < kMostLifts && !(optimum_.value > -kHopeless * real(length(used_)));
       ++lift) {
    optimum_ = likelihood_.maximise(start(lift), kTolerance);
  }
}

std::vector<Predictor> TailPart::predictors() const {
  std::vector<Predictor> all;
  for (const LinearPart part : {kLocation, kLogScale, kShape}) {
    const DesignMatrix& design = rows_.designs[part];
    Column offsets(used_.size());
    for (std::size_t i = 0; i < used_.size(); ++i) {
      offsets[i] = design.offset(used_[i]);
      if (part == kLocation)
        offsets[i] = rows_.family.maxima ? (offsets[i] - centres_[i]) / unit_ : 0;
      if (part == kLogScale) offsets[i] -= std::log(unit_);
    }
    all.emplace_back(picked_rows(design.columns, used_), std::move(offsets), poll_);
  }
  return all;
}

Column TailPart::start(double lift) const {
  Column all;
  for (const LinearPart part : {kLocation, kLogScale, kShape}) {
    const Predictor& predictor = likelihood_.predictor(part);
    Column target =
        part == kLogScale ? log_distances(rows_, used_, centres_) : Column(used_.size());
    const double constant = part == kLogScale ? lift + 0.5 - std::log(unit_)
                            : part == kShape  ? kFirstShape
                                              : 0;
    for (std::size_t i = 0; i < target.size(); ++i) target[i] += constant - predictor.offset[i];
    for (const double each : predictor.project(target)) all.push_back(each);
  }
  return all;
}

// A Jet has two directions, so a law with a free location takes each pair of predictors in turn.
RowTerm TailPart::term(Index i, const Triple& at) const {
  const double weight = rows_.weight(used_[i]) / weight_unit_;
  RowTerm out;
  const auto along = [&](LinearPart first, LinearPart second) {
    const auto seed = [&](LinearPart part) {
      return Jet{at[part], part == first ? 1.0 : 0.0, part == second ? 1.0 : 0.0};
    };
    const Jet shape = seed(kShape);
    const auto of = [&](const Bounds& cell) {
      return cell_term(rows_.family.maxima, cell, seed(kLocation), seed(kLogScale), shape);
    };
    Jet jet = edges_.empty() ? of(cells_[i]) : of(cells_[i]) - of({edges_[i], kInf});
    if (shape.value < kLeastShape)
      jet = jet - (shape - kLeastShape) * (shape - kLeastShape) * kPenalty;
    jet = jet * weight;
    out.value = jet.value;
    out.slope[first] = jet.a;
    out.slope[second] = jet.b;
    out.curvature[first][first] = jet.aa;
    out.curvature[second][first] = jet.ab;
    out.curvature[second][second] = jet.bb;
  };
  along(kLogScale, kShape);
  if (rows_.family.maxima) {
    along(kLocation, kLogScale);
    along(kLocation, kShape);
  }
  return out;
}

Column TailPart::fitted(LinearPart part) const {
  const Predictor& predictor = likelihood_.predictor(part);
  const MatrixView own =
      as_column(optimum_.coefficients).some_rows(likelihood_.first_of(part), predictor.size());
  const DesignMatrix& design = rows_.designs[part];
  Column values = long_product(design.columns, product(predictor.map, own), poll_).values;
  for (Index i = 0; i < rows_.size(); ++i) values[i] += design.offset(i);
  return values;
}

double TailPart::log_likelihood() const {
  const Column shapes = fitted(kShape);
  double total = optimum_.value;
  for (std::size_t i = 0; i < used_.size(); ++i) {
    double constant = shape_penalty(shapes[used_[i]]);
    if (is_narrow(cells_[i])) {
      constant += (rows_.ranges ? std::log(rows_.grid.step) : 0) - std::log(unit_) -
                  (rows_.family.logged ? std::log(rows_.values[used_[i]]) : 0);
    }
    total += rows_.weight(used_[i]) / weight_unit_ * constant;
  }
  return total;
}

RatePart::RatePart(const Rows& rows, const ThresholdCurve* curve, const TailPart& tail, Poll poll)
    : chances_(chances_above(rows, curve, poll)),
      likelihood_(
          rate_predictor(rows, curve, poll),
          [this, &rows, unit = tail.weight_unit()](Index i, const Triple& at) {
            const double weight = rows.weight(i) / unit;
            return logistic_term(at[0] + (offsets_.empty() ? 0 : offsets_[i]), weight * chances_[i],
                                 weight);
          },
          poll) {
  double above = 0;
  double below = 0;
  double seen = 0;
  for (Index i = 0; i < rows.size(); ++i) {
    above += rows.weight(i) * chances_[i];
    below += rows.weight(i) * (1 - chances_[i]);
    seen += rows.exceeds(i) ? rows.weight(i) : 0;
  }
  unseen_factor_ = above / seen;
  if (rows.ranges) offsets_ = edge_offsets(rows, tail, above / (above + below));
  const double odds = std::min(kSureOdds, std::log(above / below));
  optimum_ =
      likelihood_.maximise(likelihood_.predictor(0).project(Column(rows.size(), odds)), kTolerance);
}

}  // namespace roguetail
