// The law for a user's estimate that is not positive, and so has no power law: the generalised
// Pareto law with that gamma, through the middle of the untrimmed tail.
#include "core/estimators/parametric.h"
#include "core/laws/gpd.h"

namespace roguetail {
namespace {

class Given final : public ParametricEstimator {
 public:
  explicit Given(const Record& settings) : gamma_(settings.get("gamma")), se_(settings.get("se")) {}
  const char* law() const override { return "gpd"; }

  Fitter fitter(Sample& sample, Index trim, bool /*ranges*/) const override {
    return [this, &sample, trim](Index k, double origin) {
      const Index middle = (trim + k + 1) / 2;
      const double hazard = std::log(real(k + 1) / real(middle));
      const Jet growth = expm1_ratio(Jet{gamma_, 1} * hazard) * hazard;
      const double drift = -growth.a / growth.value;
      const double in_middle =
          (1 / real(middle) - 1 / real(k + 1)) * square(std::exp(gamma_ * hazard) / growth.value);
      return given_gpd(origin, gamma_, (sample.value(middle) - origin) / growth.value,
                       {square(se_), drift * square(se_), square(drift * se_) + in_middle});
    };
  }

 private:
  double gamma_;
  double se_;
};

const Estimators kGiven("given", Estimators::factory<Given>);

}  // namespace
}  // namespace roguetail
