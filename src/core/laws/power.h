// What the laws share whose one parameter is alpha.
#pragma once

#include "core/laws/law.h"

namespace roguetail {

class PowerLaw : public Law {
 public:
  Limits limits() const override { return {{{1e-9, kInf}, {}}}; }
  Theta start(const Tail& tail) const override {
    return {rough_rate(*this, tail, &Position::z), 0};
  }
  std::vector<Quantity> quantities() const override { return {{"gamma", inverse(alpha_)}}; }
  double index() const override { return 1 / alpha_.value; }

 protected:
  const Jet& alpha() const { return alpha_; }
  const Jet& log_alpha() const { return log_alpha_; }

  void set(const Jet& first, const Jet& /*second*/) override {
    alpha_ = first;
    log_alpha_ = log(first);
  }

 private:
  Jet alpha_;
  Jet log_alpha_;
};

}  // namespace roguetail
