#include "core/model/profile.h"

#include <map>

#include "core/numerics/interpolate.h"

namespace roguetail {
namespace {

constexpr double kFurthest = 3.4;  // in roots of the deviance: past the 99.9% interval
constexpr double kStride = 0.7;    // likewise
constexpr int kMostSteps = 25;

using Branch = std::vector<Optimum>;

// Steps away from an optimum, each time starting on the line through the last two points.
void walk(Likelihood& likelihood, const Box& box, Coordinate along, const Optimum& origin,
          double least, double step, Branch& points) {
  const auto height = [least](const Optimum& at) {
    return std::sqrt(std::max(0.0, at.loss - least));
  };
  Optimum last = origin;
  Point slope{};
  for (int taken = 0; taken < kMostSteps && height(last) < kFurthest; ++taken) {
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

// Lowers the root of the deviance at each place to the branch's, wherever that has one.
void lower_to(Branch branch, Coordinate along, double least_loss, std::map<double, double>& roots) {
  std::sort(branch.begin(), branch.end(), [along](const Optimum& a, const Optimum& b) {
    return std::pair(a.point[along], a.loss) < std::pair(b.point[along], b.loss);
  });
  Column places;
  Column own;
  for (const Optimum& point : branch) {
    if (!places.empty() && point.point[along] == places.back()) continue;
    places.push_back(point.point[along]);
    own.push_back(std::sqrt(std::max(0.0, point.loss - least_loss)));
  }
  for (auto& [place, root] : roots) root = std::fmin(root, interpolate(places, own, place));
}

}  // namespace

Optimum follow_profile(Likelihood& likelihood, const Box& box, const std::vector<Optimum>& optima,
                       Coordinate along, Record& profile) {
  std::vector<Branch> branches;
  Optimum best = optima[0];
  const auto follow = [&](const Optimum& origin) {
    const double se = std::sqrt(likelihood.covariance(box, origin.point)[along][along]);
    branches.push_back({origin});
    for (const double sign : {-1, 1}) {
      const double step = sign * (se > 0 ? std::min(0.1, kStride * se) : 0.1);
      walk(likelihood, box, along, origin, best.loss, step, branches.back());
    }
  };
  best = likelihood.maximise(box, best.point, 1e-6);
  best.iterations += optima[0].iterations;
  follow(best);
  for (const Optimum& other : optima) {
    const bool apart = std::abs(other.point[kPumpVariance] - best.point[kPumpVariance]) > 0.2;
    if (apart && other.loss < best.loss + square(kFurthest)) follow(other);
  }
  // The profile may pass a better optimum than the search found.
  for (int round = 0; round < 3; ++round) {
    Optimum lowest = best;
    for (const Branch& branch : branches) {
      lowest = std::min(lowest, *std::min_element(branch.begin(), branch.end(), by_loss), by_loss);
    }
    if (!(lowest.loss < best.loss - 0.01)) break;
    best = likelihood.maximise(box, lowest.point, 1e-6);
    follow(best);
  }

  // The likelihood may have several ridges. The profile is the highest of them at each value.
  std::map<double, double> least;
  for (const Branch& branch : branches) {
    for (const Optimum& point : branch) least[point.point[along]] = kInf;
  }
  for (const Branch& branch : branches) lower_to(branch, along, best.loss, least);
  for (const auto [place, root] : least) {
    profile.add_row({{"value", std::exp(place)}, {"deviance", square(root)}});
  }
  return best;
}

}  // namespace roguetail
