#include "core/regression/row_laws.h"

#include "core/laws/gpd_form.h"
#include "core/numerics/special.h"
#include "core/regression/exceedances.h"

namespace roguetail {

double RowLaw::hazard(double x) const {
  const double events = gpd_hazard(shape, (family.along(x) - location) / scale);
  return family.maxima ? -log_any_event(-events) : events;
}

double RowLaw::along(double log_p) const {
  return location +
         scale * gpd_excess(shape, family.maxima ? -log_mean_events(log_p) : log_rate - log_p);
}

// The shape's error grows as 1 + shape, so it is its logarithm that is near normal. The rate moves
// on the scale of its logarithm too, where the log-odds of a rate near 1 may be anything.
RowLaw RowLaw::moved(const Moves& by) const {
  const double room = 1 + std::max(kLeastShape, shape);
  return {family, location + by[kLocation], scale * std::exp(by[kLogScale]),
          shape + room * std::expm1(by[kShape] / room),
          std::min(0.0, log_rate - by[kRate] * std::expm1(log_rate))};
}

RowLaws::RowLaws(const Record& fit, const Rows& rows, Poll poll)
    : fit_(fit), rows_(rows), poll_(poll) {
  if (fit.part("curve").has("centre")) {
    curve_columns_ = ThresholdCurve::of(fit.part("curve")).columns(rows.covariates, poll);
  }
  for (const LinearPart part : {kLocation, kLogScale, kShape, kRate}) {
    if (part == kRate && rows.family.maxima) continue;
    const Column& coefficients = fit.part(kPartNames[part]).column("coefficients");
    if (length(coefficients) != columns(part).columns) {
      throw Error("data", "This regression's coefficients do not match its terms. Fit it again.");
    }
    predictors_[part] = long_product(columns(part), as_column(coefficients), poll).values;
  }
  for (Index i = 0; i < size(); ++i) {
    poll_in_loop(poll, i);
    const RowLaw law = (*this)[i];
    if (!(law.scale > 0 && std::isfinite(law.location + law.scale + law.shape + law.log_rate))) {
      throw past_range();
    }
    const bool on_grid = rows.ranges && !rows.family.maxima;
    rates_.push_back(std::exp(on_grid ? law.log_survival(rows.edge(i)) : law.log_rate));
  }
}

MatrixView RowLaws::columns(LinearPart part) const {
  if (part != kRate) return rows_.designs[part].columns;
  return curve_columns_ ? curve_columns_->view() : rows_.covariates;
}

RowLaw RowLaws::operator[](Index i) const {
  const auto at = [&](LinearPart part) {
    return predictors_[part][i] + rows_.designs[part].offset(i);
  };
  const bool maxima = rows_.family.maxima;
  return {rows_.family, maxima ? at(kLocation) : rows_.family.along(rows_.thresholds[i]),
          std::exp(at(kLogScale)), at(kShape), maxima ? 0 : -log_sum(0, -predictors_[kRate][i])};
}

Matrix RowLaws::loadings(Index i, const char* use) const {
  const auto errors = static_cast<Index>(fit_.get("errors"));
  Matrix all{errors, 4};
  for (const LinearPart part : {kLocation, kLogScale, kShape, kRate}) {
    if (predictors_[part].empty()) continue;
    const MatrixView row = columns(part).some_rows(i, 1);
    const Column& stored = fit_.part(kPartNames[part]).column(use);
    all.add(transposed(product(row, {stored.data(), row.columns, errors})), 0, part);
  }
  return all;
}

}  // namespace roguetail
