// ScgModel's tail function at fixed edges, to about five digits and hundreds of times as fast.
// It has no limit, because saturated readings are censored.
#pragma once

#include <optional>

#include "core/model/scg.h"

namespace roguetail {

// The amplitude's tail by cubic Hermite interpolation of its logarithm in sqrt(t).
class AmplitudeTable {
 public:
  AmplitudeTable(Pump pump, double rate, double noise);
  bool is_for(double rate, double noise) const { return rate == rate_ && noise == noise_; }
  double tail(double t);

 private:
  struct Knot {
    double value = kNaN;
    double slope = kNaN;
  };
  Knot knot(std::size_t i);

  Amplitude amplitude_;
  double rate_;
  double noise_;
  double first_;  // knot i is at t = first_ i^2
  std::vector<Knot> knots_;
};

class EdgeTails {
 public:
  explicit EdgeTails(std::vector<double> edges) : edges_(std::move(edges)) {}

  // P(X > edge) for each edge. What the last call shares with this one is not computed again.
  std::vector<double> operator()(const ScgParameters& p);

 private:
  void prepare_noise(double floor, double sigma);

  std::vector<double> edges_;
  std::optional<AmplitudeTable> table_;

  // Edges near the floor share one set of signal levels, each with its own weights on them.
  double floor_ = kNaN;
  double sigma_ = kNaN;
  std::vector<double> levels_;
  std::vector<double> weights_;
  std::vector<double> floor_tails_;
};

}  // namespace roguetail
