// The power law that ends at T: ((x / u)^-alpha - R) / (1 - R), with R = (T / u)^-alpha.
//
// Its second parameter is (T / top)^-alpha, from 0 for no end to 1 for an end at the top.
#include "core/laws/law.h"

namespace roguetail {
namespace {

class Truncated final : public Law {
 public:
  explicit Truncated(const Record& /*settings*/) {}

  const char* label() const override { return "a truncated power law"; }
  Limits limits() const override { return {{{1 / kMostGamma, kInf}, {0, 1}}}; }
  Theta start(const Tail& tail) const override {
    const bool exact_top = tail.ranges[0].low == tail.ranges[0].high;
    return {rough_rate(*this, tail, &Position::z), exact_top ? 1 : 0.5};
  }
  const char* at_bound(int parameter, bool low) const override {
    if (parameter == 0) return "the values do not thin out in ln x, so gamma has no estimate";
    return low ? "no end is seen, so it is a plain power law" : nullptr;
  }
  Nesting contains(const std::string& other) const override {
    return other == "pareto" ? Nesting::kIrregular : Nesting::kApart;
  }
  // By chance alone, an end at the largest value gains twice what a smooth parameter does.
  int degrees(const Tail& tail) const override { return tail.trimmed > 0 ? 2 : 3; }
  bool may_end() const override { return true; }

  Jet log_survival(const Position& at) const override {
    const Jet cut = cut_at(at.z);
    return cut.value < 1 ? log(-cut + 1) - alpha_ * at.z - log_kept_ : Jet{-kInf};
  }
  Jet log_density(const Position& at) const override { return log_scale_ - alpha_ * at.z; }

  double quantile(double log_p) const override {
    if (nearness_.value == 0) return frame().x(-log_p / alpha_.value);
    return frame().x(-std::log(cut_at(0).value + std::exp(log_p + log_kept_.value)) / alpha_.value);
  }

  std::vector<Quantity> quantities() const override {
    const Jet gamma = inverse(alpha_);
    const Jet beyond = nearness_.value > 0 ? -log(nearness_) * gamma : Jet{kInf};
    return {{"gamma", gamma}, with_unit("end_point", frame().top, beyond)};
  }
  double index() const override { return nearness_.value > 0 ? -1 : 1 / alpha_.value; }

 private:
  void set(const Jet& first, const Jet& second) override {
    alpha_ = first;
    nearness_ = second;
    log_kept_ = log(-cut_at(0) + 1);
    log_scale_ = log(alpha_) - log_kept_;
  }

  // The share of the endless law above z that lies above T.
  Jet cut_at(double z) const {
    const Jet fall = alpha_ * (z - top_z());
    return fall.value < 600 ? nearness_ * exp(fall) : Jet{nearness_.value > 0 ? kInf : 0};
  }

  Jet alpha_;
  Jet nearness_;
  Jet log_kept_;
  Jet log_scale_;
};

const Laws kTruncated("truncated", Laws::factory<Truncated>);

}  // namespace
}  // namespace roguetail
