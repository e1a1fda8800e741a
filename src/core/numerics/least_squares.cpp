#include "core/numerics/least_squares.h"

#include <cmath>
#include <numeric>

#include "core/numerics/eigen.h"

namespace roguetail {
namespace {

using Vector = Eigen::Matrix<double, kParameters, 1>;
using Square = Eigen::Matrix<double, kParameters, kParameters>;
using Values = std::vector<double>;

constexpr int kMostIterations = 150;

double dot(const Values& a, const Values& b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

// Near a point, the loss changes by 2 gradient'd + d' information d.
struct Quadratic {
  Vector gradient = Vector::Zero();
  Square information = Square::Zero();
};

Quadratic linearise(const LeastSquares& problem, const Box& box, const Point& at,
                    const Values& residuals) {
  const Point steps = problem.steps(at);
  std::array<Values, kParameters> slopes;
  Quadratic form;
  for (int i = kParameters - 1; i >= 0; --i) {
    if (box.fixes(i)) continue;
    Point moved = at;
    moved[i] += steps[i];
    slopes[i] = problem.residuals(moved);
    for (std::size_t row = 0; row < residuals.size(); ++row) {
      slopes[i][row] = (slopes[i][row] - residuals[row]) / steps[i];
    }
    form.gradient(i) = dot(slopes[i], residuals);
    for (int j = i; j < kParameters; ++j) {
      form.information(i, j) = form.information(j, i) = dot(slopes[j], slopes[i]);
    }
  }
  return form;
}

// Solves with the diagonal scaled to 1, because the parameters' scales differ by many decades.
Vector solve_scaled(const Square& system, const Vector& right) {
  const Vector scale = system.diagonal().cwiseSqrt().cwiseInverse();
  const Square scaled = system.cwiseProduct(scale * scale.transpose());
  return scale.cwiseProduct(scaled.llt().solve(scale.cwiseProduct(right)));
}

// The damped Newton step. A parameter that would leave the box is held at the bound.
Vector bounded_step(const Quadratic& form, const Box& box, const Point& at, double damping) {
  Square system = form.information;
  system.diagonal() += damping * (form.information.diagonal() + Vector::Constant(10));
  Vector right = -form.gradient;
  const auto hold = [&](int i, double move) {
    right -= system.col(i) * move;
    system.row(i).setZero();
    system.col(i).setZero();
    system(i, i) = 1;
    right(i) = move;
  };
  for (int i = 0; i < kParameters; ++i) {
    if (at[i] == (form.gradient(i) > 0 ? box.low[i] : box.high[i])) hold(i, 0);
  }
  Vector step = solve_scaled(system, right);
  for (int round = 0; round < kParameters; ++round) {
    for (int i = 0; i < kParameters; ++i) {
      const double allowed = std::clamp(step(i), box.low[i] - at[i], box.high[i] - at[i]);
      if (allowed == step(i)) continue;
      hold(i, allowed);
      step = solve_scaled(system, right);
    }
  }
  return step;
}

double expected_gain(const Quadratic& form, const Vector& step) {
  return -step.dot(2 * form.gradient + form.information.lazyProduct(step));
}

Point within(const Box& box, Point point) {
  for (int i = 0; i < kParameters; ++i) point[i] = std::clamp(point[i], box.low[i], box.high[i]);
  return point;
}

}  // namespace

Optimum solve(const LeastSquares& problem, const Box& box, Point start, double tolerance) {
  Optimum best{within(box, start), kInf, 0, false};
  Values residuals = problem.residuals(best.point);
  best.loss = dot(residuals, residuals);
  double damping = 1e-4;
  while (!best.converged && best.iterations < kMostIterations) {
    ++best.iterations;
    const Quadratic form = linearise(problem, box, best.point, residuals);
    if (!form.information.allFinite()) break;
    // A model that is far from the data converges slowly, and needs no such precision.
    const double enough = tolerance * std::max(1.0, best.loss / 100);
    for (;; damping *= 5) {
      if (damping > 1e12) return best;
      const Vector step = bounded_step(form, box, best.point, damping);
      if (!step.allFinite()) continue;
      Point next = best.point;
      for (int i = 0; i < kParameters; ++i) next[i] += step(i);
      next = within(box, next);
      Values moved = problem.residuals(next);
      const double gain = best.loss - dot(moved, moved);
      const double expected = expected_gain(form, step);
      const bool small = std::abs(expected) < enough;
      if (gain > 0) {
        best.point = next;
        best.loss -= gain;
        residuals = std::move(moved);
        // A small gain under heavy damping may only mean that the damping is too heavy.
        best.converged = small && (damping < 2e-4 || gain < expected / 2);
        damping = std::max(1e-9, damping * (gain > expected / 2 ? 0.1 : 2));
        break;
      }
      best.converged = small;
      if (small) break;
    }
  }
  return best;
}

std::array<Point, kParameters> covariance(const LeastSquares& problem, const Box& box,
                                          const Point& at) {
  Square system = linearise(problem, box, at, problem.residuals(at)).information;
  // A parameter that the data say nothing of gets a huge variance, in place of none.
  system.diagonal() += 1e-12 * system.diagonal() + Vector::Constant(1e-4);
  std::array<Point, kParameters> columns{};
  for (int i = 0; i < kParameters; ++i) {
    if (box.fixes(i)) continue;
    const Vector column = solve_scaled(system, Vector::Unit(i));
    std::copy(column.data(), column.data() + kParameters, columns[i].begin());
  }
  return columns;
}

}  // namespace roguetail
