#include "core/regression/fit.h"

#include <optional>

#include "core/regression/exceedances.h"

namespace roguetail {
namespace {

Matrix root_of(const Matrix& symmetric) {
  return spectral(symmetric, [](double value) { return std::sqrt(std::max(0.0, value)); });
}

// The tail's coefficients and then the rate's, as one estimate.
class Joint {
 public:
  Joint(const Rows& rows, const TailPart& tail, const RatePart* rate)
      : rows_(rows), tail_(tail), rate_(rate), information_{size(), size()} {
    information_.add(tail.optimum().information);
    if (rate != nullptr) information_.add(rate->optimum().information, tail_size(), tail_size());
    // Away from a maximum it may not be positive.
    inverse_ = inverse_information(information_);
    information_ = inverse_information(inverse_);
  }

  Index tail_size() const { return tail_.likelihood().size(); }
  Index size() const { return tail_size() + (rate_ != nullptr ? rate_->likelihood().size() : 0); }

  // The trace of the information times a covariance of the tail's coefficients.
  double degrees(const Matrix& covariance) const {
    const auto block = [&](MatrixView a) {
      return a.some_rows(0, tail_size()).some_columns(0, tail_size());
    };
    return trace_of_product(block(information_), block(covariance));
  }

  // The variance of the score in one direction, over that of independent rows.
  double inflation(const Matrix& covariance, const Matrix& direction) const {
    const Matrix along = product(information_, direction);
    const double plain = cross(direction, along).values[0];
    return plain > 0 ? cross(along, product(covariance, along)).values[0] / plain : 1;
  }

  Matrix covariance(const int* stretches) const {
    Matrix scores = information_;
    if (rows_.weights != nullptr || stretches != nullptr) scores = score_covariance(stretches);
    Matrix found = sandwich(inverse_, scores);
    for (Index j = tail_size(); j < size(); ++j) {
      for (Index i = tail_size(); i < size(); ++i) found(i, j) *= rate_->unseen_factor();
    }
    return found;
  }

 private:
  // Weights take the scores' own variance. Clusters raise that by the ratio of the variance of
  // their sums over stretches to it, in each direction where that is above 1.
  Matrix score_covariance(const int* stretches) const {
    // Fitted rows have smaller scores than true ones, by about this much.
    Matrix apart{size(), size()};
    apart.add(information_, 0, 0, real(tail_size()) / real(length(tail_.used())));
    Matrix together = apart;
    Matrix sums{
        stretches != nullptr ? 1 + *std::max_element(stretches, stretches + rows_.size()) : 0,
        size()};
    const auto gather = [&](const auto& part, Index place, const auto& row_of) {
      part.likelihood().for_scores(
          part.optimum().coefficients, [&](Index first, const Matrix& scores) {
            apart.add(cross(scores, scores), place, place);
            for (Index j = 0; stretches != nullptr && j < scores.columns; ++j) {
              for (Index i = 0; i < scores.rows; ++i) {
                sums(stretches[row_of(first + i)], place + j) += scores(i, j);
              }
            }
          });
    };
    gather(tail_, 0, [this](Index i) { return tail_.used()[i]; });
    if (rate_ != nullptr) gather(*rate_, tail_size(), [](Index i) { return i; });
    if (stretches == nullptr) return apart;
    together.add(cross(sums, sums));
    const Matrix effect = spectral(sandwich(root_of(inverse_information(apart)), together),
                                   [](double ratio) { return std::max(1.0, ratio); });
    return sandwich(root_of(rows_.weights != nullptr ? apart : information_), effect);
  }

