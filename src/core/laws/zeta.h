// The zeta law: P(X = x) is proportional to x^-(1 + alpha) on whole numbers from `least` up.
#pragma once

#include "core/laws/rate.h"
#include "core/sample/sample.h"

namespace roguetail {

// P(X >= x).
class ZetaTail {
 public:
  ZetaTail(double alpha, double least);
  double operator()(double x) const;

 private:
  double alpha_;
  double least_;
  double total_;
};

// The likelihood of ever more runs of ties, from below the trimmed values down.
class ZetaLikelihood {
 public:
  ZetaLikelihood(Sample& sample, Index trim);

  Index done() const { return done_; }
  // Adds the next run, and returns its value. Throws if that is not whole.
  double add_run();
  // The rate is alpha. The log-likelihood is not given.
  RateFit maximise(double least) const;

 private:
  Sample& sample_;
  Index trim_;
  Index done_;
  double top_;  // the trimmed values are at least this
  double logs_;
};

}  // namespace roguetail
