// Weighted least squares of A exp(-B y) on the bins' shares.
#include <cmath>

#include "core/estimators/binned.h"

namespace roguetail {
namespace {

double weight(const Bin& bin) { return 1 / (bin.share * (1 - bin.share)); }

// With A solved for, the fit maximises (sum w p e)^2 / (sum w e^2), where e = exp(-B t).
struct Profile {
  double height;     // A
  double value;      // half the logarithm of that ratio
  double slope;      // its derivative in B
  double curvature;  // minus its second derivative
  double centre;     // mean and variance of t under the weights w e^2
  double spread;
  double mass;
};

Profile profile(const std::vector<Bin>& bins, double rate) {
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
          centre - cross_centre,
          2 * spread - (cross[2] / cross[0] - square(cross_centre)),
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
    double rate = std::log(lowest.share / bins.front().share) / span;
    Profile now = profile(bins, rate);
    for (int iteration = 0; iteration < 200; ++iteration) {
      double step = now.slope / (now.curvature > 0 ? now.curvature : now.spread);
      if (!(std::abs(step) * span > 1e-11)) break;
      step = std::clamp(step, -2 / span, 2 / span);
      Profile next = profile(bins, rate + step);
      for (int halving = 0; halving < 30 && next.value < now.value - 1e-13; ++halving) {
        step /= 2;
        next = profile(bins, rate + step);
      }
      rate += step;
      now = next;
    }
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
