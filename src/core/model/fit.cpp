#include "core/model/fit.h"

#include <optional>

#include "core/model/profile.h"
#include "core/model/ridge.h"
#include "core/model/search.h"

namespace roguetail {
namespace {

constexpr double kRough = 0.1;  // a tolerance in deviance that is enough for a check

// The fit of the censored pile's readings too, if depletion alone explains them.
std::optional<Search> with_pile(const Search& censored, const Assumptions& given,
                                const WholeSample& x, Index over_range) {
  Search whole = censored.assuming(given).on(split_top(censored.groups(), x, over_range));
  const double more = real(length(whole.groups().edges) - length(censored.groups().edges));
  Point start = censored.parameters();
  start[kDepletion] = whole.groups().largest - start[kOffset];
  if (more < 1 || given.fixed[kDepletion] < whole.likelihood().least_depletion()) return {};
  whole.resume(censored, start, 1e-3);
  const double cost = std::max(0.0, whole.loss() - censored.loss());
  if (!(GammaTail(more / 2).log_tail(cost / 2) > std::log(1e-4))) return {};
  return whole;
}

// What the fit gains by freeing one held parameter, and the values that it and gamma then take.
std::vector<double> freed(const Search& fit, const Optimum& best, const Point& values,
                          Coordinate parameter) {
  Assumptions given = fit.given().with(parameter, kNaN);
  if (parameter == kOffset) given.dark_offset = {};
  Search search = fit.assuming(given);
  search.resume(fit, values, kRough);
  // A fit that is far off may be a poor place to start from.
  const double groups = real(length(fit.groups().counts));
  if (search.loss() > groups + 4 * std::sqrt(2 * groups)) search.run();
  // A gain that may be reported needs a better value than a check does.
  if (best.loss - search.loss() > 4) search.resume(fit, search.parameters(), 1e-3);
  const Point found = search.parameters();
  return {std::max(0.0, best.loss - search.loss()) / 2, found[parameter], found[kLogGamma]};
}

double gamma_with_modes(const Search& fit, double modes) {
  Search search = fit.assuming(fit.given().with(kModes, modes));
  search.run();
  Likelihood& likelihood = search.likelihood();
  const Optimum settled = settle_on_ridge(likelihood, search.box(), search.optima()[0]);
  return likelihood.parameters(settled.point)[kLogGamma];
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
  const Assumptions& given = problem.given;
  const WholeSample x(sample);
  const Pedestal pedestal = guess_pedestal(x);
  const bool spread = pedestal.sigma > 0 && pedestal.level < kInf;
  Index trim = std::max(problem.trim, x.count_above(problem.limit - 4 * pedestal.sigma));
  Groups groups = spread ? make_groups(x, problem.threshold, trim) : Groups{};
  if (groups.counts.size() < 8 || !(groups.edges.back() > 0)) {
    throw Error("too_short",
                "The model needs about 70 or more values, 8 of them distinct, between `threshold` "
                "and the saturation. Collect more data, or widen that range.");
  }

  // A pile's readings are true up to the limit, so the depletion lies above them.
  if (problem.open_pile) groups.largest = x.run(sample.over_range() + 1).low;

  Search search(x, std::move(groups), given, pedestal, sample.poller());
  if (given.fixed[kDepletion] < search.likelihood().least_depletion()) {
    throw Error(
        "argument",
        "Readings lie well above the fixed `depletion`, which no output can pass. Check its "
        "unit, or use free = \"depletion\".");
  }
  search.run();
  const bool undepleted = given.fixed[kDepletion] == kInf;
  std::optional<Search> pile;
  if (problem.open_pile) {
    pile = with_pile(search, undepleted ? given.with(kDepletion, kNaN) : given, x,
                     sample.over_range());
  }
  if (pile && !undepleted) {
    search = *std::exchange(pile, {});
    trim = sample.over_range();
  }

  ScgFit fit;
  Likelihood& likelihood = search.likelihood();
  const Optimum best =
      follow_profile(likelihood, search.box(), search.optima(), kLogGamma, fit.profile);
  if (given.frees(kModes)) {
    std::vector<Optimum> optima = search.optima();
    optima[0] = best;
    follow_profile(likelihood, search.box(), optima, kModes, fit.modes_profile);
  }
  const Optimum settled = settle_on_ridge(likelihood, search.box(), best);
  if (given.frees(kDepletion)) {
    follow_profile(likelihood, search.box(), {settled}, kDepletion, fit.depletion_profile);
  }
  fit.maximum = describe(likelihood, best);
  fit.estimates = describe(likelihood, settled);
  fit.estimates.set("covariance", flattened(likelihood.covariance(search.box(), settled.point)));
  fit.estimates.set("unit", pedestal.sigma);
  fit.estimates.set("reach", {likelihood.reach(), likelihood.box().high[kDepletion]});
  fit.estimates.set("trim", real(trim));
  fit.estimates.set("upper", search.groups().upper);
  fit.groups.set("edges", search.groups().edges);
  fit.groups.set("count", search.groups().counts);
  fit.groups.set("expected", likelihood.expected(best.point));

  // With the modes free, the two pumps are one model.
  fit.rival = fit.maximum;
  if (!given.frees(kModes)) {
    Assumptions other = given;
    other.shape = problem.rival_shape;
    Search rival = search.assuming(other);
    rival.run();
    fit.rival = describe(rival.likelihood(), rival.optima()[0]);
  }

  const Point values = likelihood.parameters(best.point);
  if (!given.frees(kOffset) || given.dark_offset.error > 0) {
    fit.doubts.set("offset", freed(search, best, values, kOffset));
  }
  if (!given.frees(kDepletion))
    fit.doubts.set("depletion", freed(search, best, values, kDepletion));
  if (pile) fit.doubts.set("pile", {pile->parameters()[kDepletion], pile->parameters()[kLogGamma]});
  if (!given.frees(kModes) && given.frees(kLogGamma)) {
    const double more = given.fixed[kModes] + 1;
    fit.doubts.set("modes", {more, gamma_with_modes(search, more)});
  }
  return fit;
}

}  // namespace roguetail
