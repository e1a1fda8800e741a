#include "core/model/fit.h"

#include "core/model/doubts.h"
#include "core/model/profile.h"
#include "core/model/ridge.h"

namespace roguetail {
namespace {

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
  sample.require(kPlainKinds | kBins | kResolution | kUpper, "scg_fit()", "Use tail_fit().");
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

  fit.doubts = refit_assumptions(search, best);
  if (pile) fit.doubts.set("pile", {pile->parameters()[kDepletion], pile->parameters()[kLogGamma]});
  return fit;
}

}  // namespace roguetail
