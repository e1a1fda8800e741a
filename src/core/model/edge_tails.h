// ScgModel's survival function at fixed edges, to about five digits and hundreds of times as fast.
// It has no limit, because saturated readings are censored.
#pragma once

#include <list>

#include "core/model/scg.h"

namespace roguetail {

// The amplitude's tail by cubic Hermite interpolation of its logarithm in sqrt(t).
class AmplitudeTable {
 public:
  AmplitudeTable(Amplitude amplitude, const ScgParameters& p);
  bool is_for(const ScgParameters& p) const {
    return p.shape == shape_ && p.rate == rate_ && p.pump_noise == noise_;
  }
  AmplitudeTable moved_to(const ScgParameters& p) const;
  double tail(double t);

 private:
  struct Knot {
    double value = kNaN;
    double slope = kNaN;
  };
  Knot knot(std::size_t i);

  Amplitude amplitude_;
  double shape_;
  double rate_;
  double noise_;
  double first_;  // knot i is at t = first_ i^2
  std::vector<Knot> knots_;
};

// The signal's law is singular at the floor and at the depletion. The edges near one of these share
// a set of signal values, and each has its own weights on them.
struct NearEnd {
  double end;    // as a reading
  double sigma;  // negative at the depletion, from which the values run down
  double scale;  // under 1 where the two ends are so close that each takes half of the way
  std::vector<double> z{};  // each edge's distance from the end, in noises
  std::vector<double> weights{};
  std::vector<double> past{};  // the chance that noise carries the end itself past each edge

  // `like` is null, or has the same scale.
  void weigh(const NearEnd* like);
};

class EdgeTails {
 public:
  explicit EdgeTails(std::vector<double> edges) : edges_(std::move(edges)) {}

  // P(X > edge) for each edge. What recent calls share with this one is not computed again.
  std::vector<double> operator()(const ScgParameters& p);

 private:
  AmplitudeTable& table_for(const ScgParameters& p);
  const NearEnd& near_end(double end, double sigma, double scale);

  std::vector<double> edges_;
  std::list<AmplitudeTable> tables_;  // the latest first
  std::list<NearEnd> ends_;
};

}  // namespace roguetail
