// The tapered power law: (x / u)^-alpha exp(-(x - u) / c). Its second parameter is (top - u) / c.
#include "core/laws/law.h"

namespace roguetail {
namespace {

class Cutoff final : public Law {
 public:
  explicit Cutoff(const Record& /*settings*/) {}

  const char* label() const override { return "a power law with a cut-off"; }
  Limits limits() const override { return {{{1 / kMostGamma, kInf}, {0, kInf}}}; }
  Theta start(const Tail& tail) const override {
    return {rough_rate(*this, tail, &Position::z), 0.5};
  }
  const char* at_bound(int parameter, bool /*low*/) const override {
    return parameter == 0 ? "the tail is exponential or lighter, so gamma has no estimate"
                          : "no cut-off is seen, so it is a plain power law";
  }
  Nesting contains(const std::string& other) const override {
    if (other == "exponential") return Nesting::kEdge;
    return other == "pareto" ? Nesting::kIrregular : Nesting::kApart;
  }

  Jet log_survival(const Position& at) const override {
    return -(alpha_ * at.z + rate_ * at.excess);
  }
  Jet log_density(const Position& at) const override {
    return log(alpha_ + rate_ * (at.x / frame().span())) + log_survival(at);
  }

  std::vector<Quantity> quantities() const override {
    return {{"gamma", inverse(alpha_)}, with_unit("cutoff", frame().span(), -log(rate_))};
  }
  double index() const override { return rate_.value > 0 ? 0 : 1 / alpha_.value; }

 private:
  void set(const Jet& first, const Jet& second) override {
    alpha_ = first;
    rate_ = second;
  }

  Jet alpha_;
  Jet rate_;
};

const Laws kCutoff("cutoff", Laws::factory<Cutoff>);

}  // namespace
}  // namespace roguetail
