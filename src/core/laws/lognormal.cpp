// The log-normal law, whose density in t = z / (the top's z) is proportional to
// exp(-c t^2 / 2 - a t). Its parameters are c and a, and the power law is c = 0.
#include "core/laws/law.h"
#include "core/numerics/special.h"

namespace roguetail {
namespace {

// ln of the integral of exp(-c t^2 / 2 - a t) over t > 0, which is Mills's ratio.
Jet log_total(const Jet& c, const Jet& a) {
  if (a.value > 0 && c.value < 0.004 * square(a.value)) {
    const Jet small = c * inverse(a * a);
    Jet sum{1};
    for (int n = 12; n >= 1; --n) sum = sum * small * (1.0 - 2 * n) + 1;
    return log(sum) - log(a);
  }
  const Jet log_sd = log(c) * -0.5;
  const Jet cut = a * exp(log_sd);
  const double ratio = log_normal_tail(cut.value) - log_normal_density(cut.value);
  const double hazard = std::exp(-ratio);
  return chain(cut, ratio, cut.value - hazard, 1 - hazard * (hazard - cut.value)) + log_sd;
}

class Lognormal final : public Law {
 public:
  explicit Lognormal(const Record& /*settings*/) {}

  const char* label() const override { return "a log-normal tail"; }
  Limits limits() const override { return {{{0, 1e6}, {-kInf, kInf}}}; }
  Theta start(const Tail& tail) const override {
    const double rate = top_z() * rough_rate(*this, tail, &Position::z);
    return {square(rate) / 20, rate};
  }
  const char* at_bound(int parameter, bool low) const override {
    return parameter == 0 && low ? kAtPowerLaw : Law::at_bound(parameter, low);
  }
  Nesting contains(const std::string& other) const override {
    return other == "pareto" ? Nesting::kEdge : Nesting::kApart;
  }

  Jet log_survival(const Position& at) const override {
    const double t = at.z / top_z();
    return fall(t) + log_total(bend_, rate_ + bend_ * t);
  }
  Jet log_density(const Position& at) const override { return fall(at.z / top_z()) - log_top_z_; }

  std::vector<Quantity> quantities() const override {
    if (bend_.value == 0) return {{"meanlog", {-kInf}}, {"sdlog", {kInf}}};
    return {{"meanlog", rate_ * inverse(bend_) * -top_z() + std::log(frame().origin)},
            with_unit("sdlog", top_z(), log(bend_) * -0.5)};
  }
  Jet invariant() const override { return bend_ * (1 / square(top_z())); }
  double index() const override { return bend_.value > 0 ? 0 : top_z() / rate_.value; }

 private:
  void set(const Jet& first, const Jet& second) override {
    bend_ = first;
    rate_ = second;
    log_total_ = log_total(bend_, rate_);
    log_top_z_ = std::log(top_z());
  }
  Jet fall(double t) const { return (rate_ + bend_ * (t / 2)) * -t - log_total_; }

  Jet bend_;
  Jet rate_;
  Jet log_total_;
  double log_top_z_ = kNaN;
};

const Laws kLognormal("lognormal", Laws::factory<Lognormal>);

}  // namespace
}  // namespace roguetail
