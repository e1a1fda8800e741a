// The grouped likelihood of the supercontinuum model, as a least-squares problem.
#pragma once

#include "core/model/edge_tails.h"
#include "core/model/groups.h"
#include "core/numerics/least_squares.h"

namespace roguetail {

// A Point's coordinates: ln(gamma); ln K', where K' = K exp(rate pump_noise^2) is what the tail
// measures, or ln K if that is fixed; pump_noise^2; the floor; and the detector noise.
enum Coordinate { kLogGamma, kLogGain, kPumpVariance, kFloor, kNoise };

class Likelihood {
 public:
  // Coordinates are in multiples of `unit`. `fixed` has the parameters as users know them (gamma,
  // gain, pump noise, floor and detector noise), with NaN for a free one.
  Likelihood(const Groups& groups, Pump pump, const Point& fixed, double unit, Poll poll);

  const Box& box() const { return box_; }
  Point coordinates(Point parameters) const;  // a fixed value replaces the given one
  Point parameters(const Point& at) const;
  std::vector<double> expected(const Point& at);

  // The loss is the deviance.
  Optimum maximise(const Box& box, const Point& start, double tolerance);

  // With ln K as the second coordinate.
  std::array<Point, kParameters> covariance(const Box& box, const Point& at);

 private:
  ScgParameters model(const Point& at) const;
  LeastSquares problem();

  std::vector<double> counts_;
  double n_;
  Pump pump_;
  Point fixed_;
  double unit_;
  Poll poll_;
  EdgeTails tails_;
  Box box_{};
};

}  // namespace roguetail
