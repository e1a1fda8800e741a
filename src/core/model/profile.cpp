#include "core/model/profile.h"

#include <cmath>

namespace roguetail {
namespace {

constexpr double kReach = 3.4;   // in roots of the deviance: past the 99.9% interval
constexpr double kStride = 0.7;  // likewise
constexpr int kMostSteps = 25;

// Steps away from an optimum, each time starting on the line through the last two points.
void walk(Likelihood& likelihood, const Box& box, Coordinate along, const Optimum& origin,
          double least, double step, std::vector<Optimum>& points) {
  const auto height = [least](const Optimum& at) {
    return std::sqrt(std::max(0.0, at.loss - least));
  };
  Optimum last = origin;
  Point slope{};
  for (int taken = 0; taken < kMostSteps && height(last) < kReach; ++taken) {
    const double from = last.point[along];
    const double to = std::clamp(from + step, box.low[along], box.high[along]);
    if (to == from) return;
    Point start = last.point;
    for (const int i : {kLogGamma, kLogGain, kPumpVariance, kModes})
      start[i] += slope[i] * (to - from);
    const Optimum next = likelihood.maximise(box.holding(along, to), start, 3e-3);
    points.push_back(next);
    const double rise = std::abs(height(next) - height(last));
    // After too long a step, the interval's end would be found by a poor interpolation.
    if (rise > 2.5 * kStride && std::abs(step) > 1e-7) {
      step /= 3;
      continue;
    }
    for (int i = 0; i < kParameters; ++i) slope[i] = (next.point[i] - last.point[i]) / (to - from);
    step *= std::min(2.0, kStride / rise);
    last = next;
  }
}

}  // namespace

Optimum follow_profile(Likelihood& likelihood, const Box& box, const std::vector<Optimum>& optima,
                       Coordinate along, Record& profile) {
  std::vector<Optimum> points;
  std::vector<double> branches;
  Optimum best = optima[0];
  double branch = 0;
  const auto follow = [&](const Optimum& origin) {
    const double se = std::sqrt(likelihood.covariance(box, origin.point)[along][along]);
    points.push_back(origin);
    for (const double sign : {-1, 1}) {
      const double step = sign * (se > 0 ? std::min(0.1, kStride * se) : 0.1);
      walk(likelihood, box, along, origin, best.loss, step, points);
    }
    branches.resize(points.size(), ++branch);
  };
  best = likelihood.maximise(box, best.point, 1e-6);
  best.iterations += optima[0].iterations;
  follow(best);
  for (const Optimum& other : optima) {
    const bool apart = std::abs(other.point[kPumpVariance] - best.point[kPumpVariance]) > 0.2;
    if (apart && other.loss < best.loss + square(kReach)) follow(other);
  }
  // The profile may pass a better optimum than the search found.
  for (int round = 0; round < 3; ++round) {
    const Optimum lowest = *std::min_element(points.begin(), points.end(), by_loss);
    if (!(lowest.loss < best.loss - 0.01)) break;
    best = likelihood.maximise(box, lowest.point, 1e-6);
    follow(best);
  }

  std::vector<double> values;
  std::vector<double> deviances;
  for (const Optimum& point : points) {
    values.push_back(std::exp(point.point[along]));
    deviances.push_back(std::max(0.0, point.loss - best.loss));
  }
  profile.set("branch", std::move(branches));
  profile.set("value", std::move(values));
  profile.set("deviance", std::move(deviances));
  return best;
}

}  // namespace roguetail
