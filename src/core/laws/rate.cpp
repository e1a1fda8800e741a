#include "core/laws/rate.h"

#include <cmath>

namespace roguetail {
namespace {

constexpr double kGroupsPerLog = 32;

// The derivatives of ln(1 - exp(-rate width)), or of ln(rate) for an exact value.
Score score_of(double rate, double width) {
  if (width == 0) return {1 / rate, 1 / square(rate)};
  if (rate * width > 700) return {0, 0};
  const double slope = width / std::expm1(rate * width);
  return {slope, slope * (slope + width)};
}

}  // namespace

void RateLikelihood::add(double low, double high, const Mass& mass) {
  if (mass.count == 0) return;
  const double width = std::max(0.0, std::min(high, end_) - low);
  Group* group = width == 0 ? &exact_ : &open_;
  if (width > 0 && width < kInf) {
    const double log_width = std::log(width);
    log_widths_ += mass.weight * log_width;
    group = &ranges_[static_cast<int>(std::floor(kGroupsPerLog * log_width))];
  }
  group->weight += mass.weight;
  group->widths += mass.weight * width;
  group->squares += mass.squares;
  group->squares_low += mass.squares * low;
  group->squares_low2 += mass.squares * square(low);
  weight_ += mass.weight;
  lows_ += mass.weight * low;
}

template <typename Visit>
void RateLikelihood::for_groups(const Visit& visit) const {
  if (exact_.weight > 0) visit(exact_);
  for (const auto& entry : ranges_) visit(entry.second);
}

RateFit RateLikelihood::maximise(double origin) const {
  const double excess = lows_ - weight_ * origin;
  const double span = end_ - origin;
  const auto score = [&](double rate) {
    const Score cut = score_of(rate, span);
    Score total{-excess - weight_ * cut.slope, -weight_ * cut.information};
    for_groups([&](const Group& group) {
      const Score each = score_of(rate, group.width());
      total.slope += group.weight * each.slope;
      total.information += group.weight * each.information;
    });
    return total;
  };
  double events = 0;
  double exposure = excess;
  for_groups([&](const Group& group) {
    events += group.weight;
    exposure += group.widths / 2;
  });
  // Rounding leaves a trace of excess where there is none.
  if (!(events > 0 && excess > 1e-14 * std::abs(lows_) && excess < kInf)) return {};

  RateFit fit;
  fit.rate = solve_score(score, events / exposure, 1e-3 / span);
  const double information = score(fit.rate).information;
  if (!(information > 0)) return {};
  double variance = information;
  if (weighted_) {
    variance = 0;
    const double shared = origin - score_of(fit.rate, span).slope;
    const auto add_squares = [&](const Group& group) {
      const double centre = shared + score_of(fit.rate, group.width()).slope;
      variance += group.squares_low2 - centre * (2 * group.squares_low - centre * group.squares);
    };
    for_groups(add_squares);
    if (open_.weight > 0) add_squares(open_);
  }
  fit.relative_se = std::sqrt(std::max(0.0, variance)) / information / fit.rate;
  fit.loglik = log_widths_ - fit.rate * excess - weight_ * std::log(-std::expm1(-fit.rate * span));
  for_groups([&](const Group& group) {
    const double width = group.width();
    fit.loglik +=
        group.weight * std::log(width == 0 ? fit.rate : -std::expm1(-fit.rate * width) / width);
  });
  return fit;
}

}  // namespace roguetail
