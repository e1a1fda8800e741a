// Maximum likelihood for the zeta law: the discrete estimator of Clauset, Shalizi and Newman.
#include "core/laws/zeta.h"

#include "core/estimators/estimator.h"

namespace roguetail {
namespace {

class Zeta final : public Estimator {
 public:
  explicit Zeta(const Record& /*settings*/) {}
  Kinds takes() const override { return kCounts | kResolution; }
  bool maximises() const override { return true; }
  bool discrete() const override { return true; }

  // The run of ties that holds rank k is used whole.
  void path(Sample& sample, Index trim, Lengths ks, Path& out) const override {
    ZetaLikelihood likelihood(sample, trim);
    double lowest = kNaN;
    double least = kNaN;
    RateFit fit;
    for (Index row = 0, step = 0; row < ks.size(); ++row) {
      sample.poll_at(row);
      while (likelihood.done() < ks[row]) {
        sample.poll_at(step++);
        lowest = likelihood.add_run();
        least = kNaN;
      }
      const double from = likelihood.done() > ks[row] ? lowest : sample.value(ks[row] + 1) + 1;
      if (std::exchange(least, from) != from) fit = likelihood.maximise(least);
      out.set(row, fit);
    }
  }
};

const Estimators kZeta("zeta", Estimators::factory<Zeta>);

}  // namespace
}  // namespace roguetail
