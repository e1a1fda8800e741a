#include "core/model/uncertainty.h"

#include <map>
#include <numeric>

#include "core/numerics/interpolate.h"
#include "core/numerics/profile.h"

namespace roguetail {
namespace {

constexpr std::array<const char*, kParameters> kNames{
    "gamma", "gain", "pump_noise", "floor", "detector_noise", "modes", "offset", "depletion"};

// A profile that has not risen to this root of the deviance by its last point leaves that end open.
constexpr double kLeastRise = 3;

// A stored profile: the root of its deviance is linear in ln(value) between its points.
struct StoredProfile {
  Column logs;
  Column roots;

  explicit StoredProfile(const Record& table) {
    for (const double value : table.fields().at(0).second) logs.push_back(std::log(value));
    for (const double deviance : table.column("deviance")) roots.push_back(std::sqrt(deviance));
  }

  // The outermost crossing on one side, which is -1 or 1. Past the last point, the line from the
  // optimum goes on.
  double end(double z, Index side) const {
    const Index best = std::min_element(roots.begin(), roots.end()) - roots.begin();
    const Index last = side > 0 ? length(roots) - 1 : 0;
    Index inside = last;
    while (inside != best && roots[inside] > z) inside -= side;
    if (inside == last && roots[last] <= kLeastRise) return real(side) * kInf;
    const Index from = inside == last ? best : inside;
    const Index to = inside == last ? last : inside + side;
    const double rise = (roots[to] - roots[from]) / (logs[to] - logs[from]);
    const auto loglik = [&](double x) {
      const double root = roots[from] + rise * (x - logs[from]);
      return Height{-square(root) / 2, -root * rise, -square(rise)};
    };
    return profile_end(loglik, logs[from], 0, square(z) / 2, std::abs(logs[to] - logs[from]),
                       real(side) * kInf);
  }
};

double error_of(double variance) { return std::sqrt(std::max(0.0, variance)); }

}  // namespace

Bounds Linearised::errors(const std::function<double(const ScgModel&)>& f) const {
  if (stepped.empty()) return {0, 0};
  const double centre = f(model);
  Column slopes;
  for (std::size_t i = 0; i < steps.size(); ++i)
    slopes.push_back((f(stepped[i]) - centre) / steps[i]);
  double variance = 0;
  for (std::size_t i = 0; i < covariance.size(); ++i) {
    variance += slopes[i / steps.size()] * covariance[i] * slopes[i % steps.size()];
  }
  const double shift = std::inner_product(slopes.begin(), slopes.end(), pulls.begin(), 0.0);
  return {shift - z * error_of(variance), shift + z * error_of(variance)};
}

ModelEstimate::ModelEstimate(const Record& fit) : fit_(fit), unit_(fit.get("unit")) {
  for (int i = 0; i < kParameters; ++i) {
    values_[i] = fit.part("model").get(kNames[i]);
    if (fit.lists("parameters", kNames[i])) reported_.push_back(i);
  }
  std::size_t place = 0;
  for (const int i : reported_) {
    for (const int j : reported_) covariance_[i][j] = fit.column("covariance").at(place++);
  }
}

// The fit's `reach` has a value just under its top group, and the most that the largest observation
// allows on the depletion's scale.
double ModelEstimate::to_working(int i, double value) const {
  if (i == kDepletion) return -std::log1p(-std::min(1.0, fit_.column("reach").at(0) / value));
  if (i == kPumpVariance) return square(value);
  return i == kFloor || i == kNoise || i == kOffset ? value / unit_ : std::log(value);
}

Bounds ModelEstimate::working_bounds(int i) const {
  if (i == kDepletion) return {0, fit_.column("reach").at(1)};
  return {i == kPumpVariance || i == kFloor || i == kNoise ? 0 : -kInf, kInf};
}

double ModelEstimate::moved(int i, double value, double move) const {
  if (!(std::abs(move) > 0)) return value;
  const double w = working_bounds(i).clamp(to_working(i, value) + move);
  if (i == kDepletion) return fit_.column("reach")[0] / std::abs(std::expm1(-w));
  if (i == kPumpVariance) return std::sqrt(w);
  return i == kFloor || i == kNoise || i == kOffset ? w * unit_ : std::exp(w);
}

Bounds ModelEstimate::working_interval(int i, double z) const {
  const Record& table = fit_.part("other_profiles").part(kNames[i]);
  if (!table.has("deviance"))
    return {-z * error_of(covariance_[i][i]), z * error_of(covariance_[i][i])};
  const auto move = [&](Index side) {
    return working_bounds(i).clamp(StoredProfile(table).end(z, side)) - to_working(i, values_[i]);
  };
  return {std::min(0.0, move(-1)), std::max(0.0, move(1))};
}

// The penalised estimate may lie off the profile's optimum, so the interval also takes in Wald's at
// the estimate's own pump noise.
Bounds ModelEstimate::gamma_interval(double z) const {
  const double gamma = values_[kLogGamma];
  if (fit_.lists("fixed", "gamma")) return {gamma, gamma};
  const Point& noise = covariance_[kPumpVariance];
  const double shared =
      noise[kPumpVariance] > 0 ? square(noise[kLogGamma]) / noise[kPumpVariance] : 0;
  const double half = z * error_of(covariance_[kLogGamma][kLogGamma] - shared);
  const StoredProfile profile(fit_.part("profile"));
  return {std::min(std::exp(profile.end(z, -1)), gamma * std::exp(-half)),
          std::max(std::exp(profile.end(z, 1)), gamma * std::exp(half))};
}

void ModelEstimate::add_intervals(double z, Record& out) const {
  for (const int i : reported_) {
    if (i == kLogGamma) continue;
    const Bounds moves = working_interval(i, z);
    const auto [low, high] =
        std::minmax({moved(i, values_[i], moves.low), moved(i, values_[i], moves.high)});
    out.set(kNames[i], {low, high});
  }
}

Column ModelEstimate::covariance() const {
  Point slopes = values_;
  slopes[kFloor] = slopes[kNoise] = slopes[kOffset] = unit_;
  // A secant for the pump noise, because its square root has no finite slope at 0.
  const double noise = values_[kPumpVariance];
  const double secant =
      noise + std::sqrt(square(noise) + error_of(covariance_[kPumpVariance][kPumpVariance]));
  slopes[kPumpVariance] = secant > 0 ? 1 / secant : 0;
  const double depletion = values_[kDepletion];
  slopes[kDepletion] = fit_.lists("fixed", "depletion") ? 0
                       : depletion < kInf ? depletion * (1 - depletion / fit_.column("reach").at(0))
                                          : kNaN;
  Column out;
  for (const int i : reported_) {
    for (const int j : reported_) out.push_back(covariance_[i][j] * (slopes[i] * slopes[j]));
  }
  return out;
}

Linearised ModelEstimate::linearise(const Point& at, const Point& pulls, const Matrix& covariance,
                                    double z) const {
  // Of a standard error, and in all: small enough for a slope, and well above the rounding.
  constexpr double kStepShare = 1e-3;
  constexpr double kLongestStep = 1e-5;
  const auto model = [shape = pump_shape(fit_.text("pump"))](const Point& p) {
    return ScgModel({shape * p[kModes], 2 / p[kLogGamma], p[kLogGain], p[kPumpVariance], p[kFloor],
                     kInf, p[kNoise], p[kOffset], p[kDepletion]});
  };
  Linearised out{model(at), z};
  for (int i = 0; i < kParameters; ++i) {
    if (!(covariance[i][i] > 0)) continue;
    out.pulls.push_back(pulls[i]);
    out.steps.push_back(std::min(kStepShare * std::sqrt(covariance[i][i]), kLongestStep));
    Point next = at;
    next[i] = moved(i, at[i], out.steps.back());
    out.stepped.push_back(model(next));
    for (int j = 0; j < kParameters; ++j) {
      if (covariance[j][j] > 0) out.covariance.push_back(covariance[i][j]);
    }
  }
  return out;
}

std::vector<Linearised> ModelEstimate::linearised(double z) const {
  const Point& with = covariance_[kDepletion];
  if (z == 0) return {linearise(values_, {}, {}, z)};
  if (!(with[kDepletion] > 0)) return {linearise(values_, {}, covariance_, z)};
  Matrix held{};
  for (int i = 0; i < kDepletion; ++i) {
    for (int j = 0; j < kDepletion; ++j)
      held[i][j] = covariance_[i][j] - with[i] * with[j] / with[kDepletion];
  }
  // At this share of the way to an end, the depletion and the rest each have half of z squared.
  constexpr double kPartWay = 0.7;
  const Bounds ends = working_interval(kDepletion, z);
  const StoredProfile profile(fit_.part("other_profiles").part("depletion"));
  std::vector<Linearised> cases{linearise(values_, {}, held, z)};
  for (const double move : {kPartWay * ends.low, ends.low, kPartWay * ends.high, ends.high}) {
    if (move == 0) continue;
    const double place = to_working(kDepletion, values_[kDepletion]) + move;
    const double spent = interpolate(profile.logs, profile.roots, place, {0, 0});
    // The rest follow by the profile's own count of standard errors, which is far below Wald's
    // where it is flat. They act through their slopes, since a straight move would leave their
    // curved ridge.
    Point pulls = with;
    for (double& pull : pulls) pull *= std::copysign(spent, move) / error_of(with[kDepletion]);
    Point at = values_;
    at[kDepletion] = moved(kDepletion, at[kDepletion], move);
    cases.push_back(linearise(at, pulls, held, error_of(square(z) - square(spent))));
  }
  return cases;
}

// A smooth departure stands out in wide groups, and a local one in narrow groups.
double groups_p_value(const Record& fit) {
  constexpr double kTopShare = 0.05;  // of the sample, which is tested alone in pairs of groups
  constexpr Index kFewestTopGroups = 4;
  const Column& counts = fit.part("groups").column("count");
  const Index size = length(counts);
  const auto p_value = [&](const auto& merge, Index spent) {
    std::map<Index, std::array<double, 2>> merged;
    for (Index i = 0; i < size; ++i) {
      merged[merge(size - i)][0] += counts[i];
      merged[merge(size - i)][1] += fit.part("groups").column("expected").at(i);
    }
    double deviance = 0;
    for (const auto& [key, sums] : merged) deviance += square(deviance_residual(sums[0], sums[1]));
    return chi_square_tail(deviance, real(std::max<Index>(1, length(merged) - 1 - spent)));
  };
  // A dark run, and not the groups, pays for the offset.
  const Index free =
      length(fit.texts("parameters")) - length(fit.texts("fixed")) - (fit.has("dark") ? 1 : 0);
  Index top = 0;
  for (double left = fit.get("trim") + kTopShare * fit.get("n"); top < size; ++top) {
    if ((left -= counts[size - 1 - top]) < 0) break;
  }
  top = std::max(kFewestTopGroups, top);
  return std::min(
      {p_value([](Index from_top) { return from_top; }, free),
       p_value([](Index from_top) { return from_top / 3; }, std::max<Index>(0, free - 1)),
       p_value([top](Index from_top) { return std::min(from_top + 1, top + 2) / 2; }, 0)});
}

}  // namespace roguetail
