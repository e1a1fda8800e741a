#include "core/automatic/course.h"
#include "core/distribution/parameters.h"
#include "core/distribution/piece.h"
#include "core/numerics/interpolate.h"

namespace roguetail {
namespace {

// bench/tune-default.R fitted these. It tries others as the fit's `tuning`.
Record curve_constants(const KeptFit& fit) {
  if (fit.fields.part("tuning").has("slope")) return fit.fields.part("tuning");
  return {{"slope", {-0.16}}, {"spread", {0.044}}, {"odds", {1.9}},
          {"body", {0.26}},   {"below", {3.6}},    {"above", {1.2}}};
}

Record modelled_blocks(const Record& selection) {
  const Record& all = selection.part("curve");
  Record blocks = selection.part("details");
  for (std::size_t b = 0; b < all.column("fitted").size(); ++b) {
    if (std::isnan(all.column("fitted")[b])) continue;
    for (const char* name : {"depth", "local", "relative_se", "fitted"}) {
      blocks.add_row({{name, all.column(name).at(b)}});
    }
  }
  return blocks;
}

// The empirical quantiles from the threshold up, with the error of ln of each one's share.
Record empirical_quantiles(const KeptFit& fit) {
  Record seen;
  const auto add = [&](double rank, double share, double log_x, double se) {
    seen.add_row({{"depth", -std::log(share)},
                  {"log_level", log_x},
                  {"se", se * std::sqrt(fit.share_inflation(rank))}});
  };
  const Anchor anchor = fit.anchor();
  add(fit.k, anchor.share, std::log(anchor.threshold), anchor.se);
  if (fit.on_cells) {
    for (Index row = fit.last_row() - 1; row >= std::max<Index>(0, fit.first_row() - 1); --row) {
      const auto at = [&](const char* name) { return fit.cells.column(name).at(row); };
      // The share is the same across the gap below a cell. A trimmed cell's own value is
      // distrusted.
      const double next = fit.cells.column("high").at(row + 1);
      const double low = row < fit.first_row() ? next : at("low");
      add(at("rank"), at("share"), (std::log(low) + std::log(next)) / 2, std::sqrt(at("variance")));
    }
    return seen;
  }
  const Column& ranks = fit.sketch.column("rank");
  for (Index row = count_up_to(ranks, fit.k) - 1; row >= 0 && ranks[row] > fit.trim; --row) {
    add(ranks[row], (ranks[row] - 0.5) / fit.n, std::log(fit.sketch.column("x").at(row)),
        std::sqrt(1 / ranks[row] - 1 / fit.n));
  }
  return seen;
}

// ln x is piecewise linear in the cumulative hazard, and so is each end of its interval.
class CurveTail final : public FittedTail {
 public:
  CurveTail(const KeptFit& fit, double z) {
    const Record curve = quantile_curve(modelled_blocks(fit.fields.part("selection")),
                                        empirical_quantiles(fit), curve_constants(fit), z);
    hazard_ = curve.column("depth");
    logs_ = {curve.column("log_level"), curve.column("low"), curve.column("high")};
    const std::size_t last = hazard_.size() - 1;
    first_slope_ = curve.get("slope");
    last_slopes_ = each_end([&](int i) {
      return (logs_[i][last] - logs_[i][last - 1]) / (hazard_[last] - hazard_[last - 1]);
    });
    const Bounds ends = gamma_interval(fit, z);
    threshold = fit.anchor().threshold;
    log_share = -hazard_[0];
    index = {fit.gamma, ends.low, ends.high};
  }

  Band log_survival(double x) const override {
    return each_end([&](int i) {
      const Bounds slopes{1 / first_slope_, 1 / last_slopes_[i]};
      return least(-interpolate(logs_[i], hazard_, std::log(x), slopes), 0);
    });
  }

  Band quantile(double log_p) const override {
    return each_end([&](int i) {
      return std::exp(interpolate(hazard_, logs_[i], -log_p, {first_slope_, last_slopes_[i]}));
    });
  }

 private:
  Column hazard_;
  std::array<Column, 3> logs_;
  double first_slope_;
  Band last_slopes_;
};

}  // namespace

std::unique_ptr<FittedTail> curve_tail(const KeptFit& fit, double z) {
  return std::make_unique<CurveTail>(fit, z);
}

}  // namespace roguetail
