// One component of the prior is a weighted linear regression of the blocks' log slopes on the
// trend. Running sums from the top give it at every threshold.
#pragma once

#include "core/automatic/prior.h"
#include "core/numerics/mixture.h"

namespace roguetail {

// What a texture settles whatever the scale. A row is for one block, and for the threshold at its
// foot.
struct Design {
  struct Row {
    double trend;
    double precision;
    double own;         // the share of the block's residual that is its scatter, and no noise
    double total;       // of the precisions
    double share;       // of the block's own in that
    double mean_trend;  // weighted by them
    double b_variance;
    double log_constant;  // of the marginal likelihood; -infinity where no threshold may lie
  };

  Design(const Slopes& slopes, const Prior& prior, const Texture& texture);

  Texture texture;
  std::vector<Row> rows;
};

// What a scale settles whatever the texture. It stops at the first block outside the law's range.
struct Response {
  struct Row {
    double foot;  // y at its lower end
    double log_slope;
    double log_jacobian;  // against the scale of the place, summed from the top
  };

  Response(const Slopes& slopes, const Scale& scale);

  std::vector<Row> rows;
};

// The intercept a, the coefficient b, and the hazard at one end of a block.
enum Term : std::size_t { kIntercept, kCoefficient, kHazard };
using State = Mixture<3>;

class Regression {
 public:
  // Both must outlive this.
  Regression(const Design& design, const Response& response);

  // ln of the marginal likelihood against the flat prior of every block, summed over the
  // thresholds.
  double log_likelihood() const { return log_likelihood_; }
  // Posterior means of the intercept, and of y at the threshold.
  Fitted fitted() const { return fitted_; }

  // The posterior of the hazard at each end, and the state at the top one.
  std::pair<std::vector<Moments>, State> climb(const Slopes& slopes) const;

 private:
  struct Threshold {
    double weight;
    double a;
    double b;
  };

  const Design& design_;
  const Response& response_;
  std::vector<Threshold> thresholds_;
  double total_ = 0;  // of their weights
  Fitted fitted_;
  double log_likelihood_ = -kInf;
};

}  // namespace roguetail
