#include "core/numerics/special.h"

#include <array>
#include <cmath>

#include "core/numerics/boost.h"

namespace roguetail {
namespace {

namespace policies = boost::math::policies;
using Policy = policies::policy<policies::promote_double<false>,
                                policies::overflow_error<policies::ignore_error>,
                                policies::domain_error<policies::ignore_error>,
                                policies::evaluation_error<policies::ignore_error>>;

using Taylor = std::array<double, 11>;

// Of y = exp(z^2) erfc(z) at each eighth up to 12, from y' = 2 z y - 2 / sqrt(pi). These are three
// times as fast as the two functions, which would be half of a model's fit.
std::array<Taylor, 97> scaled_erfc_series() {
  std::array<Taylor, 97> all{};
  for (std::size_t i = 0; i < all.size(); ++i) {
    const double z = static_cast<double>(i) / 8;
    Taylor& c = all[i];
    c[0] = std::exp(z * z) * std::erfc(z);
    c[1] = 2 * z * c[0] - 2 / std::sqrt(kPi);
    for (std::size_t n = 2; n < c.size(); ++n) {
      c[n] = 2 * (z * c[n - 1] + c[n - 2]) / static_cast<double>(n);
    }
  }
  return all;
}

const std::array<Taylor, 97> kScaledErfc = scaled_erfc_series();

// A function with its values at the first whole numbers, since a fit asks for hundreds of ranks.
class Tabulated {
 public:
  explicit Tabulated(double (*function)(double)) : function_(function) {
    for (std::size_t i = 0; i < values_.size(); ++i)
      values_[i] = function(static_cast<double>(i + 1));
  }
  double operator()(double x) const {
    const bool listed = x >= 1 && x <= real(length(values_)) && x == std::floor(x);
    return listed ? values_[static_cast<std::size_t>(x) - 1] : function_(x);
  }

