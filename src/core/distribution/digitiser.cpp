#include "core/distribution/digitiser.h"

#include "core/numerics/interpolate.h"

namespace roguetail {

Digitiser::Digitiser(const KeptFit& fit)
    : grid_{fit.frame.get("step"), fit.frame.get("origin")},
      rounding_{fit.frame.get("shift"), fit.frame.get("zeta")},
      smallest_(envelope(fit.cells.column("x"))[1]) {
  if (fit.has("breaks")) return;
  for (Index i = length(fit.cells.column("x")) - 1; i >= 0; --i) {
    const auto at = [&](const char* name) { return fit.cells.column(name).at(i); };
    if (at("distinct") != 1 || !(at("low") < at("high"))) continue;
    tied_.push_back(at("x"));
    low_.push_back(at("low"));
    high_.push_back(at("high"));
  }
}

Index Digitiser::tie_at(double value) const {
  const Index place = count_up_to(low_, value) - 1;
  return place >= 0 && value < high_[place] ? place : -1;
}

double Digitiser::true_value(double x) const {
  const double value = step() > 0 ? rounding_.edge(grid_.halfway_above(x), step()) : x;
  // On a grid, a tie counts only if it is a heap that stands for several steps.
  const Index tie = tie_at(value - step() / 2);
  if (tie < 0 || high_[tie] - low_[tie] <= 2 * step()) return value;
  return x >= tied_[tie] ? high_[tie] : low_[tie];
}

double Digitiser::observed(double value) const {
  if (const Index tie = tie_at(value); tie >= 0) return tied_[tie];
  if (step() == 0) return value;
  const double code = std::nearbyint((value - grid_.origin) / step() - rounding_.shift);
  return std::abs(code) < kMostCount ? grid_.origin + code * step() : value;
}

Band Digitiser::observed(const Band& values) const {
  const auto outward = [&](double value, double side) {
    return observed(value + (rounding_.shift + side / 2) * step());
  };
  const double estimate = observed(values[0]);
  const double low = least(observed(values[1]), outward(values[1], -1));
  return {estimate, step() > 0 ? greatest(low, least(estimate, smallest_)) : least(low, values[1]),
          greatest(greatest(observed(values[2]), outward(values[2], 1)), values[2])};
}

}  // namespace roguetail
