// The k that minimises Hill's asymptotic mean squared error, from the second-order parameters.
#include <cmath>

#include "core/estimators/second_order.h"
#include "core/selectors/selector.h"

namespace roguetail {
namespace {

class Amse final : public Selector {
 public:
  explicit Amse(const Record& /*settings*/) {}

  Selection choose(const Problem& problem) const override {
    const SecondOrder second = second_order(problem.sample, problem.trim);
    const double rho = second.rho;
    const Index m = problem.sample.positive() - problem.trim;
    Selection result;
    // On the log scale, because m^(-2 rho) overflows when rho is far below zero.
    result.usable = std::exp((2 * std::log(1 - rho) - 2 * rho * std::log(real(m)) -
                              std::log(-2 * rho) - 2 * std::log(std::abs(second.b))) /
                             (1 - 2 * rho));
    result.details.set("rho", rho);
    result.details.set("b", second.b);
    trace(result.curve, problem, "error", 1, m - 1,
          [&](Index k) { return 1 / real(k) + square(second.hill_bias(k, 0, m)); });
    return result;
  }
};

const Selectors kAmse("amse", Selectors::factory<Amse>);

}  // namespace
}  // namespace roguetail