 private:
  double (*function_)(double);
  std::array<double, 2048> values_{};
};

}  // namespace

double log_sum(double a, double b) {
  const double larger = std::max(a, b);
  return std::isinf(larger) ? larger : larger + std::log1p(std::exp(-std::abs(a - b)));
}

double log_complement(double log_p) {
  if (log_p >= 0) return -kInf;
  return log_p > -0.7 ? std::log(-std::expm1(log_p)) : std::log1p(-std::exp(log_p));
}

// Below this logarithm, a probability and the mean number of events are the same double.
constexpr double kRare = -40;

double log_any_event(double log_mean) {
  return log_mean < kRare ? log_mean : log_complement(-std::exp(log_mean));
}

double log_mean_events(double log_p) {
  return log_p < kRare ? log_p : std::log(-log_complement(std::min(log_p, 0.0)));
}

double scaled_erfc(double z) {
  if (z < 0) return 2 * std::exp(z * z) - scaled_erfc(-z);
  if (z < 12) {
    const int nearest = (static_cast<int>(16 * z) + 1) / 2;
    const Taylor& c = kScaledErfc[nearest];
    const double h = z - nearest / 8.0;
    const double h2 = h * h;
    const double even = c[0] + h2 * (c[2] + h2 * (c[4] + h2 * (c[6] + h2 * (c[8] + h2 * c[10]))));
    return even + h * (c[1] + h2 * (c[3] + h2 * (c[5] + h2 * (c[7] + h2 * c[9]))));
  }
  double sum = 1;
  for (int n = 12; n >= 1; --n) sum = 1 - sum * (n - 0.5) / (z * z);
  return sum / (z * std::sqrt(kPi));
}

double log_normal_density(double z) { return -0.5 * (z * z + std::log(2 * kPi)); }

double normal_tail(double z) { return 0.5 * std::erfc(z / std::sqrt(2.0)); }

double normal_score(double p) { return std::sqrt(2.0) * boost::math::erfc_inv(2 * p, Policy()); }

double log_normal_tail(double z) {
  if (z < 0) return std::log1p(-normal_tail(-z));
  if (z < 17) return std::log(normal_tail(z));
  return std::log(0.5 * scaled_erfc(z / std::sqrt(2.0))) - 0.5 * z * z;
}

double log_gamma(double a) { return boost::math::lgamma(a, Policy()); }

double digamma(double a) {
  static const Tabulated kValues([](double x) { return boost::math::digamma(x, Policy()); });
  return kValues(a);
}

double trigamma(double a) {
  static const Tabulated kValues([](double x) { return boost::math::trigamma(x, Policy()); });
  return kValues(a);
}

double beta_probability(double a, double b, double x) {
  if (x <= 0 || x >= 1) return x <= 0 ? 0 : 1;
  return a == 0 ? 1 : b == 0 ? 0 : boost::math::ibeta(a, b, x, Policy());
}

double beta_quantile(double a, double b, double p) {
  const auto gap = [=](double log_x) { return beta_probability(a, b, std::exp(log_x)) - p; };
  return std::exp(find_root(gap, std::log(std::numeric_limits<double>::min()), 0, 1e-10));
}

double chi_square_tail(double statistic, double df) {
  return statistic == kInf ? 0
                           : std::exp(GammaTail(df / 2).log_survival(std::max(statistic, 0.0) / 2));
}

// Out here gamma_q underflows, and the mean excess is a difference of near-equal terms.
bool GammaTail::far_out(double t) const { return t > 30 + shape_ + 8 * std::sqrt(shape_); }

// Legendre's continued fraction gives the mean excess directly, and quickly where t is far out.
double GammaTail::fraction(double t) const {
  double rest = 0;
  for (int n = 24; n >= 1; --n) rest = n * (shape_ - n) / (t + 2 * n + 1 - shape_ + rest);
  return rest;
}

double GammaTail::log_survival(double t) const {
  if (far_out(t)) {
    return shape_ * std::log(t) - t - log_gamma_ - std::log(t + 1 - shape_ + fraction(t));
  }
  // Boost overflows for a large shape at a tiny argument, where one term of the series is enough.
  if (shape_ > 20 && t < 1e-3) return -std::exp(shape_ * std::log(t) - t - log_gamma_) / shape_;
  return std::log(boost::math::gamma_q(shape_, t, Policy()));
}

double GammaTail::log_cdf(double t) const {
  const double tail = log_survival(t);
  if (tail < -1e-3) return log_complement(tail);
  // Here t is below the shape, so the terms of the series fall.
  double sum = 1;
  double term = 1;
  for (int n = 1; term > 1e-17 * sum; ++n) sum += term *= t / (shape_ + n);
  return shape_ * std::log(t) - t - log_gamma_ + std::log(sum / shape_);
}

double GammaTail::log_density(double t) const {
  return (shape_ == 1 ? 0 : (shape_ - 1) * std::log(t)) - t - log_gamma_;
}

GammaTail::Excess GammaTail::excess(double t) const {
  if (far_out(t)) {
    const double rest = fraction(t);
    return {1 + rest, t * rest + (1 - shape_ + rest) * (1 + rest)};
  }
  const double t_hazard = shape_ == 0.5
                              ? std::sqrt(t / kPi) * std::exp(-t) / std::erfc(std::sqrt(t))
                              : std::exp(shape_ * std::log(t) - t - log_gamma_ - log_survival(t));
  const double mean = shape_ + t_hazard - t;
  return {mean, t_hazard * mean - t};
}

double minimise(const Function& f, double low, double high, int bits) {
  boost::uintmax_t iterations = 200;
  return boost::math::tools::brent_find_minima(f, low, high, bits, iterations).first;
}

double find_root(const Function& f, double low, double high, double tolerance) {
  const auto close = [tolerance](double a, double b) {
    return std::abs(a - b) <= tolerance + 1e-15 * std::abs(a);
  };
  boost::uintmax_t iterations = 300;
  const auto [a, b] = boost::math::tools::toms748_solve(f, low, high, close, iterations, Policy());
  return a + (b - a) / 2;
}

}  // namespace roguetail
