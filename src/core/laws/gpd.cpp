// The generalised Pareto law: (1 + gamma (x - u) / scale)^(-1 / gamma), for any gamma from -1.
//
// Its second parameter is ln(-ln P(X > top)). Every value of that keeps the top below the law's
// end, so the search has plain bounds whatever the sign of gamma.
#include "core/laws/gpd.h"

namespace roguetail {
namespace {

class Gpd final : public Law {
 public:
  explicit Gpd(const Record& /*settings*/) {}

  const char* label() const override { return "a generalised Pareto tail"; }
  Limits limits() const override { return {{{-1, kMostGamma}, {-30, 30}}}; }
  Theta start(const Tail& tail) const override {
    return {0.2, std::log(0.5 + std::log1p(tail.mass().count / (1 + tail.trimmed)))};
  }
  // The uniform law is always a local maximum.
  std::optional<Theta> second_start() const override { return Theta{-1, std::log(27.0)}; }
  const char* at_bound(int parameter, bool low) const override {
    return parameter == 0 && low ? "gamma is -1, the uniform law: the density does not fall "
                                   "toward the top, and may rise"
                                 : Law::at_bound(parameter, low);
  }
  Nesting contains(const std::string& other) const override {
    return other == "pareto" || other == "exponential" ? Nesting::kInside : Nesting::kApart;
  }
  bool any_sign() const override { return true; }
  bool may_end() const override { return true; }

  Jet log_survival(const Position& at) const override { return hazard(at, tail_); }
  Jet log_density(const Position& at) const override { return log_rate_ + hazard(at, density_); }

  double quantile(double log_p) const override {
    const double gamma = gamma_.value;
    const double excess = gamma == 0 ? -log_p : std::expm1(-gamma * log_p) / gamma;
    return frame().origin + frame().span() * (excess / rate_.value);
  }

  std::vector<Quantity> quantities() const override {
    Quantity end{"end_point", {kInf}};
    if (gamma_.value < 0) end.value.value = frame().origin - frame().span() / slope_.value;
    return {{"gamma", gamma_}, with_unit("scale", frame().span(), -log_rate_), end};
  }
  double index() const override { return gamma_.value; }

 private:
  // A multiple of the cumulative hazard, as it enters the plain form and the series.
  struct Multiple {
    Jet over_gamma;
    Jet times_rate;
  };

  void set(const Jet& first, const Jet& second) override {
    gamma_ = first;
    log_rate_ = second + log(expm1_ratio(gamma_ * exp(second)));
    rate_ = exp(log_rate_);
    slope_ = gamma_ * rate_;
    tail_ = {-inverse(gamma_), -rate_};
    density_ = {tail_.over_gamma - 1, tail_.times_rate - slope_};
  }

  // The series is of ln(1 + s) / s, and takes the law through gamma = 0.
  Jet hazard(const Position& at, const Multiple& multiple) const {
    const Jet s = slope_ * at.excess;
    const double v = s.value;
    if (!(v > -1)) return {-kInf};
    if (std::abs(v) > 1e-3) return log(s + 1) * multiple.over_gamma;
    const Jet ratio =
        chain(s, 1 - v * (0.5 - v * (1.0 / 3 - v * (0.25 - v * 0.2))),
              v * (2.0 / 3 - v * (0.75 - v * 0.8)) - 0.5, 2.0 / 3 - v * (1.5 - v * 2.4));
    return ratio * multiple.times_rate * at.excess;
  }

  Jet gamma_;
  Jet log_rate_;
  Jet rate_;
  Jet slope_;
  Multiple tail_;
  Multiple density_;
};

const Laws kGpd("gpd", Laws::factory<Gpd>);

}  // namespace

// With the top so near the origin, the second parameter is minus ln(scale), but for a constant.
FittedLaw given_gpd(double origin, double gamma, double scale, const Covariance& covariance) {
  FittedLaw fit;
  fit.law = Laws::make("gpd");
  fit.frame = {origin, origin + 1e-3 * scale / (1 + std::abs(gamma))};
  const double excess = fit.frame.span() / scale;
  fit.theta = {gamma, std::log(gamma == 0 ? excess : std::log1p(gamma * excess) / gamma)};
  fit.covariance = {covariance.aa, -covariance.ab, covariance.bb};
  fit.converged = std::isfinite(gamma + fit.theta[1]);
  if (!fit.converged) fit.theta[0] = kNaN;
  return fit;
}

}  // namespace roguetail
