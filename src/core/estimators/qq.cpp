// Least squares on the Pareto QQ plot (`qq`), and with the axes exchanged (`etf`).
#include <cmath>

#include "core/estimators/estimator.h"

namespace roguetail {
namespace {

// The slope is a weighted sum of independent spacings. This is the sum of the squared weights,
// as an integral over i / k from trim / k to 1.
double relative_variance(Index k, Index trim) {
  if (trim == 0) return 2 / real(k);
  const double q = real(trim) / real(k);
  // In a narrow window the closed form cancels; its limit is that of a random walk's slope.
  if (q > 0.95) return 1.2 / real(k - trim);
  const double l = std::log(q);
  const double d = -q * l / (1 - q);
  const double weights = 2 - q * (l * l - 2 * l + 2) - 2 * d * (q - 1 - q * l + l * l / 2) +
                         d * d * (1 / q - q + 2 * l);
  return weights / (square(1 - q + d * l) * real(k));
}

template <bool Exchanged>
class QqRegression final : public Estimator {
 public:
  explicit QqRegression(const Record& /*settings*/) {}
  Index fewest() const override { return 2; }

  void path(Sample& sample, Index trim, Lengths ks, Path& out) const override {
    const LogView y = sample.logs(ks.back());
    // Welford's updates: raw sums of squares would cancel.
    double mean_q = 0;
    double mean_y = 0;
    double qq = 0;
    double qy = 0;
    double yy = 0;
    for (Index i = trim + 1, row = 0; row < ks.size(); ++i) {
      sample.poll_at(i);
      const double share = 1 / real(i - trim);
      const double dq = -std::log(real(i)) - mean_q;
      const double dy = y(i) - mean_y;
      mean_q += dq * share;
      mean_y += dy * share;
      qq += dq * dq * (1 - share);
      qy += dq * dy * (1 - share);
      yy += dy * dy * (1 - share);
      for (; row < ks.size() && ks[row] == i; ++row) {
        out.gamma[row] = Exchanged ? yy / qy : qy / qq;
        out.se[row] = out.gamma[row] * std::sqrt(relative_variance(i, trim));
      }
    }
  }
};

const Estimators kQq("qq", Estimators::factory<QqRegression<false>>);
const Estimators kEtf("etf", Estimators::factory<QqRegression<true>>);

}  // namespace
}  // namespace roguetail
