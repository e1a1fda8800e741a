// The exponential law. Its parameter is -ln P(X > top).
#include "core/laws/law.h"

namespace roguetail {
namespace {

class Exponential final : public Law {
 public:
  explicit Exponential(const Record& /*settings*/) {}

  const char* label() const override { return "an exponential tail"; }
  Limits limits() const override { return {{{1e-9, kInf}, {}}}; }
  Theta start(const Tail& tail) const override {
    return {rough_rate(*this, tail, &Position::excess), 0};
  }
  bool any_sign() const override { return true; }

  Jet log_survival(const Position& at) const override { return rate_ * -at.excess; }
  Jet log_density(const Position& at) const override { return log_rate_ + log_survival(at); }

  double quantile(double log_p) const override {
    return frame().origin - frame().span() * (log_p / rate_.value);
  }

  std::vector<Quantity> quantities() const override {
    return {with_unit("scale", frame().span(), -log_rate_)};
  }
  Jet invariant() const override { return log_rate_ - std::log(frame().span()); }

 private:
  void set(const Jet& first, const Jet& /*second*/) override {
    rate_ = first;
    log_rate_ = log(first);
  }

  Jet rate_;
  Jet log_rate_;
};

const Laws kExponential("exponential", Laws::factory<Exponential>);

}  // namespace
}  // namespace roguetail
