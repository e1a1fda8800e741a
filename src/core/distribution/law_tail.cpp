#include "core/distribution/parameters.h"
#include "core/distribution/piece.h"

namespace roguetail {
namespace {

// A classical interval may reach gamma = 0, where a power law does not exist. It stops at this
// share of the estimate.
constexpr double kLeastGammaShare = 1e-6;

// The range over the parameters' confidence region is joined with the error of the threshold's
// share.
class LawTail final : public FittedTail {
 public:
  LawTail(const KeptFit& fit, double z, Outline outline)
      : relative_(fit.kind != FitKind::kParametric),
        shift_(z * fit.anchor().se * std::sqrt(fit.share_inflation(fit.k))) {
    const Anchor anchor = fit.anchor();
    const FittedLaw fitted = fit.law();
    std::vector<Theta> points{fitted.theta};
    if (z > 0 && relative_) {
      const Bounds ends = gamma_interval(fit, z);
      for (const double gamma : {ends.low, ends.high}) {
        points.push_back({1 / greatest(gamma, kLeastGammaShare * fit.gamma), 0});
      }
    } else if (z > 0) {
      for (const Theta& point : region(fitted, z, outline)) points.push_back(point);
    }
    Column lost;
    Column indices;
    for (const Theta& point : points) {
      const FittedLaw own = relative_ ? fit.law() : bare_law(fit.fields.part("law"));
      indices.push_back(own.at(point).index());
      lost.push_back(anchor.share / std::expm1(-own.law->log_survival_at(anchor.upper)));
      laws_.push_back({own.law, std::log(anchor.share + lost.back()) - std::log1p(lost.back())});
    }
    threshold = anchor.threshold;
    log_share = laws_[0].log_share;
    unrecorded = envelope(lost);
    index = envelope(indices);
  }

  Band log_survival(double x) const override {
    Column values;
    for (const auto& [law, share] : laws_) values.push_back(law->log_survival_at(x) + share);
    const Band band = in_quadrature(envelope(values), {values[0] - shift_, values[0] + shift_});
    return each_end([&](int i) { return least(band[i], 0); });
  }

  Band quantile(double log_p) const override {
    const auto at = [&](const Law& law, double share) {
      const double x = law.quantile(log_p - share);
      return relative_ ? std::log(x) : x;
    };
    Column values;
    for (const auto& [law, share] : laws_) values.push_back(at(*law, share));
    const Law& law = *laws_[0].law;
    const Band band = laws_.size() == 1
                          ? envelope(values)
                          : in_quadrature(envelope(values), {at(law, log_share - shift_),
                                                             at(law, log_share + shift_)});
    return each_end([&](int i) { return relative_ ? std::exp(band[i]) : band[i]; });
  }

 private:
  struct Case {
    std::shared_ptr<Law> law;
    double log_share;
  };

  bool relative_;           // a power law's errors add in ln x, and a parametric law's in x
  double shift_;            // half of the interval of log_share
  std::vector<Case> laws_;  // the estimate, and then points around its confidence region
};

}  // namespace

std::unique_ptr<FittedTail> law_tail(const KeptFit& fit, double z, Outline outline) {
  return std::make_unique<LawTail>(fit, z, outline);
}

}  // namespace roguetail
