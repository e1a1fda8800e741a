#include "core/selectors/selector.h"

#include <cmath>

namespace roguetail {

Choice select(const Selector& selector, const Problem& problem) {
  Index most = problem.estimator.last_k(problem.sample, problem.trim) - problem.trim;
  if (!selector.any_sign()) most = std::min(most, problem.sample.positive() - 1 - problem.trim);
  if (most < kMinTail) {
    throw Error("too_short",
                "Choosing `k` needs at least 11 positive, untrimmed values that the estimator can "
                "use. Collect more data, or give `k` as a number.");
  }
  Selection selection = selector.choose(problem);
  const double wanted = std::floor(selection.usable);
  if (wanted > real(most)) return {problem.trim + most, 1, std::move(selection)};
  if (!(wanted >= real(kMinTail))) return {problem.trim + kMinTail, -1, std::move(selection)};
  return {problem.trim + static_cast<Index>(wanted), 0, std::move(selection)};
}

void throw_constant() {
  throw Error("constant",
              "The untrimmed positive values are all equal, so they have no tail. Measure with a "
              "finer resolution or a wider range.");
}

void trace(Record& curve, const Problem& problem, const char* name, Index first, Index last,
           const std::function<double(Index)>& value) {
  std::vector<double> ks;
  std::vector<double> values;
  for (const Index u : thinned_ranks(first, last)) {
    ks.push_back(real(problem.trim + u));
    values.push_back(value(u));
  }
  curve.set("k", std::move(ks));
  curve.set(name, std::move(values));
}

}  // namespace roguetail
