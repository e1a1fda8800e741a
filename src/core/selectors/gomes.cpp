// Gomes and co-workers: a double bootstrap of the difference between estimates at k / 2 and k.
#include <cmath>

#include "core/estimators/second_order.h"
#include "core/selectors/bootstrap.h"

namespace roguetail {
namespace {

// An estimate is the sum of k spacings times weight[k].
Criterion halving_criterion(std::vector<double> weight) {
  return [weight = std::move(weight)](double* y, double* sums) {
    const Index size = length(weight);
    double sum = 0;
    double count = 0;
    double above = y[0];
    for (Index k = 1; k < size; ++k) {
      sum += ++count * (above - y[k]);
      above = y[k];
      y[k] = sum * weight[k];  // the estimates replace the values that are done with
      sums[k] += square(y[k / 2] - y[k]);
    }
  };
}

class Gomes final : public Selector {
 public:
  explicit Gomes(const Record& settings)
      : resamples_(static_cast<Index>(settings.get("resamples"))),
        exponent_(settings.get("exponent")) {}

  Selection choose(const Problem& problem) const override {
    const SecondOrder second = second_order(problem.sample, problem.trim);
    const bool reduced = problem.estimator.reduces_bias();
    const auto criterion_for = [&](Index size) {
      std::vector<double> weight = reciprocals(size);
      for (Index k = 1; reduced && k < size; ++k) {
        problem.sample.poll_at(k);
        weight[k] *= 1 - second.hill_bias(k, 0, size);
      }
      return halving_criterion(std::move(weight));
    };
    const Index m = problem.logs().size();
    const auto n1 = static_cast<Index>(std::pow(real(m), exponent_));
    Selection result;
    const auto [k1, k2] =
        double_bootstrap(problem, n1, n1 * n1 / m + 1, resamples_, criterion_for, result);
    const double rho = reduced ? 2 * second.rho : second.rho;
    result.usable = 1 + std::pow(1 - std::exp2(rho), 2 / (1 - 2 * rho)) * real(k1 * k1) / real(k2);
    result.details.set("rho", second.rho);
    return result;
  }

 private:
  Index resamples_;
  double exponent_;
};

const Selectors kGomes("gomes", Selectors::factory<Gomes>);

}  // namespace
}  // namespace roguetail