  const Rows& rows_;
  const TailPart& tail_;
  const RatePart* rate_;
  Matrix information_;
  Matrix inverse_;
};

// The move of all `size` coefficients that raises one predictor by 1. Its product with them is that
// predictor's mean.
Matrix constant_of(const Predictor& predictor, Index first, Index size) {
  Matrix move{size, 1};
  move.add(as_column(predictor.project(Column(predictor.columns.rows, 1.0))), first);
  return move;
}

// Multiplies the variance of a `mean`, and moves the other coefficients as they go with it.
Matrix with_bias(Matrix covariance, const Matrix& mean, double factor) {
  const Matrix along = product(covariance, mean);
  const double variance = cross(mean, along).values[0];
  if (variance > 0)
    covariance.add(product(along, transposed(along)), 0, 0, (factor - 1) / variance);
  return covariance;
}

// What the errors of the rate's coefficients do to the tail's, as estimates of those above the true
// quantile. Where the curve lies too low, ln(scale) is short by the shape times ln of the rate's
// excess.
Matrix curve_effect(const TailPart& tail, const RatePart& rate, Poll poll) {
  const Predictor& odds = rate.likelihood().predictor(0);
  Matrix moves = picked_rows(odds.columns, tail.used());
  const Column fitted = long_product(moves, as_column(rate.optimum().coefficients), poll).values;
  const Column shapes = tail.fitted(kShape);
  for (Index i = 0; i < moves.rows; ++i) {
    const double slope = shapes[tail.used()[i]] / (1 + std::exp(fitted[i]));
    for (Index j = 0; j < moves.columns; ++j) moves(i, j) *= slope;
  }
  Matrix effect{tail.likelihood().size(), moves.columns};
  effect.add(cross(tail.likelihood().predictor(kLogScale).columns, moves),
             tail.likelihood().first_of(kLogScale), 0, 1 / real(moves.rows));
  return effect;
}

// From the working coefficients of the tail to those of the designs' columns.
Matrix to_columns(const TailPart& tail) {
  const LinearLikelihood& likelihood = tail.likelihood();
  Matrix map{likelihood.size(), likelihood.size()};
  for (const LinearPart part : {kLocation, kLogScale, kShape}) {
    const Index first = likelihood.first_of(part);
    map.add(likelihood.predictor(part).map, first, first, part == kLocation ? tail.unit() : 1);
  }
  return map;
}

Record part_record(MatrixView map, const Column& coefficients, MatrixView for_answers,
                   MatrixView for_parameters) {
  return {{"coefficients", product(map, as_column(coefficients)).values},
          {"answers", product(map, for_answers).values},
          {"parameters", product(map, for_parameters).values}};
}

}  // namespace

Record fit_regression(const Rows& rows, const ThresholdCurve* curve, const Allowances& allowances,
                      Poll poll) {
  const TailPart tail(rows, poll);
  std::optional<RatePart> rate;
  if (!rows.family.maxima) rate.emplace(rows, curve, tail, poll);
  const Joint joint(rows, tail, rate ? &*rate : nullptr);
  const Index size = joint.tail_size();
  const Matrix sampling = joint.covariance(allowances.stretches);
  const auto constant = [&](LinearPart part) {
    return constant_of(tail.likelihood().predictor(part), tail.likelihood().first_of(part),
                       joint.size());
  };
  const Matrix mean = constant(rows.family.logged ? kLogScale : kShape);
  const Matrix root = root_of(with_bias(sampling, mean, allowances.answer_factor));
  Matrix effects{size, joint.size()};
  effects.add(Matrix::identity(size));
  if (curve != nullptr && rate) effects.add(curve_effect(tail, *rate, poll), 0, size);
  const Matrix reported =
      product(effects, root_of(with_bias(sampling, mean, allowances.gamma_factor)));

  Record fit;
  const Matrix map = to_columns(tail);
  for (const LinearPart part : {kLocation, kLogScale, kShape}) {
    const LinearLikelihood& likelihood = tail.likelihood();
    const MatrixView own =
        map.view().some_rows(likelihood.first_of(part), likelihood.predictor(part).size());
    fit.set_part(kPartNames[part], part_record(own, tail.optimum().coefficients,
                                               root.view().some_rows(0, size), reported));
  }
  if (rate) {
    const Predictor& odds = rate->likelihood().predictor(0);
    const MatrixView own = root.view().some_rows(size, odds.size());
    fit.set_part(kPartNames[kRate], part_record(odds.map, rate->optimum().coefficients, own, own));
    fit.set("rate_inflation", joint.inflation(sampling, constant_of(odds, size, joint.size())));
  }
  const Column shapes = tail.fitted(kShape);
  const Matrix covariance = product(reported, transposed(reported));
  fit.set("covariance", sandwich(map, covariance).values);
  fit.set("errors", real(joint.size()));
  fit.set("middle", with_length(product(root, mean),
                                allowances.answer_shift / std::sqrt(allowances.answer_factor))
                        .values);
  fit.set("degrees", joint.degrees(covariance));
  fit.set("inflation", joint.degrees(sampling) / real(size));
  fit.set("scale_inflation", joint.inflation(sampling, constant(kLogScale)));
  fit.set("loglik", tail.log_likelihood());
  fit.set("weight_unit", tail.weight_unit());
  fit.set("on_bound", *std::min_element(shapes.begin(), shapes.end()) < kLeastShape ? 1 : 0);
  fit.set("converged", tail.optimum().converged ? 1 : 0);
  fit.set("iterations", tail.optimum().iterations);
  return fit;
}

}  // namespace roguetail
