// What an estimator of gamma must provide.
#pragma once

#include "core/base/registry.h"
#include "core/laws/rate.h"
#include "core/sample/sample.h"

namespace roguetail {

// Ascending tail lengths: a run of consecutive ones, or a list that the caller keeps alive.
class Lengths {
 public:
  Lengths(Index first, Index last) : first_(first), size_(last - first + 1) {}
  explicit Lengths(const std::vector<Index>& list) : list_(list.data()), size_(length(list)) {}
  Index size() const { return size_; }
  Index operator[](Index row) const { return list_ != nullptr ? list_[row] : first_ + row; }
  Index back() const { return (*this)[size_ - 1]; }

 private:
  const Index* list_ = nullptr;
  Index first_ = 0;
  Index size_;
};

// Where a path is written, a row per tail length. gamma is NaN where no estimate exists.
struct Path {
  double* gamma;
  double* se;
  Record extra;

  void set(Index row, const RateFit& fit) const {
    gamma[row] = 1 / fit.rate;
    se[row] = fit.relative_se / fit.rate;
  }
};

struct Estimate {
  double gamma;
  double se;
};

class ParametricEstimator;

class Estimator {
 public:
  virtual ~Estimator() = default;

  // The fewest untrimmed values, and the greatest k, that the estimator can use.
  virtual Index fewest() const { return 1; }
  virtual Index last_k(Sample& sample, Index /*trim*/) const { return sample.positive() - 1; }
  virtual bool reduces_bias() const { return false; }

  // The kinds of sample that it honours, beyond bare values. Others are refused before path().
  virtual Kinds takes() const { return 0; }
  virtual bool any_sign() const { return false; }
  // Whether its law can have an upper end, which is then no saturation.
  virtual bool may_end() const { return false; }

  // Whether it takes every observation, each as the maximum of a block.
  virtual bool of_maxima() const { return false; }

  // The law that it extrapolates by, and whether it maximises that law's likelihood.
  virtual const char* law() const { return "pareto"; }
  virtual bool maximises() const { return false; }
  // Null unless it fits more of that law than gamma.
  virtual const ParametricEstimator* parametric() const { return nullptr; }
  // Whether its law is the zeta law, in place of a continuous one.
  virtual bool discrete() const { return false; }

  // Every k satisfies trim + fewest() <= k < the number of ranked observations.
  virtual void path(Sample& sample, Index trim, Lengths ks, Path& out) const = 0;

  Estimate at(Sample& sample, Index trim, Index k) const {
    Estimate result{kNaN, kNaN};
    Path out{&result.gamma, &result.se, {}};
    path(sample, trim, Lengths(k, k), out);
    return result;
  }
};

using Estimators = Registration<Estimator>;

}  // namespace roguetail
