// Weighted least squares of A exp(-B y) on the bins' shares.
#include "core/estimators/binned.h"
#include "core/numerics/climb.h"

namespace roguetail {
namespace {

// The search ends with one Newton step that is not evaluated. That leaves a relative error of about
// this size.
constexpr double kTolerance = 1e-14;

double weight(const Bin& bin) { return 1 / (bin.share * (1 - bin.share)); }

// With A solved for, the fit maximises (sum w p e)^2 / (sum w e^2), where e = exp(-B t).
struct Profile {
  double height;  // A
  double value;   // half the logarithm of that ratio
  double slope;   // its derivatives in B times `span`
  double curvature;
  double centre;  // mean and variance of t under the weights w e^2
  double spread;
  double mass;
};

Profile profile(const std::vector<Bin>& bins, double rate, double span) {
  double cross[3] = {0, 0, 0};
  double model[3] = {0, 0, 0};
  for (const Bin& bin : bins) {
    const double t = bin.position - bins.back().position;
    const double e = std::exp(-rate * t);
    double term = weight(bin) * e;
    for (int power = 0; power < 3; ++power, term *= t) {
      cross[power] += term * bin.share;
      model[power] += term * e;
    }
  }
  const double cross_centre = cross[1] / cross[0];
  const double centre = model[1] / model[0];
  const double spread = model[2] / model[0] - square(centre);
  return {cross[0] / model[0],
          std::log(cross[0] / std::sqrt(model[0])),
          (centre - cross_centre) / span,
          (cross[2] / cross[0] - square(cross_centre) - 2 * spread) / square(span),
          centre,
          spread,
          model[0]};
}

class Histogram final : public BinnedEstimator {
 public:
  explicit Histogram(const Record& settings) : BinnedEstimator(settings, false) {}

 private:
  double decay(std::vector<Bin>& bins) const override {
    const Bin& lowest = bins.back();
    const double span = bins.front().position - lowest.position;
    // In units of the bins' span, the search has the same steps for any data.
    const auto top = climb([&](double fall) { return profile(bins, fall / span, span); },
                           std::log(lowest.share / bins.front().share), {-kInf, kInf}, kTolerance);
    const double rate = (top.x + top.step) / span;
    const Profile now = profile(bins, rate, span);
    for (Bin& bin : bins) {
      const double t = bin.position - lowest.position;
      bin.influence = weight(bin) * std::exp(-rate * t) * (now.centre - t) /
                      (now.height * now.mass * now.spread);
    }
    return rate;
  }
};

const Estimators kHistogram("histogram", Estimators::factory<Histogram>);

}  // namespace
}  // namespace roguetail
