// Guillou and Hall: stop where a statistic for trend in the spacings stays large.
#include <cmath>

#include "core/selectors/selector.h"

namespace roguetail {
namespace {

class GuillouHall final : public Selector {
 public:
  explicit GuillouHall(const Record& settings) : critical_(settings.get("critical")) {}

  Selection choose(const Problem& problem) const override {
    const LogView y = problem.logs();
    const Buffer squares = allocate(y.size());  // running sums of T^2
    squares[0] = 0;
    double sum = 0;
    double contrast = 0;  // sum of (k - 2i + 1) U(i)
    for (Index k = 1; k < y.size(); ++k) {
      problem.sample.poll_at(k);
      const double spacing = y.spacing(k);
      contrast += sum - real(k - 1) * spacing;
      sum += spacing;
      squares[k] = squares[k - 1] + (sum > 0 ? 3 * square(contrast / sum) / real(k) : 0);
    }
    const auto mean_square = [&squares](Index k) {
      return (squares[k + k / 2] - squares[k - k / 2 - 1]) / real(2 * (k / 2) + 1);
    };

    const Index last = (2 * y.size() - 1) / 3;  // the last k with k + k / 2 < m
    Index first = last + 1;
    while (first > 1 && mean_square(first - 1) >= square(critical_)) --first;

    Selection result;
    result.usable = real(std::min(first, last));
    if (first > last) {
      result.fallback =
          "The statistic does not stay above its critical value, so k is the last "
          "one at which it exists";
    }
    result.details.set("critical", critical_);
    trace(result.curve, problem, "statistic", 1, last,
          [&](Index k) { return std::sqrt(mean_square(k)); });
    return result;
  }

 private:
  double critical_;
};

const Selectors kGuillouHall("guillou_hall", Selectors::factory<GuillouHall>);

}  // namespace
}  // namespace roguetail
