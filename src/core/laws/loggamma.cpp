// The law of the estimator gamma_mle: a transform of x has a gamma law with rate alpha.
#include "core/laws/loggamma.h"

#include "core/laws/power.h"
#include "core/numerics/special.h"

namespace roguetail {

double LogScale::operator()(double x) const {
  if (!std::isnan(gain)) return 2 * std::asinh(std::sqrt(x) / std::sqrt(gain));
  const double ratio = x / scale;
  return std::isnormal(ratio) ? std::log(ratio) : std::log(x) - std::log(scale);
}

namespace {

class Loggamma final : public PowerLaw {
 public:
  explicit Loggamma(const Record& settings) : settings_(settings) {}

  const char* label() const override { return "a log-gamma tail"; }
  // It needs to be told a shape and a unit.
  bool suits(const Tail& /*tail*/) const override { return false; }

  Jet log_survival(const Position& at) const override { return above(at.x) - log_total_; }
  Jet log_density(const Position& at) const override {
    const double z = scale_(at.x);
    const double stretch = std::isnan(scale_.gain) ? 0 : -std::log1p(scale_.gain / at.x) / 2;
    return log_alpha() * shape_ - alpha() * z - log_total_ +
           ((shape_ - 1) * std::log(z) - log_gamma(shape_) + stretch);
  }

 private:
  void set(const Jet& first, const Jet& second) override {
    PowerLaw::set(first, second);
    shape_ = settings_.get("shape");
    scale_ = {settings_.get("scale"), settings_.get("gain")};
    log_total_ = above(frame().origin);
  }

  Jet above(double x) const {
    const GammaTail law(shape_);
    const Jet t = alpha() * scale_(x);
    const double hazard = (law.excess(t.value).mean + t.value - shape_) / t.value;
    return chain(t, law.log_survival(t.value), -hazard,
                 -hazard * (hazard - 1 + (shape_ - 1) / t.value));
  }

  Record settings_;
  double shape_ = kNaN;
  LogScale scale_;
  Jet log_total_;
};

const Laws kLoggamma("loggamma", Laws::factory<Loggamma>);

}  // namespace
}  // namespace roguetail
