// The law that a fitted regression gives each of some rows.
#pragma once

#include <optional>

#include "core/regression/threshold.h"

namespace roguetail {

// A value for each LinearPart.
using Moves = std::array<double, 4>;

struct RowLaw {
  LawFamily family;
  double location;
  double scale;
  double shape;
  double log_rate;  // ln P(X > threshold)

  double threshold() const { return family.maxima ? -kInf : family.value(location); }
  // -ln P(X > x | X > threshold). Below the threshold, the formula goes on.
  double hazard(double x) const;
  double log_survival(double x) const { return std::min(0.0, log_rate - hazard(x)); }
  // On the family's axis.
  double along(double log_p) const;
  double quantile(double log_p) const { return family.value(along(log_p)); }
  // With errors of these sizes in its predictors.
  RowLaw moved(const Moves& by) const;
};

class RowLaws {
 public:
  // `fit` is a tail_regression's `model`. It and the rows must outlive this.
  RowLaws(const Record& fit, const Rows& rows, Poll poll);

  const Rows& rows() const { return rows_; }
  Poll poller() const { return poll_; }
  Index size() const { return rows_.size(); }
  RowLaw operator[](Index i) const;
  // The chance that a row is seen to exceed its threshold.
  double rate(Index i) const { return rates_[i]; }
  // A column for each LinearPart: what each of the fit's independent standard normal errors does to
  // it. `use` is "answers" or "parameters": see fit.h.
  Matrix loadings(Index i, const char* use) const;
  // The value of those errors about which the answers' intervals lie.
  const Column& middle() const { return fit_.column("middle"); }

 private:
  MatrixView columns(LinearPart part) const;

  const Record& fit_;
  const Rows& rows_;
  Poll poll_;
  std::optional<Matrix> curve_columns_;
  std::array<Column, 4> predictors_;
  Column rates_;
};

}  // namespace roguetail
