#include "core/automatic/quantile_curve.h"
#include "core/distribution/empirical.h"
#include "core/distribution/parameters.h"
#include "core/distribution/piece.h"
#include "core/distribution/shapes.h"
#include "core/numerics/interpolate.h"

namespace roguetail {
namespace {

// The curves are tabulated to a probability of e^-60 times the threshold's, and then go straight.
constexpr double kTabulated = 60;

// The place of x is piecewise linear in the cumulative hazard, and so is each end of its interval.
class CurveTail final : public FittedTail {
 public:
  CurveTail(const KeptFit& fit, const Posterior& posterior, double z) : slopes_(posterior.slopes) {
    const Anchor anchor = fit.anchor();
    threshold = anchor.threshold;
    log_share = std::log(anchor.share);
    if (!(threshold > slopes_.zero)) {
      threshold = slopes_.knots.back().x;
      log_share = Empirical(fit, 0, {}).log_survival(threshold)[0];
    }
    const double last = fit.fields.part("tuning").get("last", kTabulated - log_share);
    curves_ = quantile_curves(posterior, z, last);
    join_data();
    far_slopes_ = each_end([&](int i) {
      const auto& [hazard, place] = curves_.at(i);
      const std::size_t end = hazard.size() - 1;
      return end > 0 ? (place[end] - place[end - 1]) / (hazard[end] - hazard[end - 1]) : 0;
    });
    // Where the tail is probably no power law, gamma does not say which moments it has.
    const Bounds ends = gamma_interval(fit, z);
    index = {fit.gamma, ends.low, ends.high};
    if (posterior.shapes()[kPowerShape] < 0.5) {
      index = each_end([&](int i) { return std::min(index[i], far_slopes_[i]); });
    }
  }

  Band log_survival(double x) const override {
    const double place = slopes_.place(x);
    return each_end([&](int i) {
      const Curve& curve = curves_.at(i);
      const Bounds slopes{1 / first_slope(), 1 / far_slopes_[i]};
      return least(-interpolate(curve.place, curve.hazard, place, slopes), 0);
    });
  }

  Band quantile(double log_p) const override {
    return each_end([&](int i) {
      const Curve& curve = curves_.at(i);
      const Bounds slopes{first_slope(), far_slopes_[i]};
      return slopes_.value(interpolate(curve.hazard, curve.place, -log_p, slopes));
    });
  }

 private:
  double first_slope() const {
    return slopes_.chord(slopes_.blocks.size() - 1, slopes_.blocks.size());
  }

  // The data answer below the threshold, so the curves are moved to meet them there. The move fades
  // as the hazard grows, slowly enough to keep them ascending.
  void join_data() {
    const double start = slopes_.place(threshold);
    const double own = interpolate(curves_[0].place, curves_[0].hazard, start, {0, 0});
    const double move = -log_share - own;
    const double fade = std::max(1.0, 2 * move);
    for (auto& [hazard, place] : curves_) {
      const Index at = count_up_to(place, start);
      if (at == 0 || place[at - 1] < start) {
        hazard.insert(hazard.begin() + at, interpolate(place, hazard, start, {0, 0}));
        place.insert(place.begin() + at, start);
      }
      for (double& t : hazard) t += move * std::exp(std::min(0.0, own - t) / fade);
    }
  }

  Slopes slopes_;
  std::array<Curve, 3> curves_;
  Band far_slopes_{};
};

class LawWithinCurves final : public FittedTail {
 public:
  LawWithinCurves(const KeptFit& fit, const Posterior& posterior, double z)
      : law_(law_tail(fit, 0, Outline::kRough)), curves_(fit, posterior, z), data_(fit, z, {}) {
    threshold = law_->threshold;
    log_share = law_->log_share;
    index = joined(law_->index, curves_.index);
  }

  Band log_survival(double x) const override {
    const Piece& ends = x >= curves_.threshold ? static_cast<const Piece&>(curves_) : data_;
    return joined(law_->log_survival(x), ends.log_survival(x));
  }
  Band quantile(double log_p) const override {
    const Piece& ends = log_p <= curves_.log_share ? static_cast<const Piece&>(curves_) : data_;
    return joined(law_->quantile(log_p), ends.quantile(log_p));
  }

 private:
  static Band joined(const Band& law, const Band& ends) {
    return envelope({law[0], ends[1], ends[2]});
  }

  std::unique_ptr<FittedTail> law_;
  CurveTail curves_;
  Empirical data_;  // the law may start below the curves
};

}  // namespace

std::unique_ptr<FittedTail> curve_tail(const KeptFit& fit, const Posterior& posterior, double z) {
  return std::make_unique<CurveTail>(fit, posterior, z);
}

std::unique_ptr<FittedTail> law_within_curves(const KeptFit& fit, const Posterior& posterior,
                                              double z) {
  return std::make_unique<LawWithinCurves>(fit, posterior, z);
}

}  // namespace roguetail
