// The generalised Hill estimator: the mean of the untrimmed scaled spacings.
#include "core/estimators/hill.h"

#include <cmath>

namespace roguetail {

void hill_path(Sample& sample, Index trim, Lengths ks, Path& out) {
  RunningHill hill(sample.logs(ks.back() + 1), trim);
  for (Index row = 0; row < ks.size(); ++row) {
    sample.poll_at(row);
    out.gamma[row] = hill(ks[row]);
    out.se[row] = out.gamma[row] / std::sqrt(real(ks[row] - trim));
  }
}

namespace {

class Hill final : public Estimator {
 public:
  explicit Hill(const Record& /*settings*/) {}
  void path(Sample& sample, Index trim, Lengths ks, Path& out) const override {
    hill_path(sample, trim, ks, out);
  }
};

const Estimators kHill("hill", Estimators::factory<Hill>);

}  // namespace
}  // namespace roguetail
