// The mean and the covariance of a mixture of random vectors.
#pragma once

#include <array>
#include <numeric>

#include "core/base/common.h"

namespace roguetail {

struct Moments {
  double mean = 0;
  double variance = 0;
};

template <std::size_t N>
struct Mixture {
  using Vector = std::array<double, N>;
  using Matrix = std::array<Vector, N>;

  double weight = 0;
  Vector mean{};
  Matrix cov{};

  void add(double its_weight, const Vector& its_mean, const Matrix& its_cov) {
    if (!(its_weight > 0)) return;
    weight += its_weight;
    const double share = its_weight / weight;
    Vector move{};
    for (std::size_t i = 0; i < N; ++i) move[i] = its_mean[i] - mean[i];
    for (std::size_t i = 0; i < N; ++i) {
      mean[i] += share * move[i];
      for (std::size_t j = 0; j < N; ++j) {
        cov[i][j] = (1 - share) * (cov[i][j] + share * move[i] * move[j]) + share * its_cov[i][j];
      }
    }
  }
  void add(double its_weight, const Moments& part) {
    add(its_weight, {part.mean}, {{{part.variance}}});
  }

  Moments moments(std::size_t term = 0) const { return {mean[term], cov[term][term]}; }

  // Of the combination of the terms with these factors.
  double mean_of(const Vector& factors) const { return dot(factors, mean); }
  double variance_of(const Vector& factors) const { return dot(factors, with(factors)); }

  // Adds to one term an amount with this mean, this gradient, and a further `variance` of its own.
  void shift(std::size_t term, double amount, const Vector& gradient, double variance) {
    const Vector added = with(gradient);
    mean[term] += amount;
    for (std::size_t i = 0; i < N; ++i) {
      cov[term][i] += added[i];
      cov[i][term] += added[i];
    }
    cov[term][term] += dot(gradient, added) + variance;
  }

 private:
  // The covariance of each term with such a combination.
  Vector with(const Vector& factors) const {
    Vector out{};
    for (std::size_t i = 0; i < N; ++i) out[i] = dot(cov[i], factors);
    return out;
  }
  static double dot(const Vector& u, const Vector& v) {
    return std::inner_product(u.begin(), u.end(), v.begin(), 0.0);
  }
};

}  // namespace roguetail
