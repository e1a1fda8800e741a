#include "core/model/fit.h"

#include <cmath>
#include <numeric>

#include "core/model/likelihood.h"
#include "core/model/profile.h"
#include "core/model/ridge.h"

namespace roguetail {
namespace {

struct Noise {
  double floor;
  double sigma;
};

// As if the lowest readings were all the floor plus noise. This is only where the search starts.
Noise guess_noise(const WholeSample& x) {
  const Index n = x.count_above(-kInf);
  // An open lowest bin may hide those readings, and then the noise is guessed from just above it.
  const Cell bottom = x.run(n - n / 200);
  if (bottom.low == -kInf && bottom.high > -kInf) {
    const Index above = x.count_above(bottom.high);
    const double low = x(std::max<Index>(1, above - above / 8));
    return {std::max(0.0, low), 2 * (low - bottom.high)};
  }
  const double lowest = x(n - n / 200);
  const double low = x(std::max<Index>(1, x.count_above(x(n - n / 10))));
  const double sigma = low / 1.3 - lowest / 1.3;
  return {std::max(0.0, low + sigma), sigma};
}

// Gamma from the groups above the noise, as for a power law, and the gain that meets them.
Point guess(const Groups& groups, Pump pump, const Point& fixed, Noise noise, double pump_noise) {
  const double n = std::accumulate(groups.counts.begin(), groups.counts.end(), 0.0);
  std::size_t i = groups.edges.size() - 1;
  double above = groups.counts.back();
  double spread = 0;
  for (int taken = 0; i > 0 && groups.edges[i - 1] > 0; ++taken, --i) {
    if (taken >= 4 && (groups.edges[i - 1] < noise.floor + 6 * noise.sigma || above > n / 5)) break;
    spread += (above + groups.counts[i] / 2) * std::log(groups.edges[i] / groups.edges[i - 1]);
    above += groups.counts[i];
  }
  const double hill = spread > 0 ? spread / (above - groups.counts.back()) : 1;
  const double gamma =
      std::isnan(fixed[kLogGamma]) ? std::clamp(hill, 0.1, 30.0) : fixed[kLogGamma];
  if (!std::isnan(fixed[kPumpVariance])) pump_noise = fixed[kPumpVariance];
  const Amplitude amplitude(pump, 2 / gamma, pump_noise);
  const double log_share = std::log(std::min(0.9, above / n));
  const double t =
      find_root([&](double v) { return std::max(-1e100, amplitude.log_tail(v)) - log_share; }, 0,
                30 * (gamma + pump_noise), 1e-9);
  const double level = groups.edges[i] > 0 ? groups.edges[i] : noise.sigma;
  const double gain = std::max(level / square(std::sinh(t)), std::numeric_limits<double>::min());
  return {gamma, gain, pump_noise, noise.floor, noise.sigma};
}

struct Search {
  Box box;
  std::vector<Optimum> optima;  // the best first
};

Search search_from(Likelihood& likelihood, const Box& box, const std::vector<Point>& starts) {
  Search search{box, {}};
  for (const Point& start : starts) {
    search.optima.push_back(likelihood.maximise(box, likelihood.coordinates(start), 1e-3));
  }
  std::stable_sort(search.optima.begin(), search.optima.end(), by_loss);
  return search;
}

// The gain and the pump noise trade off along a ridge, so the search starts from both its ends.
Search search(Likelihood& likelihood, const WholeSample& x, const Groups& groups, Pump pump,
              const Point& fixed, Noise noise) {
  std::vector<Point> starts{guess(groups, pump, fixed, noise, 0.3)};
  if (std::isnan(fixed[kPumpVariance])) starts.push_back(guess(groups, pump, fixed, noise, 1.3));
  Search noisy = search_from(likelihood, likelihood.box(), starts);
  const double lowest = x(x.size());
  if (lowest < 0 || fixed[kNoise] > 0 || (fixed[kNoise] == 0 && !std::isnan(fixed[kFloor]))) {
    return noisy;
  }
  // Without detector noise the likelihood has a step at the floor, which no gradient leads to.
  const double floor = x(x.size() - 1) == lowest ? lowest : 0;
  const Point silent = likelihood.coordinates({1, 1, 0, floor, 0});
  const Box box = likelihood.box().holding(kFloor, silent[kFloor]).holding(kNoise, 0);
  Search quiet = search_from(likelihood, box, starts);
  return quiet.optima[0].loss < noisy.optima[0].loss + 6 ? quiet : noisy;
}

Record describe(Likelihood& likelihood, const Optimum& best) {
  const Point values = likelihood.parameters(best.point);
  std::vector<double> bounds;
  bounds.reserve(kParameters);
  for (int i = 0; i < kParameters; ++i) {
    bounds.push_back(static_cast<double>(best.point[i] >= likelihood.box().high[i]) -
                     static_cast<double>(best.point[i] <= likelihood.box().low[i]));
  }
  Record record;
  record.set("bounds", std::move(bounds));
  record.set("parameters", {values.begin(), values.end()});
  record.set("deviance", best.loss);
  record.set("iterations", best.iterations);
  record.set("converged", static_cast<double>(best.converged));
  return record;
}

std::vector<double> flattened(const std::array<Point, kParameters>& columns) {
  std::vector<double> values;
  for (const Point& column : columns) values.insert(values.end(), column.begin(), column.end());
  return values;
}

}  // namespace

ScgFit fit_scg(Sample& sample, const ScgProblem& problem) {
  sample.require(kCounts | kBins | kResolution | kUpper, "scg_fit()", "Use tail_fit().");
  const WholeSample x(sample);
  const Noise noise = guess_noise(x);
  const bool spread = noise.sigma > 0 && noise.floor < kInf;
  const Index trim = std::max(problem.trim, x.count_above(problem.limit - 4 * noise.sigma));
  const Groups groups = spread ? make_groups(x, problem.threshold, trim) : Groups{};
  if (groups.counts.size() < 8 || !(groups.edges.back() > 0)) {
    throw Error("too_short",
                "The model needs about 70 or more values, 8 of them distinct, between `threshold` "
                "and the saturation. Collect more data, or widen that range.");
  }

  ScgFit fit;
  Likelihood likelihood(groups, problem.pump, problem.fixed, noise.sigma, sample.poller());
  Search found = search(likelihood, x, groups, problem.pump, problem.fixed, noise);
  const Optimum best = profile_gamma(likelihood, found.box, found.optima, fit.profile);
  const Optimum settled = settle_on_ridge(likelihood, found.box, best);
  fit.maximum = describe(likelihood, best);
  fit.estimates = describe(likelihood, settled);
  fit.estimates.set("covariance", flattened(likelihood.covariance(found.box, settled.point)));
  fit.estimates.set("unit", noise.sigma);
  fit.estimates.set("trim", real(trim));
  fit.estimates.set("upper", groups.upper);
  fit.groups.set("edges", groups.edges);
  fit.groups.set("count", groups.counts);
  fit.groups.set("expected", likelihood.expected(best.point));

  const Pump other = problem.pump == Pump::kBsv ? Pump::kThermal : Pump::kBsv;
  Likelihood rival(groups, other, problem.fixed, noise.sigma, sample.poller());
  fit.rival = describe(rival, search(rival, x, groups, other, problem.fixed, noise).optima[0]);
  return fit;
}

}  // namespace roguetail
