#include "core/model/ridge.h"

#include <cmath>

namespace roguetail {
namespace {

struct Station {
  double noise;
  Optimum optimum;
  double cost;  // -2 times the penalised log-likelihood
};

Station visit(Likelihood& likelihood, const Box& box, const Point& start, double noise) {
  const Box held = box.holding(kPumpVariance, square(noise));
  const Optimum optimum = likelihood.maximise(held, start, 1e-4);
  const double variance = likelihood.covariance(held, optimum.point)[kLogGamma][kLogGamma];
  const double imprecision = variance > 0 ? 3 * std::log(variance) : 0;
  return {noise, optimum, optimum.loss - 2 * std::log(noise) + imprecision};
}

}  // namespace

Optimum settle_on_ridge(Likelihood& likelihood, const Box& box, Optimum maximum) {
  if (likelihood.heed_largest()) {
    // At the largest reading itself, the loss is too high to have a slope.
    maximum.point[kDepletion] = std::min(maximum.point[kDepletion], 0.9 * box.high[kDepletion]);
    maximum = likelihood.maximise(box, maximum.point, 1e-4);
  }
  if (box.fixes(kPumpVariance) || box.fixes(kLogGain)) return maximum;
  const double variance = maximum.point[kPumpVariance];
  const double error =
      std::sqrt(likelihood.covariance(box, maximum.point)[kPumpVariance][kPumpVariance]);
  const double step =
      std::max(1e-4, std::min(0.15, std::sqrt(variance + error / 2) - std::sqrt(variance)));

  std::vector<Station> line{
      visit(likelihood, box, maximum.point, std::max(std::sqrt(variance), step))};
  for (const double sign : {-1, 1}) {
    for (int taken = 0; taken < 30 && line.back().optimum.loss < maximum.loss + 8; ++taken) {
      const double noise = line.back().noise + sign * step;
      if (noise < step / 4 || square(noise) > box.high[kPumpVariance]) break;
      line.push_back(visit(likelihood, box, line.back().optimum.point, noise));
    }
    std::reverse(line.begin(), line.end());
  }
  const auto best = std::min_element(
      line.begin(), line.end(), [](const Station& a, const Station& b) { return a.cost < b.cost; });
  if (best == line.begin() || best + 1 == line.end()) return best->optimum;

  // The foot of the parabola through the best station and its neighbours.
  const Station& before = *(best - 1);
  const Station& after = *(best + 1);
  const double shift = (before.cost - after.cost) / (before.cost + after.cost - 2 * best->cost);
  if (!std::isfinite(shift)) return best->optimum;
  const double noise = best->noise + shift * (after.noise - before.noise) / 4;
  return visit(likelihood, box, best->optimum.point, noise).optimum;
}

}  // namespace roguetail
