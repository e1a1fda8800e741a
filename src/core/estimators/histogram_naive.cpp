// Ordinary least squares of the logarithms of the bins' shares.
#include <cmath>

#include "core/estimators/binned.h"

namespace roguetail {
namespace {

class NaiveHistogram final : public BinnedEstimator {
 public:
  explicit NaiveHistogram(const Record& settings)
      : BinnedEstimator(settings, settings.get("linear") != 0) {}

 private:
  double decay(std::vector<Bin>& bins) const override {
    double centre = 0;
    for (const Bin& bin : bins) centre += bin.position / real(length(bins));
    double spread = 0;
    for (const Bin& bin : bins) spread += square(bin.position - centre);
    double rate = 0;
    for (Bin& bin : bins) {
      const double weight = (centre - bin.position) / spread;
      rate += weight * std::log(bin.share);
      bin.influence = weight / bin.share;
    }
    return rate;
  }
};

const Estimators kNaive("histogram_naive", Estimators::factory<NaiveHistogram>);

}  // namespace
}  // namespace roguetail
