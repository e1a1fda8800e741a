// Conditional maximum likelihood where z, a transform of x that grows like ln x, is gamma.
#include <cmath>

#include "core/estimators/estimator.h"
#include "core/laws/loggamma.h"
#include "core/numerics/special.h"

namespace roguetail {
namespace {

constexpr double kLeastShape = 0.01;
constexpr double kMostShape = 1000;

// All that the likelihood needs to know of the tail.
struct Sums {
  double k;
  double trim;
  double z_top = 0;     // z(trim + 1)
  double z_low = 0;     // z(k + 1)
  double spacings = 0;  // sum of i (z(i) - z(i + 1))
  double logs = 0;      // sum of ln z(i), kept only when the shape is free
};

struct ShapeSolution {
  double rate;
  double shape;
  double information;  // about ln(rate)
  int iterations;
  bool converged;
};

// Newton's method in ln(rate), inside a bracket that every step narrows.
ShapeSolution solve_rate(const Sums& sums, const GammaTail& law, double shape, double start) {
  ShapeSolution fit{start, shape, kNaN, 0, false};
  double low = 0;
  double high = kInf;
  while (!fit.converged && fit.iterations < 200) {
    ++fit.iterations;
    const GammaTail::Excess bottom = law.excess(fit.rate * sums.z_low);
    double score = sums.k * bottom.mean - fit.rate * sums.spacings;
    fit.information = fit.rate * sums.spacings - sums.k * bottom.slope;
    if (sums.trim > 0) {
      const GammaTail::Excess top = law.excess(fit.rate * sums.z_top);
      score -= sums.trim * top.mean;
      fit.information += sums.trim * top.slope;
    }
    (score > 0 ? low : high) = fit.rate;
    const double step = fit.information > 0 ? std::clamp(score / fit.information, -2.0, 2.0)
                                            : std::copysign(2.0, score);
    // Convergence is quadratic, so after a step this small the error is below 1e-12.
    fit.converged = std::abs(step) < 1e-6;
    fit.rate *= std::exp(step);
    if (!fit.converged && (fit.rate <= low || fit.rate >= high)) fit.rate = std::sqrt(low * high);
  }
  return fit;
}

double log_likelihood(const Sums& sums, double shape, double rate) {
  const GammaTail law(shape);
  const double t_top = rate * sums.z_top;
  const double t_low = rate * sums.z_low;
  return (sums.k - sums.trim) * (shape * std::log(rate) - log_gamma(shape)) +
         (shape - 1) * sums.logs - rate * sums.spacings +
         sums.trim * (law.log_survival(t_top) + t_top) - sums.k * (law.log_survival(t_low) + t_low);
}

// Brent's method on the profile in ln(shape).
ShapeSolution solve_shape(const Sums& sums, double start) {
  int iterations = 0;
  const auto solve = [&](double log_shape) {
    const double shape = std::exp(log_shape);
    const ShapeSolution fit = solve_rate(sums, GammaTail(shape), shape, start);
    iterations += fit.iterations;
    return fit;
  };
  const auto loss = [&](const ShapeSolution& fit) {
    return -log_likelihood(sums, fit.shape, fit.rate);
  };
  const double best = minimise([&](double log_shape) { return loss(solve(log_shape)); },
                               std::log(kLeastShape), std::log(kMostShape));
  ShapeSolution fit = solve(best);

  // The rate's variance grows by what the uncertain shape passes on to it.
  constexpr double kStep = 0.02;
  const ShapeSolution below = solve(best - kStep);
  const ShapeSolution above = solve(best + kStep);
  const double down = fit.shape - below.shape;
  const double up = above.shape - fit.shape;
  const double curvature =
      2 * ((loss(above) - loss(fit)) / up + (loss(below) - loss(fit)) / down) / (up + down);
  const double drift = std::log(above.rate / below.rate) / (up + down);
  if (curvature > 0) fit.information = 1 / (1 / fit.information + square(drift) / curvature);
  fit.converged = fit.converged && curvature > 0 && fit.shape > 1.01 * kLeastShape &&
                  fit.shape < 0.99 * kMostShape;
  fit.iterations = iterations;
  return fit;
}

class GammaMle final : public Estimator {
 public:
  explicit GammaMle(const Record& settings)
      : shape_(settings.get("shape")), z_{settings.get("scale"), settings.get("gain")} {}

  const char* law() const override { return "loggamma"; }
  bool maximises() const override { return true; }
  Index fewest() const override { return std::isnan(shape_) ? 3 : 1; }

  Index last_k(Sample& sample, Index trim) const override {
    if (!std::isnan(z_.gain)) return sample.positive() - 1;
    const Index last = sample.count_at_least(std::nextafter(z_.scale, kInf)) - 1;
    if (last < trim + fewest()) throw_below_scale();
    return last;
  }

  void path(Sample& sample, Index trim, Lengths ks, Path& out) const override {
    sample.sort_to(ks.back() + 1);
    if (!(z_(sample.x(ks.back() + 1)) > 0)) throw_below_scale();
    const bool free_shape = std::isnan(shape_);
    const GammaTail law(free_shape ? 1 : shape_);
    std::vector<double> shapes(ks.size(), shape_);
    std::vector<double> iterations(ks.size(), 0);
    std::vector<double> converged(ks.size(), 0);

    Sums sums{real(trim), real(trim)};
    sums.z_top = sums.z_low = z_(sample.x(trim + 1));
    double warm = 1;  // the last solution, as a multiple of 1 / Hill
    for (Index row = 0, i = trim; row < ks.size(); ++row) {
      if (row % 256 == 255) sample.poll();
      for (; i < ks[row]; ++i) {
        sample.poll_at(i);
        if (free_shape) sums.logs += std::log(sums.z_low);
        const double next = z_(sample.x(i + 2));
        sums.spacings += real(i + 1) * (sums.z_low - next);
        sums.z_low = next;
      }
      sums.k = real(i);
      out.gamma[row] = out.se[row] = kNaN;
      if (!(sums.spacings > 0)) continue;

      const double start = real(i - trim) / sums.spacings;
      const ShapeSolution fit =
          free_shape ? solve_shape(sums, start) : solve_rate(sums, law, shape_, warm * start);
      warm = fit.converged ? fit.rate / start : 1;
      if (!(fit.information > 0)) continue;
      out.gamma[row] = 1 / fit.rate;
      out.se[row] = out.gamma[row] / std::sqrt(fit.information);
      shapes[row] = fit.shape;
      iterations[row] = fit.iterations;
      converged[row] = static_cast<double>(fit.converged);
    }
    out.extra.set("shape", std::move(shapes));
    out.extra.set("iterations", std::move(iterations));
    out.extra.set("converged", std::move(converged), Record::Type::kFlags);
  }

 private:
  [[noreturn]] static void throw_below_scale() {
    throw Error("scale",
                "\"gamma_mle\" depends on the unit of `x`, and needs a threshold above `scale`. "
                "Give the size of one count (a photon's energy, for data in joules) as "
                "`est_gamma_mle(scale = )`, or use a smaller `k`.");
  }

  double shape_;  // NaN: estimated
  LogScale z_;
};

const Estimators kGammaMle("gamma_mle", Estimators::factory<GammaMle>);

}  // namespace
}  // namespace roguetail
