#include "core/automatic/course.h"

#include <array>
#include <cmath>

#include "core/automatic/bend.h"
#include "core/numerics/interpolate.h"

namespace roguetail {
namespace {

// Readings whose share has a larger relative error, about the top nine, speak through the bend.
constexpr double kMostError = 0.35;

// The model counts half where its own error, or its distance from the readings, is this many times
// theirs. It is held within the second number of their errors.
constexpr double kDoubted = 3;
constexpr double kFurthest = 4;

// Its interval among the readings is at most this many times theirs.
constexpr double kWidest = 1.15;

Bend bend_of(const Record& fit, const Record& constants) {
  const Column& depth = fit.column("depth");
  const Column& local = fit.column("local");
  const Column& fitted = fit.column("fitted");
  const Column& error = fit.column("relative_se");
  std::vector<Residual> residuals;
  residuals.reserve(depth.size());
  for (std::size_t b = 0; b < depth.size(); ++b) {
    residuals.push_back({depth[b], std::log(local[b] / fitted[b]), square(error[b])});
  }
  return {std::move(residuals),
          {constants.get("slope"), constants.get("spread"), constants.get("odds"),
           constants.get("body")}};
}

// The local gamma at each depth: the limit, the trend toward it, and the bend away from that.
class Model {
 public:
  struct Local {
    double gamma;
    double error;  // relative
    std::array<double, 2> ends;
  };

  Model(const Record& fit, const Record& constants)
      : bend_(bend_of(fit, constants)),
        gamma_(fit.get("gamma")),
        error_(fit.get("relative_error")),
        lean_(fit.get("lean")),
        depths_(fit.column("depth").rbegin(), fit.column("depth").rend()),
        trend_(fit.column("fitted").rbegin(), fit.column("fitted").rend()) {
    for (double& value : trend_) value = std::log(value / gamma_);
    const std::size_t top = trend_.size() - 1;
    if (top > 0 && trend_[top] * trend_[top - 1] > 0) {
      const double rate =
          std::log(trend_[top - 1] / trend_[top]) / (depths_[top] - depths_[top - 1]);
      decay_ = std::clamp(rate, 0.25, 4.0);
    }
  }

  // `caution` multiplies the bend's error at each end.
  Local at(double depth, double z, const std::array<double, 2>& caution = {1, 1}) const {
    const Moments bend = bend_.at(depth);
    const double above = depth - depths_.back();
    const double trend = above > 0 ? trend_.back() * std::exp(-decay_ * above)
                                   : interpolate(depths_, trend_, depth, {0, 0});
    const double gamma = gamma_ * std::exp(trend + bend.mean);
    const double variance = std::max(0.0, bend.variance);
    const auto reach = [&](double side, double factor) {
      return z * std::sqrt(square(error_ * (1 + side * lean_)) + square(factor) * variance);
    };
    return {gamma,
            std::sqrt(square(error_) + variance),
            {gamma * std::exp(-reach(-1, caution[0])), gamma * std::exp(reach(1, caution[1]))}};
  }

 private:
  Bend bend_;
  double gamma_;
  double error_;
  double lean_;
  Column depths_;
  Column trend_;
  double decay_ = 1;
};

// ln(level), and the two ends of its interval.
using Levels = std::array<double, 3>;

// The r largest readings say that a chance of much less than r / n has a level at least as high.
// This is that bound, by Wilson and Hilferty's form of the gamma law.
class Floor {
 public:
  Floor(const Record& seen, double z) {
    const Column& se = seen.column("se");
    for (std::size_t i = 0; i < se.size(); ++i) {
      const double root = 1 - se[i] * (se[i] / 9 + z / 3);
      if (se[i] < kMostError / 2 || !(root > 0)) continue;
      const double depth = seen.column("depth")[i] - 3 * std::log(root);
      if (!depths_.empty() && depth <= depths_.back()) continue;
      depths_.push_back(depth);
      levels_.push_back(seen.column("log_level")[i]);
    }
  }

  double at(double depth) const {
    return depths_.empty() || depth < depths_[0] ? -kInf
                                                 : interpolate(depths_, levels_, depth, {0, 0});
  }

 private:
  Column depths_;
  Column levels_;
};

class Table {
 public:
  explicit Table(Floor floor) : floor_(std::move(floor)) {}

