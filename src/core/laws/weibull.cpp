// Weibull's law: exp((u / s)^b - (x / s)^b). The power law is its limit at b = 0.
//
// Its parameters are b times the top's z, and ln(-ln P(X > top)).
#include "core/laws/law.h"

namespace roguetail {
namespace {

class Weibull final : public Law {
 public:
  explicit Weibull(const Record& /*settings*/) {}

  const char* label() const override { return "a Weibull tail"; }
  Limits limits() const override { return {{{0, 600}, {-30, 30}}}; }
  Theta start(const Tail& tail) const override {
    return {0.5, std::log(top_z() * rough_rate(*this, tail, &Position::z))};
  }
  const char* at_bound(int parameter, bool low) const override {
    return parameter == 0 && low ? kAtPowerLaw : Law::at_bound(parameter, low);
  }
  Nesting contains(const std::string& other) const override {
    if (other == "exponential") return Nesting::kInside;
    return other == "pareto" ? Nesting::kEdge : Nesting::kApart;
  }

  Jet log_survival(const Position& at) const override {
    const Jet tail = alpha_ * expm1_ratio(shape_ * at.z) * -at.z;
    return tail.value > -1e100 ? tail : Jet{-kInf};
  }
  Jet log_density(const Position& at) const override {
    return log_alpha_ + shape_ * at.z + log_survival(at);
  }

  std::vector<Quantity> quantities() const override {
    const Jet log_scale =
        shape_.value > 0 ? (log(shape_) - log_alpha_) * inverse(shape_) : Jet{-kInf};
    return {{"shape", shape_}, with_unit("scale", frame().origin, log_scale)};
  }
  Jet invariant() const override { return shape_; }
  double index() const override { return shape_.value > 0 ? 0 : 1 / alpha_.value; }

 private:
  void set(const Jet& first, const Jet& second) override {
    shape_ = first * (1 / top_z());
    log_alpha_ = second - log(expm1_ratio(first) * top_z());
    alpha_ = exp(log_alpha_);
  }

  Jet shape_;
  Jet log_alpha_;  // the local exponent at the origin
  Jet alpha_;
};

const Laws kWeibull("weibull", Laws::factory<Weibull>);

}  // namespace
}  // namespace roguetail
