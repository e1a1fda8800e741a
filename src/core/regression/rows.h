// The data of a regression, which R owns. R/regression-rows.R makes them.
#pragma once

#include <array>

#include "core/numerics/matrix.h"
#include "core/sample/grid.h"

namespace roguetail {

// All three laws are the generalised Pareto one, with a location, a scale and a shape. A power law
// is that of ln x with a shape of 0, and its gamma is the scale. A law of maxima has it for the
// mean number of events above a value.
struct LawFamily {
  bool logged = false;
  bool maxima = false;

  static LawFamily named(const std::string& law) { return {law == "pareto", law == "gev"}; }
  // To the axis on which the law has its location and scale, and back.
  double along(double x) const { return !logged ? x : x > 0 ? std::log(x) : -kInf; }
  double value(double t) const { return logged ? std::exp(t) : t; }
};

// The linear predictors: the location, ln(scale), the shape, and the log-odds of an exceedance.
enum LinearPart { kLocation, kLogScale, kShape, kRate };
inline constexpr std::array<const char*, 4> kPartNames{"location", "scale", "shape", "rate"};

inline Error past_range() {
  return {"estimate",
          "The regression's parameters run past the range of numbers. Rescale the response and the "
          "covariates, and keep `newdata` near the data."};
}

struct DesignMatrix {
  MatrixView columns;
  const double* offsets = nullptr;

  double offset(Index i) const { return offsets != nullptr ? offsets[i] : 0; }
};

// Null means absent. Rows that are only asked about have no values.
struct Rows {
  LawFamily family;
  MatrixView covariates;  // a constant, and every other column and offset of the designs
  std::array<DesignMatrix, 3> designs;
  const double* values = nullptr;
  const double* weights = nullptr;
  const int* flags = nullptr;  // of censoring
  const double* thresholds = nullptr;
  double limit = kInf;  // a larger value is trimmed: all that is known is that it exceeds this
  Grid grid;
  bool ranges = false;  // whether the likelihood takes a value for its step of the grid

  Index size() const { return covariates.rows; }
  double weight(Index i) const { return weights != nullptr ? weights[i] : 1; }
  bool censored(Index i) const { return values[i] > limit || (flags != nullptr && flags[i] != 0); }
  double reached(Index i) const { return std::min(values[i], limit); }
  // The true value above which a row is seen to exceed its threshold.
  double edge(Index i) const {
    const double halfway = ranges ? grid.halfway_above(thresholds[i]) : thresholds[i];
    return family.logged && halfway <= 0 ? thresholds[i] : halfway;
  }
  bool exceeds(Index i) const { return family.maxima || reached(i) > edge(i); }
  // Whether it is censored too low to tell if it exceeds its threshold.
  bool undecided(Index i) const { return censored(i) && !exceeds(i); }

  // The values that a row stands for, on the side of its threshold that it lies on.
  Bounds cell(Index i, bool as_range) const {
    const double half = as_range ? grid.step / 2 : 0;
    Bounds ends{values[i] > limit ? limit + half : values[i] - half,
                censored(i) ? kInf : values[i] + half};
    if (!family.maxima && exceeds(i)) ends.low = std::max(ends.low, edge(i));
    return ends;
  }
};

}  // namespace roguetail
