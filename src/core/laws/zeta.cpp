#include "core/laws/zeta.h"

#include <cmath>

#include "core/laws/power.h"
#include "core/numerics/hurwitz.h"

namespace roguetail {
namespace {

void require_whole(bool whole) {
  if (whole) return;
  throw Error(
      "method",
      "\"zeta\" is for whole numbers in steps of 1, and these observations are not. Use the "
      "default, which takes any grid, or \"hill\".");
}

// On the edges of whole numbers, wherever their rounding has put those.
class Zeta final : public PowerLaw {
 public:
  explicit Zeta(const Record& /*settings*/) {}

  const char* label() const override { return "the zeta law"; }
  bool suits(const Tail& tail) const override { return tail.origin - tail.whole > 0; }

  Jet log_survival(const Position& at) const override { return from(at.x) - log_total_; }
  // Only a number so large that its range is lost to rounding has a density.
  Jet log_density(const Position& at) const override { return log_alpha() + log_survival(at); }

 private:
  void set(const Jet& first, const Jet& second) override {
    PowerLaw::set(first, second);
    log_total_ = from(frame().origin);
  }

  double next_whole(double edge) const { return std::floor(edge - frame().shift + 1); }

  Jet from(double edge) const {
    const double least = next_whole(edge);
    const HurwitzSum sum = hurwitz(alpha().value, least);
    return chain(alpha(), std::log(sum.total), -sum.mean, sum.variance) -
           (alpha() + 1) * std::log(least / next_whole(frame().origin));
  }

  Jet log_total_;
};

const Laws kZeta("zeta", Laws::factory<Zeta>);

}  // namespace

ZetaTail::ZetaTail(double alpha, double least)
    : alpha_(alpha), least_(least), total_(hurwitz(alpha, least).total) {}

double ZetaTail::operator()(double x) const {
  return std::pow(x / least_, -1 - alpha_) * (hurwitz(alpha_, x).total / total_);
}

ZetaLikelihood::ZetaLikelihood(Sample& sample, Index trim)
    : sample_(sample), trim_(trim), done_(trim), top_(sample.value(trim + 1)) {
  const double step = sample.observations().resolution;
  require_whole(step == 0 || step == 1);
  if (trim > 0 && sample.value(trim) > top_) ++top_;
  logs_ = real(trim) * sample.log_of(top_);
}

double ZetaLikelihood::add_run() {
  const double value = sample_.value(done_ + 1);
  require_whole(value == std::floor(value));
  const Index last = sample_.run_end(done_ + 1);
  logs_ += real(last - done_) * sample_.log_of(value);
  done_ = last;
  return value;
}

RateFit ZetaLikelihood::maximise(double least) const {
  require_whole(least == std::floor(least));
  const double excess = logs_ - real(done_) * sample_.log_of(least);
  if (top_ == least || !(excess > 0)) return {};
  const auto score = [&](double alpha) {
    const HurwitzSum all = hurwitz(alpha, least);
    const HurwitzSum above = trim_ > 0 ? hurwitz(alpha, top_) : HurwitzSum{};
    return Score{real(done_) * all.mean - real(trim_) * above.mean - excess,
                 real(done_) * all.variance - real(trim_) * above.variance};
  };
  const double count = real(done_ - trim_);
  RateFit fit;
  fit.rate = solve_score(score, count / (excess - count * std::log1p(-0.5 / least)));
  if (fit.rate > 0) fit.relative_se = 1 / (fit.rate * std::sqrt(score(fit.rate).information));
  return fit;
}

}  // namespace roguetail