  double depth() const { return depth_.back(); }
  Levels last() const { return {levels_[0].back(), levels_[1].back(), levels_[2].back()}; }

  // A wild reading may put the floor above the estimate, so it stops `margin` short of that.
  void add(double depth, Levels levels, double margin) {
    levels[1] = std::max(levels[1], std::min(levels[0] - margin, floor_.at(depth)));
    if (!depth_.empty()) {
      for (std::size_t i = 0; i < 3; ++i) levels[i] = std::max(levels[i], levels_[i].back());
    }
    depth_.push_back(depth);
    for (std::size_t i = 0; i < 3; ++i) levels_[i].push_back(levels[i]);
  }

  Record record() const {
    Record out;
    out.set("depth", depth_);
    out.set("log_level", levels_[0]);
    out.set("low", levels_[1]);
    out.set("high", levels_[2]);
    return out;
  }

 private:
  Floor floor_;
  Column depth_;
  std::array<Column, 3> levels_;
};

// The model's own level, from the threshold up.
struct Climb {
  double level;
  double error = 0;
  std::array<double, 2> reach{};

  void add(const Model::Local& local, double step) {
    level += local.gamma * step;
    error += local.gamma * local.error * step;
    for (std::size_t i = 0; i < 2; ++i) reach[i] += (local.ends[i] - local.gamma) * step;
  }
};

// Among the readings, a weighted mean of the model and of their order statistics, ends and all.
void follow(const Model& model, const Record& seen, double z, Table& table) {
  const Column& depth = seen.column("depth");
  const Column& level = seen.column("log_level");
  const Column& se = seen.column("se");
  Climb climb{level[0]};
  const double start = model.at(depth[0], z).gamma * se[0];
  for (std::size_t i = 0; i < depth.size() && (i == 0 || se[i] < kMostError); ++i) {
    const double step = i > 0 ? depth[i] - depth[i - 1] : 0;
    const Model::Local local = model.at(depth[i] - step / 2, z);
    climb.add(local, step);
    const auto observed = [&](double errors) {
      return interpolate(depth, level, depth[i] + errors * se[i], {local.gamma, local.gamma});
    };
    const double error = local.gamma * se[i];
    climb.level =
        std::clamp(climb.level, level[i] - kFurthest * error, level[i] + kFurthest * error);
    const double doubt = square(climb.error / kDoubted / error) +
                         square(square((climb.level - level[i]) / kDoubted / error));
    const double weight = doubt >= 0 ? 1 / (1 + doubt) : 0;
    const auto mixed = [weight](double own, double other) {
      return other + weight * (own - other);
    };
    // Doubt about the limit does not make a level that was seen any less sure.
    const auto reach = [&](std::size_t end) {
      return std::min(std::hypot(climb.reach[end], z * start), kWidest * z * error);
    };
    table.add(depth[i],
              {mixed(climb.level, level[i]), mixed(climb.level - reach(0), observed(-z)),
               mixed(climb.level + reach(1), observed(z))},
              z * error / 2);
  }
}

// Extrapolates past the data. The tail may start to curve where nothing was observed, so `caution`
// inflates the error of the curvature. Steps grow further out, where the slope hardly changes.
void extend(const Model& model, const std::array<double, 2>& caution, double z, Table& table) {
  constexpr double kFar = 60;
  const double from = table.depth();
  while (table.depth() < from + kFar) {
    const double step = std::max(0.3, (table.depth() - from) / 8);
    const Model::Local local = model.at(table.depth() + step / 2, z, caution);
    const Levels last = table.last();
    table.add(table.depth() + step,
              {last[0] + step * local.gamma, last[1] + step * local.ends[0],
               last[2] + step * local.ends[1]},
              z * local.gamma * kMostError / 2);
  }
}

}  // namespace

Record quantile_curve(const Record& fit, const Record& seen, const Record& constants, double z) {
  const Model model(fit, constants);
  Table table(Floor(seen, z));
  follow(model, seen, z, table);
  extend(model, {constants.get("below"), constants.get("above")}, z, table);
  Record out = table.record();
  out.set("slope", model.at(seen.column("depth")[0], z).gamma);
  return out;
}

}  // namespace roguetail
