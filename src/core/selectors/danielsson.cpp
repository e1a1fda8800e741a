// Danielsson, de Haan, Peng and de Vries: a double bootstrap of M2 - 2 M1^2.
#include <cmath>

#include "core/selectors/bootstrap.h"

namespace roguetail {
namespace {

Criterion moment_criterion(Index size) {
  return [size, inverse = reciprocals(size)](const double* y, double* sums) {
    double first = y[0] - y[1];  // sums of powers of y(i) - y(k + 1)
    double second = square(first);
    double count = 1;
    for (Index k = 2; k < size; ++k) {
      const double drop = y[k - 1] - y[k];
      const double before = first;
      first += ++count * drop;
      second += drop * (before + first);
      sums[k] += square((second - 2 * first * first * inverse[k]) * inverse[k]);
    }
  };
}

class Danielsson final : public Selector {
 public:
  explicit Danielsson(const Record& settings)
      : resamples_(static_cast<Index>(settings.get("resamples"))),
        exponent_(settings.get("exponent")) {}

  Selection choose(const Problem& problem) const override {
    const Index m = problem.logs().size();
    const auto n1 = static_cast<Index>(std::pow(real(m), exponent_));
    Selection result;
    const auto [k1, k2] =
        double_bootstrap(problem, n1, n1 * n1 / m, resamples_, moment_criterion, result);
    const double log_k = std::log(real(k1));
    const double log_n = std::log(real(n1));
    result.usable = real(k1 * k1) / real(k2) *
                    std::pow(square(log_k / (2 * log_n - log_k)), (log_n - log_k) / log_n);
    return result;
  }

 private:
  Index resamples_;
  double exponent_;
};

const Selectors kDanielsson("danielsson", Selectors::factory<Danielsson>);

}  // namespace
}  // namespace roguetail
