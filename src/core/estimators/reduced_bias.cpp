// Hill's estimator with its leading bias term taken out.
#include "core/estimators/hill.h"
#include "core/estimators/second_order.h"

namespace roguetail {
namespace {

class ReducedBias final : public Estimator {
 public:
  explicit ReducedBias(const Record& /*settings*/) {}
  bool reduces_bias() const override { return true; }

  void path(Sample& sample, Index trim, Lengths ks, Path& out) const override {
    const SecondOrder second = second_order(sample, trim);
    hill_path(sample, trim, ks, out);
    for (Index row = 0; row < ks.size(); ++row) {
      sample.poll_at(row);
      const double factor = 1 - second.hill_bias(ks[row], trim, sample.positive());
      out.gamma[row] *= factor > 0 ? factor : kNaN;
      out.se[row] *= factor > 0 ? factor : kNaN;
    }
    out.extra.set("rho", second.rho);
    out.extra.set("b", second.b);
  }
};

const Estimators kReducedBias("reduced_bias", Estimators::factory<ReducedBias>);

}  // namespace
}  // namespace roguetail
