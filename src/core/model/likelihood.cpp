#include "core/model/likelihood.h"

#include <cmath>
#include <numeric>

namespace roguetail {
namespace {

// The edges, and then any upper limit.
std::vector<double> levels_in_unit(const Groups& groups, double unit) {
  std::vector<double> values = groups.edges;
  if (groups.upper < kInf) values.push_back(groups.upper);
  for (double& value : values) value /= unit;
  return values;
}

}  // namespace

Likelihood::Likelihood(const Groups& groups, Pump pump, const Point& fixed, double unit, Poll poll)
    : counts_(groups.counts),
      n_(std::accumulate(counts_.begin(), counts_.end(), 0.0)),
      pump_(pump),
      fixed_(fixed),
      unit_(unit),
      poll_(poll),
      tails_(levels_in_unit(groups, unit)) {
  const double top = std::clamp(groups.edges.back() / unit, 1.0, 1e200);
  box_ = {{std::log(0.02), -40, 0, 0, 0}, {std::log(50.0), std::log(top) + 15, 25, top, top}};
  const Point given = coordinates({1, unit, 0, 0, 0});
  for (int i = 0; i < kParameters; ++i) {
    if (!std::isnan(fixed[i])) box_ = box_.holding(i, given[i]);
  }
}

Point Likelihood::coordinates(Point parameters) const {
  for (int i = 0; i < kParameters; ++i) {
    if (!std::isnan(fixed_[i])) parameters[i] = fixed_[i];
  }
  const auto [gamma, gain, pump_noise, floor, noise] = parameters;
  const double lift = std::isnan(fixed_[kLogGain]) ? 2 / gamma * square(pump_noise) : 0;
  return {std::log(gamma), std::log(gain) - std::log(unit_) + lift, square(pump_noise),
          floor / unit_, noise / unit_};
}

ScgParameters Likelihood::model(const Point& at) const {
  const double rate = 2 * std::exp(-at[kLogGamma]);
  const double lift = std::isnan(fixed_[kLogGain]) ? rate * at[kPumpVariance] : 0;
  const double gain = std::exp(std::clamp(at[kLogGain] - lift, -600.0, 600.0));
  return {pump_, rate, gain, std::sqrt(at[kPumpVariance]), at[kFloor], kInf, at[kNoise]};
}

Point Likelihood::parameters(const Point& at) const {
  const ScgParameters p = model(at);
  Point values{2 / p.rate, p.gain * unit_, p.pump_noise, p.floor * unit_, p.detector_noise * unit_};
  for (int i = 0; i < kParameters; ++i) {
    if (!std::isnan(fixed_[i])) values[i] = fixed_[i];
  }
  return values;
}

std::vector<double> Likelihood::expected(const Point& at) {
  std::vector<double> counts = tails_(model(at));
  if (counts.size() < counts_.size()) counts.push_back(0);
  const double n = n_ / std::max(1e-14, 1 - counts.back());  // with the unrecorded readings
  double above = 1;
  for (double& count : counts) {
    const double tail = count;
    // A difference of tails is rounding error below this.
    count = n * std::max({1e-300, 1e-14 * above, above - tail});
    above = tail;
  }
  return counts;
}

LeastSquares Likelihood::problem() {
  const auto residuals = [this](const Point& at) {
    poll_();
    std::vector<double> values = expected(at);
    for (std::size_t i = 0; i < values.size(); ++i) {
      const double count = counts_[i];
      const double excess = values[i] - count;
      const double log_ratio =
          excess > -count / 2 ? std::log1p(excess / count) : std::log(values[i] / count);
      const double deviance = 2 * (count > 0 ? excess - count * log_ratio : excess);
      values[i] = std::copysign(std::sqrt(std::max(0.0, deviance)), excess);
    }
    return values;
  };
  const auto steps = [](const Point& at) {
    const double fine = 1e-5 * (at[kNoise] + 1e-4 + 1e-6 * at[kFloor]);
    return Point{1e-6, 1e-5, 1e-5, fine, fine};
  };
  return {residuals, steps};
}

Optimum Likelihood::maximise(const Box& box, const Point& start, double tolerance) {
  return solve(problem(), box, start, tolerance);
}

std::array<Point, kParameters> Likelihood::covariance(const Box& box, const Point& at) {
  std::array<Point, kParameters> matrix = roguetail::covariance(problem(), box, at);
  if (!std::isnan(fixed_[kLogGain])) return matrix;
  // ln K = ln K' - rate pump_noise^2, applied to the rows and then to the columns.
  const double rate = model(at).rate;
  const double by_gamma = rate * at[kPumpVariance];
  for (Point& column : matrix) {
    column[kLogGain] += by_gamma * column[kLogGamma] - rate * column[kPumpVariance];
  }
  for (int i = 0; i < kParameters; ++i) {
    matrix[kLogGain][i] += by_gamma * matrix[kLogGamma][i] - rate * matrix[kPumpVariance][i];
  }
  return matrix;
}

}  // namespace roguetail
